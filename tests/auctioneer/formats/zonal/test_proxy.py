import itertools

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from auctioneer.auction import Auction
from auctioneer.formats import parse_case
from auctioneer.formats.base import Refusal
from auctioneer.formats.zonal.solvers import proxy
from scenarios.zonal.linear import Budget
from tests.auctioneer.formats.zonal.networks import PROFILES, REFERENCE
from tests.cases import charter_of
from tests.zonal_cases import lots_of, play_round, sincere, zonal_case

RESERVE = 200


def proxy_phase(seats, demand):
    """In one zone, after a clock in which nobody bid."""
    product = {"zone": "Z", "start_price": 100, "reserve_price": RESERVE}
    case = {
        "version": 1,
        "name": "Packages",
        "format": "zonal",
        "rules": {"proxy": True, "max_rounds": 1},
        "profiles": {"base": [1, 1], "modulated": [0.5, 1.5]},
        "products": [
            {"name": name, "profile": name, "demand": lots, **product}
            for name, lots in zip(PROFILES, demand, strict=True)
        ],
        "seats": [{"name": seat} for seat in seats],
    }
    auction = Auction(charter_of(parse_case(case, "test")), lambda entry: None)
    auction.start()
    auction.close_round()
    return auction


def outcome_of(bids, demand):
    def offer(seat, call):
        lots = dict(zip(PROFILES, bids[seat]["package"], strict=True))
        return {"packages": [{"quantities": lots, "cost": bids[seat]["cost"]}]}

    play_round(auction := proxy_phase(bids, demand), offer)
    return auction.outcome


def test_the_reference_example():
    example = REFERENCE["proxy_example"]
    outcome = outcome_of(example["bids"], example["demand"])
    assert outcome["vickrey"] == example["vickrey"]
    assert outcome["payments"] == example["vickrey_nearest"]
    assert [(a["bidder"], a["price"]) for a in outcome["awards"]] == [("A", 46), ("B", 64)]


def subsets(seats):
    return [set(s) for size in range(len(seats) + 1) for s in itertools.combinations(seats, size)]


@pytest.mark.parametrize("seed", range(6))
def test_payments_are_the_best_of_the_core_when_every_coalition_is_listed(seed):
    draw, demand = np.random.default_rng(seed), np.array([3, 3])
    shapes = [[1, 0], [0, 1], [2, 0], [0, 2], [1, 1], [2, 2], [3, 3]]
    bids = {
        f"s{n}": {"package": lots, "cost": round(sum(lots) * draw.uniform(30, 60), 2)}
        for n, lots in enumerate(shapes)
    }

    def cost(seats):
        short = np.maximum(demand - sum(np.array(bids[s]["package"]) for s in seats), 0)
        return sum(bids[s]["cost"] for s in seats) + RESERVE * short.sum()

    paid = outcome_of(bids, demand.tolist())["payments"]
    least = min(map(cost, subsets(bids)))
    assert cost(paid) == approx(least)
    left_out = np.array([[seat not in rivals for seat in paid] for rivals in subsets(bids)], float)
    most = np.array([cost(rivals) - least for rivals in subsets(bids)])
    profits = np.array([paid[seat] - bids[seat]["cost"] for seat in paid])
    assert (left_out @ profits <= most + 0.03).all()
    assert profits.sum() == approx(-linprog(-np.ones(len(paid)), left_out, most).fun, abs=0.03)


def test_the_reserve_supplier_covers_what_is_left():
    outcome = outcome_of({"A": {"package": [2, 0], "cost": 90}}, [3, 1])
    assert outcome["shortfall"] == {"base": 1, "modulated": 1}
    assert outcome["payments"] == {"A": 2 * RESERVE}


def test_clock_bids_count_as_packages_and_the_line_still_binds():
    def offer(seat, call):
        if call.get("phase") != 2:
            return sincere(seat, call)
        too_far = {"quantities": {"N": 400}, "cost": 9000}  # cheap, but only 30 can reach S
        return {"packages": [too_far] * (seat == "north")}

    auction = Auction(charter_of(zonal_case("proxy = true")), lambda entry: None)
    auction.start()
    while not auction.outcome:
        play_round(auction, offer)
    outcome = auction.outcome
    assert lots_of(outcome["awards"]) == [("north", "N", 230), ("south", "S", 170)]
    assert outcome["package_costs"] == approx({"north": 230 * 33, "south": 170 * 37}, abs=12)


@pytest.mark.parametrize(
    "offer",
    [
        {"quantities": {"base": 1}},
        {"packages": [{"quantities": {}, "cost": 1}]},
        {"packages": [{"quantities": {"base": 1}, "cost": -1}]},
        {"packages": [{"quantities": {"base": 1}, "cost": "1"}]},
        {"packages": [{"quantities": {"base": 1}, "cost": 1}] * 51},
    ],
)
def test_bad_packages(offer):
    with pytest.raises(Refusal) as refused:
        proxy_phase("A", [1, 1]).bid("A", 2, offer, seq=None)
    assert refused.value.code == "bad_packages"


def test_a_solver_that_runs_out_of_time_says_so_and_still_covers_the_demand(monkeypatch):
    monkeypatch.setattr(proxy, "Budget", lambda seconds: Budget(0))
    example = REFERENCE["proxy_example"]
    outcome = outcome_of(example["bids"], example["demand"])
    assert not outcome["proven"]
    assert sum(a["quantity"] for a in outcome["awards"]) + sum(outcome["shortfall"].values()) >= 2
