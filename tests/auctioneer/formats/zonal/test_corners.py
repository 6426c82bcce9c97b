"""Fractions of a lot, shortages and shut lines, worked out by hand."""

from pathlib import Path

from pytest import approx

from auctioneer.formats import FORMATS, parse_case
from bidder.strategies import build_strategy
from scenarios.zonal.activity import Leeway
from tests.auctioneer.formats.zonal.networks import INSTANCES, players
from wattclock.offline import play


def two_zones(limit, capacity=1500, **rules):
    """Each needs 300 lots. Marginal costs are 30 + 0.02 x in the west, 50 + 0.03 x in the east."""
    costs = {"west": (30, 0.02, 1500), "east": (50, 0.03, capacity)}
    table = {
        "version": 1,
        "name": "Two zones",
        "format": "zonal",
        "rules": rules,
        "profiles": {"base": [1, 1]},
        "lines": [{"name": "line", "limit": limit, "factors": {"west": 1, "east": 0}}],
        "products": [
            {"name": zone, "zone": zone, "profile": "base", "demand": 300, "start_price": 100}
            for zone in costs
        ],
        "seats": [{"name": zone} for zone in costs],
    }
    sellers = []
    for zone, (linear, slope, most) in costs.items():
        cost = {"products": [zone], "linear": [linear], "quadratic": [[slope]], "capacity": most}
        file = {"version": 1, "name": zone, "strategy": {"kind": "convex", **cost}}
        sellers.append(build_strategy(file, Path("test.toml"), {}))
    return play(parse_case(table, "test"), sellers).outcome


def lots_of(outcome):
    return {award["bidder"]: award["quantity"] for award in outcome["awards"]}


def test_a_limit_that_is_no_whole_number_of_lots_does_not_keep_the_clock_open():
    outcome = two_zones(100.5)
    assert (outcome["status"], lots_of(outcome)) == ("closed", {"west": 400, "east": 200})
    assert outcome["prices"] == approx({"west": 38, "east": 56}, abs=0.05)
    assert outcome["gap"] == approx(0.5 * (56 - 38), abs=0.1)  # above the usual 6


def test_a_shortage_of_one_lot_reaches_the_cap():
    outcome = two_zones(100, capacity=199)
    assert (outcome["status"], outcome["prices"]["east"]) == ("closed", 500)
    assert outcome["shortfall"] == {"west": 0, "east": 1}


def test_a_shortage_that_runs_out_of_rounds_still_awards_what_was_offered():
    outcome = two_zones(100, capacity=150, price_cap=5000, max_rounds=20)
    assert (outcome["status"], lots_of(outcome)) == ("round_limit", {"west": 400, "east": 150})
    assert outcome["gap"] == approx(50 * (5000 - outcome["prices"]["east"]), abs=1)


def test_a_zone_that_is_cut_off_and_has_no_seller_falls_short():
    network = INSTANCES["congested"]
    mainland = [bidder for bidder in network["bidders"] if bidder["zone"] == 0]
    outcome = play(*players(network | {"limit": [0], "bidders": mainland})).outcome
    assert outcome["status"] == "closed"
    assert list(outcome["shortfall"].values()) == [0, 0, *network["demand"][1]]


def test_a_shut_line_is_warned_of_only_in_a_mesh():
    for network in INSTANCES.values():
        case, _ = players(network | {"limit": [0, *network["limit"][1:]]})
        warned = any("Warning" in line for line in FORMATS["zonal"].describe(case))
        assert warned == (len(network["demand"]) > 2)


def test_the_nearest_bid_adds_no_product_that_was_never_offered():
    # Both prices rose, by 1 and by 100: 1 lot of `other` would do for 100 of `own`.
    leeway = Leeway.after([({"own": 0, "other": 0}, {"own": 300})], {"own": 1, "other": 100})
    assert leeway.nearest({"own": 200}) == {"own": 300, "other": 0}
    assert leeway.nearest({"own": 150, "other": 1}) == {"own": 150, "other": 2}
