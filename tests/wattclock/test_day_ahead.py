"""A day-ahead auction as its users meet it: over the wire, in its files, and in a study."""

import csv
import json
import re
from pathlib import Path

import pytest

import wattclock
from auctioneer.formats import read_case
from bidder.strategies import load_strategy
from bidder.strategies.robust.problem import Patience
from bidder.strategies.robust.scan import Scan
from tests.bidder.robust.problems import example
from tests.day_ahead import AUCTION, steps, write_case
from tests.processes import Operator
from wattclock.offline import play
from wattclock.studies.day_ahead.robustness import analyse, revenues

MARKUP = "<img src=x>"


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_a_crash_and_a_rewind_leave_a_record_that_needs_no_side_file(start, dial, tmp_path, out):
    auction = AUCTION.replace("= 100", '= "demand.csv"').replace("hour-1", MARKUP)
    case = write_case(tmp_path / "case", auction + '[[seats]]\nname = "absent"')
    (case / "demand.csv").write_text("price,quantity\n5,100\n")
    server = start("serve", case, "--out", out, "--port", 0)
    north = dial(server.listening_on(), "north")
    Operator(out).act("start")
    call = {"demand": {MARKUP: 50, "hour-2": steps((5, 100))}, "price_rule": "last-accepted"}
    assert north.hear()["call"] == call
    north.say(type="bid", round=1, offer={"steps": {MARKUP: steps((1, 1))}})
    assert north.hear()["type"] == "accepted"
    Operator(out).act("rewind", to=1)
    assert north.hear()["standing"] is None
    offer = {"steps": {"hour-2": steps((9, 1)), MARKUP: steps((31.415, 70), (7, 10))}}
    north.say(type="bid", round=2, offer=offer)
    assert north.hear()["type"] == "accepted"
    server.kill()
    server.wait()

    server = start("serve", case, "--out", out, "--port", 0, "--stay")
    url = server.listening_on()
    assert dial(url, "north").hear()["standing"] == offer
    south = dial(url, "south")
    assert "31.415" not in json.dumps(south.hear())
    Operator(out).act("close", round=2)
    assert (told := south.hear())["prices"] == {MARKUP: 31.415} and told["awards"] == []
    server.read_until("Journal digest")

    (case / "demand.csv").unlink()
    award = {"bidder": "north", "product": MARKUP, "quantity": 50, "price": 31.415}
    assert wattclock.verify(out).awards == [award]
    keys = ("bidder", "price", "quantity", "source")
    assert [tuple(row[key] for key in keys) for row in rows(out / "bids.csv")][1:5] == [
        ("north", "9.0", "1", "sent"),
        ("north", "31.415", "70", "sent"),
        ("north", "7.0", "10", "sent"),
        ("south", "", "0", "default"),
    ]
    assert [row["price"] for row in rows(out / "rounds.csv")] == ["31.415", ""]
    report = wattclock.report(out).read_text("utf-8")
    assert MARKUP not in report and "50 MWh at 31.415" in report


def test_the_docs_files_make_a_case(tmp_path):
    """By hand: north leaves the dearest rival a part even if the others add 4 to their 80."""
    page = (Path(__file__).parents[2] / "docs/day-ahead.md").read_text("utf-8")
    auction, south, north, estimate = re.findall(r"(?s)```toml\n(.*?)```", page)
    case = read_case(write_case(tmp_path, auction) / "auction.toml")

    def outcome(*texts):
        for number, text in enumerate(texts):
            (tmp_path / f"{number}.toml").write_text(text, "utf-8")
        return play(case, [load_strategy(tmp_path / f"{n}.toml", {}) for n in (0, 1)]).outcome

    award = {"bidder": "north", "product": "hour-1", "quantity": 15, "price": 1000}
    assert outcome(north, south)["awards"][0] == award
    assert outcome(north.partition("rivals")[0] + estimate, south)["awards"][0]["bidder"] == "north"


def test_the_examples_study(tmp_path):
    page = wattclock.study("day-ahead", tmp_path, seconds=0.7).read_text("utf-8")
    assert "peaks at 19 MWh and $ 19,000.00" in page and page.count("<img") == 3
    small = [row for row in rows(tmp_path / "profit_curve.csv") if not row["seat"]]
    assert [small[size]["worst_profit"] for size in (19, 20, 100)] == ["19000.0", "2000.0", "0.0"]
    assert float(rows(tmp_path / "ccg_bounds.csv")[-1]["upper"]) == pytest.approx(19_000)
    by_gamma = {row["gamma"]: row for row in rows(tmp_path / "revenues.csv") if row["seat"]}
    assert by_gamma["1.0"]["guaranteed"] == "925.464052"
    assert float(by_gamma["0.0"]["kept"]) < 1 == float(by_gamma["1.0"]["kept"])


def test_no_draw_within_gamma_earns_less_than_the_guarantee():
    problem = example("two_units_ties", 2)
    best = Scan(problem, Patience()).run()
    drawn = revenues(problem, best.bid, "last-accepted", 2)
    assert best.profit <= drawn.min() < drawn.max()


def test_the_bid_that_trusts_its_estimate_has_the_worse_worst_case():
    """By hand: against 19, a budget of 0.25 adds the last MWh, and 0.75 cuts 100 to 92.5."""
    found = analyse(example("slides_small", 1), [0], "last-accepted", 5)
    assert [budget.worst for budget in found.budgets] == pytest.approx([19 * 92.5, 13_500])


def test_a_study_needs_a_robust_seat_and_a_known_product(tmp_path):
    with pytest.raises(wattclock.InputError, match="needs a seat whose strategy is robust"):
        wattclock.study(write_case(tmp_path / "case"), tmp_path)
    with pytest.raises(wattclock.InputError, match="did you mean 'hour-20'"):
        wattclock.study("day-ahead", tmp_path, product="hour20")


def test_withholding_is_tried_in_each_hour(tmp_path):
    """Alone it sells 100 in each hour at 10. Any less, and the rival's 90 sets the price."""
    (tmp_path / "bidders").mkdir()
    (tmp_path / "auction.toml").write_text(
        'version = 1\nname = "x"\nformat = "day-ahead"\nseats = [{name = "big"}, {name = "dear"}]\n'
        + "".join(f'[[products]]\nname = "{hour}"\ndemand = 100\n' for hour in "abc")
    )
    for seat, price in (("big", 10), ("dear", 90)):
        (tmp_path / f"bidders/{seat}.toml").write_text(
            f'version = 1\nname = "{seat}"\n[strategy]\nkind = "offers"\n'
            f"offers = [{{price = {price}, quantity = 100}}]"
        )
    (row,) = wattclock.market_power(tmp_path, tmp_path / "out", seats=["big"], workers=1)
    assert 3 * 95 * 80 <= row["gain"] < 3 * 100 * 80
