"""Whole sealed-bid auctions, with real processes."""

import json
import re
from pathlib import Path

import wattclock
from bidder.strategies import load_strategies
from scenarios.seat_tokens import read_tokens
from tests.cases import write_script
from tests.processes import Operator
from tests.sealed_cases import BAYES, REPEATS, write_sealed
from tests.wattclock.test_prompt import answer, keyboard  # noqa: F401
from wattclock import offline


def test_programs_play_with_no_network(tmp_path):
    rules = REPEATS + 'payment = "second"'
    case = write_sealed(tmp_path, rules, a=BAYES + "signal = 75", b='kind = "mark-up"\nprice = 62')
    source = "def bid(call):\n    return call.reserve_price if call.failed_reserves else None\n"
    write_script(tmp_path, "c", source)
    auction = offline.play(case, list(load_strategies(sorted(tmp_path.glob("bidders/*.toml")))))
    assert (auction.round, auction.outcome["prices"]) == (2, {"supply": 62.1})
    assert auction.outcome["bids"] == [{"bidder": "b", "price": 62}, {"bidder": "c", "price": 62.1}]


def test_a_rewind_and_a_crash_lose_nothing_and_no_bid_leaks(start, dial, tmp_path, out):
    write_sealed(tmp_path, REPEATS, seats="ab")
    command = ("serve", tmp_path, "--out", out, "--port", 0)
    server, heard = start(*command), []

    def until(peer, kind):
        while (message := peer.hear())["type"] != kind:
            heard.append(message)
        heard.append(message)
        return message

    url = server.listening_on()
    a, b = dial(url, "a"), dial(url, "b")
    for peer in (a, b):
        until(peer, "round")
        peer.say(type="bid", round=1, offer={"price": None})
    assert until(a, "round")["call"]["failed_reserves"] == [60]
    Operator(out).act("rewind", to=1)
    assert until(a, "round")["call"]["reserve_price"] == 60
    a.say(type="bid", round=3, offer={"price": 59.87})
    until(a, "accepted")
    server.kill()
    server.wait()

    server = start(*command)
    b = dial(url := server.listening_on(), "b")
    heard.clear()
    assert until(b, "round")["standing"] is None
    b.say(type="bid", round=3, offer={"price": 58})
    assert until(b, "closed")["awards"][0]["price"] == 58
    assert "59.87" not in json.dumps(heard)
    until(dial(url, "a"), "closed")
    server.finish()
    assert wattclock.verify(out).prices == {"supply": 58}
    assert (out / "bids.csv").read_text().splitlines()[2:] == [
        "1,b,supply,0,,sent,true",
        "3,a,supply,10,59.87,sent,false",
        "3,b,supply,10,58.0,sent,false",
    ]


def test_a_person_bids_at_the_prompt(start, keyboard, tmp_path, out):  # noqa: F811
    write_sealed(tmp_path, REPEATS, seats="a")
    host = start("serve", tmp_path, "--out", out, "--port", 0)
    url, token = host.listening_on(), read_tokens(out / "seats.csv")["a"]
    person = start("bid", "--seat", "a", "--connect", url, "--token", token, stdin=keyboard.stdin)
    assert "The reserve price is 60.00" in answer(person, keyboard, "[none]: ", "")
    assert "You abstain" in answer(person, keyboard, "[y/N]: ", "y")
    assert "Nobody bid within 60.00" in answer(person, keyboard, "[none]: ", "1.000")
    assert "not a price" in answer(person, keyboard, "[none]: ", "63")
    assert "above the reserve price of 62.10" in answer(person, keyboard, "[63.00]: ", "61,5")
    assert "you are paid 61.50" in answer(person, keyboard, "[y/N]: ", "y")
    assert "the only bid won" in host.finish()
    assert "Nobody bid in 1 round" in (out / "report.html").read_text()


def test_the_manuals_examples_make_a_case_that_sweeps(tmp_path, out):
    manual = (Path(__file__).parents[2] / "docs/sealed.md").read_text("utf-8")
    (tmp_path / "bidders").mkdir()
    files = ("auction.toml", "bidders/south.toml", "bidders/north.toml")
    for name, text in zip(files, re.findall(r"(?s)```toml\n(version.*?)```", manual), strict=True):
        (tmp_path / name).write_text(text, "utf-8")
    rows = wattclock.sweep(tmp_path, out, vary={"rules.payment": ["first", "second"]}, seeds=1)
    # north bids 60.48 at first price and 58.41 at second; south bids 55 and a tenth.
    assert [(row["lowest_bid"], row["price_supply"]) for row in rows] == [
        (60.48, 60.48),
        (58.41, 60.5),
    ]
