"""Whole auctions of convex bidders, beside the central programme that knows every cost."""

import numpy as np
import pytest
from pytest import approx

from tests.auctioneer.formats.zonal.networks import (
    INSTANCES,
    awarded,
    central,
    players,
    random_network,
)
from wattclock.offline import play


def prices_of(auction):
    return list(auction.outcome["prices"].values())


def cost_of(network, lots):
    return sum(
        b["c"] @ x + x @ b["Q"] @ x / 2 for b, x in zip(network["bidders"], lots, strict=True)
    )


@pytest.mark.parametrize(
    ("name", "update", "most_rounds"),
    [*((name, "secant", 14) for name in INSTANCES), ("congested", "extragradient", 220)],
)
def test_the_reference_cases(name, update, most_rounds):
    network, answer = INSTANCES[name], INSTANCES[name]["answer"]
    auction = play(*players(network, update=update))
    outcome = auction.outcome
    assert outcome["status"] == "closed" and auction.round <= most_rounds
    assert prices_of(auction) == approx(np.ravel(answer["prices"]), abs=0.05)
    assert awarded(network, outcome) == approx(np.array(answer["quantities"]), abs=5)
    shadow_prices = answer["line_shadow_price_summed_over_hours"]
    assert list(outcome["line_prices"].values()) == approx(shadow_prices, abs=0.1)
    assert outcome["congestion_rent"] == approx(answer["congestion_rent_per_hour"], rel=0.01)


def test_a_line_of_no_capacity_gives_the_answer_of_the_misprinted_operator():
    network = INSTANCES["congested"] | {"limit": [0]}
    wrong = np.ravel(network["wrong_answer_of_printed_22"]["prices"])
    assert prices_of(play(*players(network))) == approx(wrong, abs=0.05)


def with_hourly_limits(network):
    shares = np.random.default_rng(0).uniform(0.6, 1.4, len(network["profile"]))
    return network | {"limit": np.outer(network["limit"], shares).round().tolist()}


def with_no_demand_for_one_product(network):
    return network | {"demand": [[network["demand"][0][0], 0], *network["demand"][1:]]}


@pytest.mark.parametrize(
    "network",
    [
        random_network(31),
        random_network(69),  # its step rounds to 0 before the bids can mix
        with_hourly_limits(random_network(6, hours=720)),
        with_no_demand_for_one_product(random_network(1)),
    ],
)
def test_random_networks_match_cvxpy_and_the_gap_bounds_the_excess_cost(network):
    auction, (prices, least_cost) = play(*players(network)), central(network)
    outcome = auction.outcome
    assert outcome["status"] == "closed" and auction.round <= 20
    assert prices_of(auction) == approx(prices, abs=0.05)
    # The central programme may split lots. On these costs, a lot off the optimum loses under 0.1.
    excess = cost_of(network, awarded(network, outcome)) - least_cost
    assert -0.01 <= excess <= outcome["gap"] + 0.1 * len(network["bidders"])
    assert outcome["gap"] <= 0.01 * np.sum(network["demand"])


def test_step_curves_close_only_at_the_marginal_cost():
    sellers = [(0, 30, 700), (0, 41, 700), (1, 52, 900)]
    network = INSTANCES["congested"] | {
        "bidders": [
            {"zone": zone, "c": [cost, 900], "Q": [[0, 0], [0, 0]], "cap": capacity}
            for zone, cost, capacity in sellers
        ],
        "demand": [[900, 0], [600, 0]],
    }
    outcome = play(*players(network)).outcome
    assert outcome["status"] == "closed"
    assert [outcome["prices"][p] for p in ("Z0-base", "Z1-base")] == approx([41, 52], abs=0.05)
    assert awarded(network, outcome)[:, 0].tolist() == [700, 500, 300]
