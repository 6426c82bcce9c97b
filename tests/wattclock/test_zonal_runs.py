"""Whole zonal auctions, with real processes."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from pytest import approx

import wattclock
from auctioneer.formats import read_case
from bidder.strategies import load_strategies
from scenarios.seat_tokens import read_tokens
from tests.auctioneer.formats.zonal.networks import INSTANCES
from tests.cases import write_script
from tests.wattclock.test_prompt import answer, keyboard  # noqa: F401
from tests.zonal_cases import AWARDS, lots_of, sincere, write_zonal
from wattclock import offline


def test_iberia_runs_verifies_and_reports(out):
    result = wattclock.run("iberia", out=out)
    expected = np.ravel(INSTANCES["congested"]["answer"]["prices"])
    assert list(result.prices.values()) == approx(expected, abs=0.05)
    assert wattclock.verify(out).awards == result.awards
    report = (out / "report.html").read_text("utf-8")
    assert "Prices by round and zone: modulated" in report
    assert "Flow against limits: ES-PT" in report
    rent = 300 * (result.prices["PT-base"] - result.prices["ES-base"])
    assert f"The congestion rent is € {rent:,.2f} an hour" in report


def test_a_crash_in_mid_auction_changes_nothing(start, dial, tmp_path, out):
    write_zonal(tmp_path, bidders=())
    for last_round in (3, None):
        server = start("serve", tmp_path, "--out", out, "--port", 0)
        url, news = server.listening_on(), {"type": "", "round": 0}
        peers = {seat: dial(url, seat) for seat in ("north", "south")}
        while news["type"] != "closed" and news["round"] != last_round:
            for seat, peer in peers.items():
                while (news := peer.hear())["type"] not in ("round", "closed"):
                    assert news["type"] != "refused", news
                if news["type"] == "round" and news["round"] != last_round:
                    peer.say(type="bid", round=news["round"], offer=sincere(seat, news["call"]))
        server.kill()
        server.wait()
    assert lots_of(wattclock.verify(out / "auction.db").awards) == AWARDS


def test_a_person_bids_at_the_prompt(start, keyboard, tmp_path, out):  # noqa: F811
    write_zonal(
        tmp_path, "proxy = true\nmax_rounds = 2", ('[[seats]]\nname = "south"', ""), bidders=()
    )
    host = start("serve", tmp_path, "--out", out, "--port", 0)
    url, token = host.listening_on(), read_tokens(out / "seats.csv")["north"]
    person = start(
        "bid", "--seat", "north", "--connect", url, "--token", token, stdin=keyboard.stdin
    )

    def say(*texts):
        return " ".join(answer(person, keyboard, "]: ", text) for text in texts)

    said = say("400", "3.5", "300")
    assert "that binds you" in said and "not a whole number" in said
    assert "700 MW at its peak" in say("410", "300")
    assert "contradicts yours of round 1" in say("", "")
    assert "Proxy phase" in say("1", "200", "200", "9000,5")
    assert "did not converge" in host.finish()
    assert "its payment is 100,000.00 an hour" in person.finish()  # 400 lots at the reserve of 250


def test_the_manuals_examples_make_a_case_that_sweeps(tmp_path, out):
    manual = (Path(__file__).parents[2] / "docs/zonal.md").read_text("utf-8")
    (tmp_path / "bidders").mkdir()
    texts = re.findall(r"(?s)```toml\n(version.*?)```", manual)
    for name, text in zip(("auction.toml", "bidders/north.toml"), texts, strict=True):
        (tmp_path / name).write_text(text, "utf-8")
    write_script(tmp_path, "south", re.search(r"(?s)```python\n(.*?)```", manual)[1])
    rows = wattclock.sweep(tmp_path, out, vary={"lines.ES-PT.limit": [0, 100]}, seeds=1)
    # The script offers 20 lots for each unit of price above 40, and Portugal asks 300.
    assert [row["price_PT-base"] for row in rows] == approx([55, 50], abs=0.05)
    case = read_case(tmp_path / "auction.toml")
    case = case.model_copy(update={"rules": case.rules.model_copy(update={"proxy": True})})
    strategies = list(load_strategies(sorted(tmp_path.glob("bidders/*.toml"))))
    assert offline.play(case, strategies).outcome["payments"].keys() == {"north", "south"}


def test_only_a_zonal_decision_loads_numpy(tmp_path):
    source = (
        "import sys, pathlib, wattclock.cli, wattclock.hosting.sitting\n"
        "from auctioneer import formats\n"
        "formats.start_rules(formats.read_case(pathlib.Path(sys.argv[1])), 0).call('north')\n"
        "sys.exit('numpy' in sys.modules)"
    )
    subprocess.run(
        [sys.executable, "-c", source, write_zonal(tmp_path) / "auction.toml"], check=True
    )
