"""The scan, the worst-case MILP and CCG: against worked values, brute force and each other."""

import threading
from dataclasses import replace

import pytest

from bidder.strategies.robust.ccg import Ccg
from bidder.strategies.robust.master import Master
from bidder.strategies.robust.planner import hint_for
from bidder.strategies.robust.problem import OwnStep, Patience
from bidder.strategies.robust.reach import Reach
from bidder.strategies.robust.scan import Scan
from bidder.strategies.robust.worst_case import worst_case
from tests.bidder.robust.problems import (
    EXAMPLES,
    INSTANCES,
    as_bid,
    every_bid,
    example,
    small_problem,
    supply_by_subsets,
)


def near(profit):
    return pytest.approx(profit, abs=1e-4)


def worst(problem, bid):
    return worst_case(problem, bid, Patience()).profit


@pytest.mark.parametrize("name", INSTANCES)
def test_the_worked_instances(name):
    for number, result in enumerate(INSTANCES[name]["results"]):
        problem = example(name, result["gamma"])
        best = Scan(problem, Patience()).run()
        assert best.profit == near(result["maxmin_profit"]) == worst(problem, best.bid)
        for probe in result["probes"][number % 2 :: 2]:
            assert worst(problem, as_bid(probe)) == near(probe["worst_profit"])


def test_the_small_example_has_the_lowest_price_at_each_edge():
    for quantity, right in EXAMPLES["small_example"].items():
        found = worst_case(example("slides_small", 0), (OwnStep(0, int(quantity)),), Patience())
        assert found.profit == near(right["profit"])
        assert not int(quantity) or found.price == near(right["price"])


@pytest.mark.parametrize(
    ("name", "gamma", "profit"),
    [("slides_small", 0, 19_000), ("price_only", 1, 86.8), ("two_units_ties", 0.5, 19.5)],
)
def test_ccg_converges_between_its_bounds(name, gamma, profit):
    found = Ccg(example(name, gamma), Patience()).run()
    assert (found.profit, found.ending, found.gap) == (near(profit), "converged", 0)
    assert all(step.lower - 1e-4 <= profit <= step.upper + 1e-4 for step in found.iterations)
    assert len({step.dual_bound for step in found.iterations}) == 2


@pytest.mark.parametrize(("dual_bound", "bound"), [(1e4, 18_000), (17_100, 19_000)])
def test_too_small_a_dual_bound_hides_the_best_bid(dual_bound, bound):
    problem = example("slides_small", 0)
    master = Master(problem, dual_bound)
    for quantity in (10, 30, 70, 100):
        master.add(worst_case(problem, (OwnStep(0, quantity),), Patience()).pattern)
    assert master.solve(Patience())[1] == near(bound)


def test_the_rivals_reach_is_that_of_the_best_subset():
    for seed in range(60):
        problem = small_problem(seed, rivals=5)
        reach = Reach(problem, Patience())
        for price in (0, 1.5, 3, 5):
            assert reach.most_supply(price) == near(float(supply_by_subsets(problem, price)))
        lowest = reach.lowest_price(problem.demand)
        assert supply_by_subsets(problem, lowest + 1e-6) >= problem.demand
        assert not lowest or supply_by_subsets(problem, lowest - 1e-6) < problem.demand


@pytest.mark.parametrize("seed", range(8))
def test_all_three_agree_with_brute_force(seed):
    problem = small_problem(seed, units=1 + (seed == 7))
    best = max(worst(problem, bid) for bid in every_bid(problem))
    assert Scan(problem, Patience()).run().profit == near(best)
    assert Ccg(problem, Patience()).run().profit == near(best)


def test_a_rough_scan_keeps_its_promise():
    for seed in range(30):
        problem = small_problem(seed, units=2, rivals=5)
        rough = Scan(problem, Patience(), rough=True).run()
        assert rough.profit - 1e-4 <= worst(problem, rough.bid)
        assert rough.profit <= Scan(problem, Patience()).run().profit + 1e-4


def test_a_bid_cost_is_paid_on_all_that_is_offered():
    """By hand: 10 at 14 earns 110 - 10 x 4, and 9 at 0 earns 9 x 12 - 9 x 4."""
    problem = example("quantity_only", 0)
    problem = replace(problem, units=[problem.units[0].model_copy(update={"bid_cost": 4})])
    assert worst(problem, (OwnStep(14, 10),)) == near(70)
    for hint in (None, hint_for(problem, Patience())):
        assert Ccg(problem, Patience()).run(hint).profit == near(72)


def test_ccg_stops_when_told_and_owns_up_to_its_gap():
    problem, stop = example("case14", 1), threading.Event()
    threading.Timer(0.5, stop.set).start()
    for patience in (Patience(abandoned=stop.is_set), Patience(1e-9)):
        found = Ccg(problem, patience).run()
        assert found.ending == "out of time"
        assert found.profit == near(worst(problem, found.bid))
        assert found.profit - 1e-4 <= 925.464052 < found.profit + found.gap < 1700
