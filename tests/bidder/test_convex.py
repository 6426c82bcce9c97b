import itertools
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import minimize

from bidder.formats import FORMATS
from bidder.safeguards import Safeguards
from bidder.strategies import build_strategy
from scenarios.errors import InputError
from scenarios.zonal.quadratic import Quadratic

WEIGHTS = {"base": [1, 1], "peak": [0.5, 1.5]}
PRODUCTS = [{"name": p, "zone": "Z", "profile": p, "weights": w} for p, w in WEIGHTS.items()]
COSTS = {"linear": [30, 36], "quadratic": [[0.9, 0.6], [0.6, 0.7]], "capacity": 25}


def seller(**changes):
    table = {"kind": "convex", "products": list(WEIGHTS), **COSTS, **changes}
    strategy = build_strategy({"version": 1, "name": "a", "strategy": table}, Path("a.toml"), {})
    strategy.prepare("zonal", PRODUCTS)
    return strategy


def call(prices, *earlier):
    def named(figures):
        return dict(zip(WEIGHTS, figures, strict=True))

    rounds = [{"round": 1, "prices": named(p), "quantities": named(x)} for p, x in earlier]
    return {"prices": named(prices), "earlier": rounds}


def lots(strategy, *called):
    return np.array(list(strategy.offer(1, call(*called))["quantities"].values()))


PRICES = st.tuples(*[st.integers(2500, 6500).map(lambda cents: cents / 100)] * 2)


@settings(max_examples=60)
@given(PRICES, st.sampled_from([COSTS["quadratic"], [[0, 0], [0, 0]], [[1, -1], [-1, 1]]]))
def test_no_whole_lots_within_the_capacity_earn_more(prices, quadratic):
    every = np.array([x for x in itertools.product(range(26), repeat=2) if x[0] + 1.5 * x[1] <= 25])

    def profit(x):
        return (x * (np.array(prices) - COSTS["linear"] - x @ np.array(quadratic) / 2)).sum(axis=-1)

    bid = lots(seller(quadratic=quadratic), prices)
    assert bid.tolist() in every.tolist()
    assert profit(bid) == approx(profit(every).max(), abs=1e-3)


def test_it_keeps_the_rule_where_rounding_would_break_it():
    # In tens of MW, the rounded optima (10, 12) and (9, 12) contradict one another.
    strategy = seller(linear=[0, 0], quadratic=[[2, 1], [1, 2]], capacity=100)
    before, after = np.array([30.8, 32.8]), np.array([31.3, 34.3])
    rounded = [np.linalg.solve([[2, 1], [1, 2]], prices).round() for prices in (before, after)]
    assert (after - before) @ (rounded[1] - rounded[0]) < 0
    assert (after - before) @ (
        lots(strategy, after.tolist()) - lots(strategy, before.tolist())
    ) >= 0


def test_it_keeps_the_rule_after_a_bid_that_somebody_else_made():
    assert lots(seller(), (39, 0)).tolist() == [10, 0]
    assert lots(seller(), (39, 0), ((40, 0), (4, 0))).tolist() == [4, 0]


def test_a_mark_up_is_a_lower_price_and_no_part_of_the_worth():
    strategy = seller(markup=4.5)
    assert lots(strategy, (39, 0)).tolist() == [5, 0]
    award = {"product": "base", "quantity": 10, "price": 39}
    assert strategy.worth([award]) == approx(2 * (390 - 300 - 45))


def test_its_packages_are_at_cost():
    proxy = call((39, 0), ((39, 0), (10, 0))) | {"phase": 2, "provisional": {"peak": 2}}
    assert seller().offer(2, proxy)["packages"] == [
        {"quantities": {"peak": 2}, "cost": 73.4},
        {"quantities": {"base": 10}, "cost": 345},
    ]


def test_safeguards_cut_a_bid_as_far_as_the_rule_allows():
    def restrained(called, **limits):
        offer = {"quantities": {"base": 10, "peak": 8}}
        return FORMATS["zonal"].restrain(offer, called, Safeguards(**limits))["quantities"]

    assert restrained(call((40, 50)), most_lots=12) == {"base": 4, "peak": 8}
    assert restrained(call((40, 50)), lowest_price=45) == {"base": 0, "peak": 8}
    risen = call((40, 50), ((39, 50), (6, 8)))
    assert restrained(risen, lowest_price=45) == {"base": 6, "peak": 8}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"linear": [1]}, "linear has 1 number"),
        ({"quadratic": [[1, 0]]}, "needs 2 rows of 2"),
        ({"quadratic": [[1, 0.5], [0, 1]]}, "must be symmetric"),
        ({"quadratic": [[1, 2], [2, 1]]}, "not convex"),
        ({"products": ["base", "peek"]}, "'peek' is not on sale"),
    ],
)
def test_a_fault_is_named(change, message):
    with pytest.raises(InputError, match=message):
        seller(**change)


@pytest.mark.parametrize("seed", range(10))
def test_the_quadratic_solver_matches_scipys(seed):
    draw = np.random.default_rng(seed)
    root, rows = draw.normal(size=(4, 4)), draw.normal(size=(12, 4))
    hessian, gradient, limits = root @ root.T + np.eye(4), 9 * draw.normal(size=4), draw.random(12)
    theirs = minimize(
        lambda x: x @ hessian @ x / 2 + gradient @ x,
        np.zeros(4),
        constraints={"type": "ineq", "fun": lambda x: limits - rows @ x},
        tol=1e-12,
    )
    assert Quadratic(hessian, rows).solve(gradient, limits) == approx(theirs.x, abs=1e-5)
    opposed = Quadratic(hessian, np.vstack([rows[0], -rows[0]]))
    assert opposed.solve(gradient, np.array([-1.0, 0.0])) is None
