"""Whole spot markets, with real processes."""

import csv
import json
from collections import Counter

import pytest

import wattclock
from auctioneer.formats import read_case
from bidder.strategies import read_bidder_file
from scenarios.seat_tokens import read_tokens
from tests.manual import ROOT, write_files
from tests.processes import Operator
from tests.spot_cases import DAY, play, three_firms, unit, write_spot
from tests.wattclock.test_prompt import answer, keyboard  # noqa: F401
from wattclock.cases import files_beside, locate

QUICK = {"opening_price": 50, "decrement": 2}


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_a_market_that_is_killed_and_rewound_ends_as_one_that_is_not(start, dial, tmp_path, out):
    firms = three_firms(slope=0.02)
    firms["B"]["units"].append({"name": "<b>pump", "capacity": 100, "pump": 80})
    firms["C"]["units"][0] |= {"minimum": 200, "no_load_cost": 3000}
    case = write_spot(tmp_path / "case", DAY, firms | {"idle": None}, **QUICK)
    command = ("run", case, "--out", out, "--port", 0)

    def sit_out(server, until):
        peer = dial(server.listening_on(), "idle")
        while (message := peer.hear())["type"] != "closed" and message.get("round") != until:
            assert "a1" not in json.dumps(message.get("call"))
            if message["type"] == "round":
                peer.say(type="bid", round=message["round"], offer={"units": {}})
        peer.close()

    sit_out(server := start(*command), until=8)
    Operator(out).act("rewind", to=5)
    server.kill()
    server.wait()
    sit_out(server := start(*command), until=-1)
    assert "no offer and no price changed" in server.finish()

    expected, result = play(DAY, firms, **QUICK), wattclock.verify(out)
    assert (result.status, result.awards) == ("closed", expected["awards"])
    assert json.loads((out / "result.json").read_text())["voided_rounds"] == [5, 6, 7, 8]
    first = rows_of(out / "bids.csv")[0]
    assert list(first.values()) == ["1", "A", "night", "500", "50.0", "a1", "0", "sent", "false"]
    page = wattclock.report(out).read_text()
    assert "&lt;b&gt;pump" in page and "<b>pump" not in page
    assert f"{expected['firms'][0]['cost']:,.0f}" in page
    assert "<td>c1</td>" in page.partition("Units at a loss")[2].partition("Dispatch by unit")[0]


def test_firms_bid_over_websocket_and_mqtt(start, mosquitto, tmp_path, out):
    case = write_spot(tmp_path / "case", DAY, three_firms(), **QUICK)
    broker = mosquitto(case).start()
    server = start("serve", case, "--out", out, "--mqtt", broker.url, "--logins", broker.logins)
    server.listening_on()
    a, b, c = files_beside(case / "auction.toml")
    seats, web = ("--seats", out / "seats.csv"), Operator(out).base.replace("http", "ws") + "ws"
    stations = [
        start("bid", a, b, "--connect", broker.url, "--logins", broker.logins, *seats),
        start("bid", c, "--connect", web, *seats),
    ]
    for command in (*stations, server):
        command.finish()
    assert wattclock.verify(out).awards == play(DAY, three_firms(), **QUICK)["awards"]


def test_a_person_bids_at_the_prompt(start, keyboard, tmp_path, out):  # noqa: F811
    write_spot(tmp_path, DAY[:2], {"a": None})
    host = start("serve", tmp_path, "--out", out, "--port", 0)
    url, token = host.listening_on(), read_tokens(out / "seats.csv")["a"]
    person = start("bid", "--seat", "a", "--connect", url, "--token", token, stdin=keyboard.stdin)

    def say(question, text):
        return answer(person, keyboard, question, text)

    assert "demand 700 MW" in say("[plant]: ", "coal")
    say("coal in night [none]: ", "1000 at 81")
    assert "may only fall" in say("coal in night [none]: ", "1000 at 80 all")
    assert "you sell 700" in say("New units, between commas [none]: ", "")
    say("coal in night [1000 at 80]: ", "cut")
    say("coal in day [1000 at 80]: ", "400 at 80")
    said = say("commas [none]: ", "")
    assert "stays on offer" in said and "of which 600 are forced" in said
    say("coal in night [1000 at 79.5]: ", "all")
    assert "Supply fell short in day. Forced output is 7,200 MWh" in " ".join(host.finish().split())


def test_check_names_demand_that_capacity_cannot_meet(tmp_path):
    firms = {"A": {"units": [unit("a", 1000, 10)]}, "B": {"units": [unit("b", 500, 20)]}}
    with pytest.raises(wattclock.InputError, match=r"in peak \(1,750 MW against 1,500\)\."):
        wattclock.check(write_spot(tmp_path, DAY, firms))
    write_spot(tmp_path, DAY, firms | {"remote": None})
    assert "to join from elsewhere: remote" in wattclock.check(tmp_path)[-1]


def test_the_example_has_the_papers_size():
    assert "78 products and 4 seats" in wattclock.check("spain-spot")[0]
    products = read_case(path := locate("spain-spot")).products
    firms = [read_bidder_file(file).strategy for file in files_beside(path)]
    units = [unit for firm in firms for unit in firm["units"]]
    kinds = Counter("pump" if "pump" in u else "hydro" if "inflow" in u else "heat" for u in units)
    assert (len(products), len(firms), kinds) == (78, 4, {"heat": 67, "hydro": 19, "pump": 10})
    assert sum(p.hours * p.demand for p in products) == pytest.approx(183e6, rel=0.001)
    inflows = sum(sum(unit.get("inflow", {}).values()) for unit in units) * 4 * 168
    assert inflows == pytest.approx(31e6, rel=0.001)


def test_the_manuals_examples_make_a_case_that_sweeps(tmp_path, out):
    write_files([ROOT / "docs/spot.md"], tmp_path)
    rows = wattclock.sweep(tmp_path, out, vary={"bidders.north.coordinated": [False, True]})
    assert [row["status"] for row in rows] == ["closed", "closed"]
    assert rows[0]["mean_price"] < rows[1]["mean_price"]


def test_check_finds_an_opening_price_that_is_too_low(tmp_path):
    lines = wattclock.check(write_spot(tmp_path, DAY, three_firms(), opening_price=45))
    [warning] = [line for line in lines if "Warning" in line]
    assert "45.00, is below the cost of c2." in warning
    with pytest.raises(wattclock.InputError, match="decrement 100 is above opening_price, 80"):
        wattclock.check(write_spot(tmp_path, DAY, three_firms(), decrement=100))
