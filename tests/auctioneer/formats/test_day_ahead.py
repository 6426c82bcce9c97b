import json
import math
from pathlib import Path

import pytest

from auctioneer.formats import FORMATS, start_rules
from auctioneer.formats.base import Refusal
from protocol.day_ahead import MOST_STEPS
from scenarios.errors import InputError
from tests.day_ahead import case_of, closed, steps
from wattclock.offline import play
from wattclock.reports.chart import lay_out

EXAMPLES = json.loads(Path(__file__).with_name("clearing_examples.json").read_text())
FORMAT = FORMATS["day-ahead"]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["name"])
def test_the_published_examples(example):
    bids = example["demand_bids"]
    demand = bids[0]["quantity"] if bids[0]["price"] is None else bids
    case = case_of({"A": demand}, price_rule=example.get("price_rule", "last-accepted"))
    outcome, _ = closed(case, north={"A": example["offers"]})
    assert {"price": outcome["prices"]["A"], "volume": outcome["volumes"]["A"]} == example[
        "expected"
    ]


@pytest.mark.parametrize(("rule", "edge"), [("last-accepted", 20.125), ("first-rejected", 30)])
def test_each_hour_ends_cleanly_with_its_own_price(rule, edge):
    demand = {"edge": 30, "tie": 16, "short": 100, "dear": steps((5, 9)), "none": 7, "idle": 0}
    case = case_of(demand, price_rule=rule)
    offered = [name for name in demand if name != "none"]
    north = dict.fromkeys(offered, steps((10, 10), (20.125, 15), (25, 0)))
    south = dict.fromkeys(offered, steps((30, 20), (20.125, 5)))
    outcome, tally = closed(case, north=north, south=south)
    assert closed(case, south=south, north=north) == (outcome, tally)
    assert outcome["status"] == "closed"
    assert outcome["prices"] == {"edge": edge, "tie": 20.125, "short": 30}
    assert outcome["shortages"] == {**dict.fromkeys(demand, 0), "short": 50, "none": 7}
    assert [(a["bidder"], a["product"], a["quantity"]) for a in outcome["awards"]] == [
        *(("north", "edge", 25), ("south", "edge", 5)),
        *(("north", "tie", 14.5), ("south", "tie", 1.5)),
        *(("north", "short", 25), ("south", "short", 25)),
    ]
    measures = FORMAT.measure(case, outcome)
    assert (measures["cost"], measures["demand_unmet"]) == (30 * edge + 16 * 20.125 + 1500, 57)
    reason = FORMAT.summarise(case, outcome, {"north": "N", "south": "S"}).reason
    assert reason.endswith("short in short, none; nothing was traded in dear, none, idle")
    assert all(lay_out(plot).y_ticks for plot in FORMAT.recount(case, {1: tally}).plots)


@pytest.mark.parametrize(
    ("offer", "code"),
    [
        ({"B": []}, "unknown_product"),
        *(({"A": steps((p, 1))}, "bad_price") for p in (None, "5", True, math.nan, 10**400)),
        *(({"A": steps((5, q))}, "bad_quantity") for q in (None, "5", True, math.inf, -0.1)),
        ({"A": steps((5, 0.1), (6, 0.21))}, "bad_quantity"),
        ({"A": [[5, 1]]}, "bad_offer"),
        ([], "bad_offer"),
        ({"A": steps((5, 0)) * (MOST_STEPS + 1)}, "too_large"),
    ],
)
def test_refusals(offer, code):
    seat = {"name": "north", "blocks": [{"quantity": 0.3, "cost": 1}]}
    rules = start_rules(case_of({"A": 1}, [seat]), 0)
    assert rules.check("north", {"steps": {"A": steps((-5, 0.1), (6, 0.2))}})
    with pytest.raises(Refusal) as refusal:
        rules.check("north", {"steps": offer})
    assert refusal.value.code == code


@pytest.mark.parametrize(
    ("demand", "words"),
    [
        (-1, r"products\[1\].demand: must be greater than or equal to 0"),
        (steps((5, -1)), r"demand\[1\].quantity: must be greater"),
        ("curve.csv", "must be a number"),  # a journal's case opens no file
    ],
)
def test_bad_demand_is_named(demand, words):
    with pytest.raises(InputError, match=words):
        case_of({"A": demand})


def test_the_report_draws_the_curves_and_their_crossing():
    case = case_of({"A": steps((50, 10), (15, 10))}, price_rule="first-rejected")
    _, tally = closed(case, north={"A": steps((60, 5), (10, 10))})
    account = FORMAT.recount(case, {1: tally})
    ((supply, demand),), (plot,) = (plot.lines for plot in account.plots), account.plots
    assert supply.points == [(0, 10), (10, 10), (10, 60), (15, 60)]
    assert demand.points == [(0, 50), (10, 50), (10, 15), (20, 15), (20, 0)]
    assert plot.marks == [(10, 60)]
    assert "above what some served buyers had bid" in account.paragraphs[1]


def test_a_long_curve_is_thinned_and_a_far_cap_cut_off():
    case = case_of({"A": 1234.5})
    offer = steps(*((n / 100, 1) for n in range(5000)), (3000, 1))
    _, tally = closed(case, north={"A": offer})
    (plot,) = FORMAT.recount(case, {1: tally}).plots
    assert len(plot.lines[0].points) < 500
    assert {(1234, 12.34), (1235, 12.34)} <= set(plot.lines[0].points)
    assert max(y for line in plot.lines for _, y in line.points) < 100 and "cut off" in plot.unit


def test_robots_offer_at_cost_and_a_debrief_measures_against_them():
    blocks = [{"quantity": 10, "cost": 30}, {"quantity": 10, "cost": 10}]
    case = case_of({"A": 25}, [{"name": "s", "count": 2, "walk_in": True, "blocks": blocks}])
    assert play(case, []).outcome["prices"] == {"A": 30}
    assert "blocks" not in str(start_rules(case, 0).call("s-1"))
    outcome, _ = closed(case, **{"s-1": {"A": steps((50, 20))}, "s-2": {"A": steps((0, 20))}})
    appraisal = FORMAT.appraise(case, 0, outcome)
    assert appraisal.profits == {"s-1": 5 * 40, "s-2": 10 * 40 + 10 * 20}
    assert appraisal.straightforward_profits == {"s-1": 200, "s-2": 200}
    assert (appraisal.competitive_price, appraisal.efficiency) == (30, (15 * 20) / (20 * 20))
