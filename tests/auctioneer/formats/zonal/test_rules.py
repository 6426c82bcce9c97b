import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from auctioneer import acts
from auctioneer.auction import Auction
from auctioneer.formats import FORMATS
from auctioneer.formats.base import Refusal
from tests.cases import charter_of
from tests.zonal_cases import AWARDS, lots_of, play_round, sincere, zonal_case


def opened(rules="", *changes):
    auction = Auction(charter_of(zonal_case(rules, *changes)), lambda entry: None)
    auction.start()
    return auction


def finished(auction, offer=sincere):
    while not auction.outcome:
        play_round(auction, offer)
    return auction.outcome


def reason(auction):
    labels = auction.proceedings.labels()
    return FORMATS["zonal"].summarise(auction.charter.case, auction.outcome, labels).reason


def test_a_full_line_parts_the_prices_and_earns_a_rent():
    outcome = finished(opened())
    assert (outcome["status"], lots_of(outcome["awards"])) == ("closed", AWARDS)
    assert outcome["prices"] == approx({"N": 33, "S": 37}, abs=0.05)
    assert outcome["flows"] == {"N-S": [30, 30]}
    assert outcome["line_prices"] == approx({"N-S": 4}, abs=0.1)
    assert outcome["congestion_rent"] == approx(4 * 30, abs=3)


@pytest.mark.parametrize(
    ("limit", "factors", "export"),
    [
        ("[40, 20]", "N = 1, S = 0", 20),
        ("{ forward = 10, backward = 99 }", "N = 1", 10),
        ("{ forward = 99, backward = [15, 25] }", "S = 1, N = 0", 15),
        ("10", "N = 0.25, S = -0.25", 20),
        ("999", "N = 1", 50),
    ],
)
def test_the_tightest_hour_in_the_flows_direction_binds(limit, factors, export):
    changes = ("limit = 30", f"limit = {limit}"), ("N = 1, S = 0", factors)
    assert finished(opened("", *changes))["net_exports"] == {"N": export, "S": -export}


def test_prices_rise_from_a_low_start_and_stop_at_the_cap_with_a_shortfall():
    auction = opened("price_cap = 35", *[("start_price = 50", "start_price = 5")] * 2)
    outcome = finished(auction)
    # At 35 south sells 150, and 30 come over the line.
    assert outcome["prices"] == approx({"N": 33, "S": 35}, abs=0.05)
    assert outcome["shortfall"] == {"N": 0, "S": 20}
    assert "a shortfall of 20 lots at the price cap" in reason(auction)


@pytest.mark.parametrize("update", ["secant", "extragradient"])
def test_an_auction_that_runs_out_of_rounds_says_so(update):
    auction = opened(f'max_rounds = 2\nupdate = "{update}"\nmax_step = 1')
    outcome = finished(auction)
    assert (auction.round, outcome["status"], outcome["awards"]) == (2, "round_limit", [])
    assert "did not converge" in reason(auction) and "nothing was awarded" in reason(auction)


def test_a_stop_awards_a_mix_of_the_bids_and_makes_the_sellers_whole():
    auction = opened("supply_slope = 1")
    play_round(auction)
    with pytest.raises(Refusal, match="no mix of the bids so far balances"):
        auction.act(acts.End(award=True))
    prices = auction.rules.public_call()["prices"]
    play_round(auction, lambda seat, call: {"quantities": {}})
    auction.act(acts.End(award=True))
    outcome = auction.outcome
    assert (outcome["status"], outcome["prices"]) == ("stopped", prices)
    # Each award is a share of the bid at 50, so each lot is owed 50 in all.
    assert sum(award["quantity"] for award in outcome["awards"]) == 400
    for award in outcome["awards"]:
        owed = award["quantity"] * (50 - award["price"])
        assert auction.rules.statement(award["bidder"]) == {"make_whole": approx(owed, abs=0.01)}


def test_a_refusal_names_the_round_and_the_nearest_valid_bid():
    auction = opened()
    play_round(auction)
    assert auction.rules.public_call()["prices"]["N"] < 50
    with pytest.raises(Refusal, match="round 1") as refused:
        auction.bid("north", 2, {"quantities": {"N": 407}}, seq=None)
    assert refused.value.code == "revealed_preference"
    assert refused.value.nearest == {"quantities": {"N": 400, "S": 0}}


@pytest.mark.parametrize(
    ("offer", "code"),
    [
        ({}, "bad_offer"),
        ({"quantities": {"N": 1.5}}, "bad_quantity"),
        ({"quantities": {"N": -1}}, "bad_quantity"),
        ({"quantities": {"N": 1_000_001}}, "bad_quantity"),
        ({"quantities": {"W": 1}}, "unknown_product"),
        ({"packages": [{"quantities": {"N": 1}, "cost": 1}]}, "bad_packages"),
    ],
)
def test_bad_offers(offer, code):
    with pytest.raises(Refusal) as refused:
        opened().bid("north", 1, offer, seq=None)
    assert refused.value.code == code


LOTS = st.fixed_dictionaries({"N": st.integers(0, 500), "S": st.integers(0, 500)})


@settings(max_examples=12)
@given(st.lists(st.tuples(st.none() | LOTS, st.none() | LOTS), min_size=6, max_size=6))
def test_whatever_seats_send_or_miss_no_standing_bid_contradicts_an_earlier_one(rounds):
    auction = opened()
    for wishes in rounds:
        for seat, lots in zip(auction.seats, wishes, strict=True):
            try:
                if lots and not auction.outcome:
                    auction.bid(seat, auction.round, {"quantities": lots}, seq=None)
            except Refusal as refusal:
                auction.bid(seat, auction.round, refusal.nearest, seq=None)
        if not auction.outcome:
            auction.close_round()
    for seat in auction.seats:
        earlier = auction.rules.call(seat)["earlier"]
        for a, b in ((a, b) for a in earlier for b in earlier):
            turns = [
                (a["prices"][p] - b["prices"][p]) * (a["quantities"][p] - b["quantities"][p])
                for p in "NS"
            ]
            assert sum(turns) > -1e-6


def test_a_missed_bid_repeats_the_last():
    auction = opened()
    play_round(auction)
    auction.close_round()
    bids = [then["quantities"] for then in auction.rules.call("south")["earlier"]]
    assert bids == [{"N": 0, "S": 300}] * 2


def test_a_seat_is_told_neither_the_demand_nor_the_limits_nor_a_rivals_lots():
    auction = opened("", ("demand = 200", "demand = 217"), ("limit = 30", "limit = 319"))
    play_round(auction, lambda seat, call: {"quantities": {"N": 743 if seat == "north" else 1}})
    rules = auction.rules
    told = json.dumps([rules.public_products(), rules.public_terms(), rules.call("south")])
    assert not any(secret in told for secret in ("217", "319", "743"))


def test_robots_play_empty_walk_in_seats_from_their_briefs():
    def walk_in(seat, product, linear):
        costs = (
            f'products = ["{product}"], linear = [{linear}], quadratic = [[0.1]], capacity = 900'
        )
        return f'name = "{seat}"', f'name = "{seat}"\nwalk_in = true\ncosts = {{ {costs} }}'

    auction = opened("", walk_in("north", "N", 10), walk_in("south", "S", 20))
    while not auction.outcome:
        auction.play_robots()
        auction.close_round()
    assert lots_of(auction.outcome["awards"]) == AWARDS
