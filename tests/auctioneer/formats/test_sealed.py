"""The rules of a sealed-bid auction. Expected values are worked by hand."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auctioneer.acts import End
from auctioneer.auction import Auction, Charter
from auctioneer.formats import parse_case
from auctioneer.formats.base import Refusal
from scenarios.errors import InputError

CONTRACT = {"name": "supply", "start": "2007-01", "months": 2, "demand": 10}
REPEATS = {"reserve_price": 60.1, "reserve_step": 0.1, "max_rounds": 3}


def opened(seed=1, products=(CONTRACT,), buyers=(), **rules):
    seats = [{"name": name} for name in "abcd"]
    fields = {"rules": rules, "products": list(products), "seats": seats, "buyers": list(buyers)}
    case = parse_case({"version": 1, "name": "Test", "format": "sealed", **fields}, "test")
    auction = Auction(Charter("test", case, seed, seed_chosen=True), lambda entry: None)
    auction.start()
    return auction


def play(auction, **prices):
    for seat, price in prices.items():
        auction.bid(seat, auction.round, {"price": price}, seq=None)
    auction.close_round()
    return auction


@pytest.mark.parametrize(
    ("payment", "reserve", "bids", "paid", "reason"),
    [
        ("first", 69, {"a": 61.5, "b": 60.01, "c": 69}, 60.01, "lowest of 3 bids"),
        ("second", 69, {"a": 61.5, "b": 60.01, "c": 69}, 61.5, "the second lowest"),
        ("first", 69, {"a": None, "b": 60}, 60, "its own price"),
        ("second", 69, {"a": None, "b": 60}, 69, "paid the reserve price"),
        ("second", None, {"b": 60}, 60, "its own price"),
        ("second", 0, {"b": 0}, 0, "paid the reserve price"),
        ("first", None, {"b": 0.1 + 0.2}, 0.3, "the only bid"),
    ],
)
def test_the_lowest_bid_wins_everything(payment, reserve, bids, paid, reason):
    auction = play(opened(payment=payment, reserve_price=reserve), **bids)
    outcome, case = auction.outcome, auction.charter.case
    assert (outcome["status"], outcome["prices"]) == ("closed", {"supply": paid})
    assert outcome["awards"] == [
        {"bidder": "b", "product": "supply", "quantity": 10, "price": paid}
    ]
    assert reason in auction.format.summarise(case, outcome, dict.fromkeys("abcd", "")).reason
    assert auction.format.measure(case, outcome)["cost"] == pytest.approx(10 * 24 * 59 * paid)


def test_a_tie_is_drawn_fairly_from_the_seed():
    def winner(seed):
        outcome = play(opened(seed, payment="second"), a=60, b=60, c=60, d=61).outcome
        assert outcome["prices"] == {"supply": 60}
        return outcome["awards"][0]["bidder"]

    wins = Counter(map(winner, range(300)))
    assert wins.keys() == {"a", "b", "c"} and min(wins.values()) > 70  # 100 +- 8 each


@settings(max_examples=60)
@given(
    st.dictionaries(st.sampled_from("abcd"), st.integers(1, 4), min_size=1),
    st.integers(1, 4),
    st.integers(0, 99),
)
def test_arrival_changes_nothing_and_at_second_price_no_lie_pays(bids, cost, seed):
    def outcome(bids):
        return play(opened(seed, payment="second", reserve_price=4), **bids).outcome

    def profit(bids):
        return sum(won["price"] - cost for won in outcome(bids)["awards"] if won["bidder"] == "a")

    assert outcome(bids) == outcome(dict(reversed(bids.items())))
    assert profit(bids | {"a": cost}) >= profit(bids)


def test_silence_raises_the_reserve_until_the_rounds_run_out():
    auction = play(play(opened(**REPEATS)), a=None)
    assert auction.rules.call("a") == {
        "payment": "first",
        "reserve_price": 60.3,
        "failed_reserves": [60.1, 60.2],
        "quantity": 10,
    }
    assert auction.rules.public_terms() == {"payment": "first", "may_repeat": True}
    assert play(auction).outcome == {"status": "no_bids", "prices": {}, "awards": [], "bids": []}
    measures = auction.format.measure(auction.charter.case, auction.outcome)
    assert (measures["demand_unmet"], measures["cost"], measures["mean_price"]) == (10, 0, None)
    assert play(opened()).outcome["status"] == "no_bids"


@pytest.mark.parametrize(
    ("offer", "code"),
    [
        ({"price": 69.01}, "over_reserve"),
        ({"prize": 60}, "bad_price"),
        *(
            ({"price": price}, "bad_price")
            for price in (60.001, 60.000001, -0.01, "60", True, [60], float("nan"), 1e300, 10**400)
        ),
    ],
)
def test_a_refusal_leaves_the_standing_bid(offer, code):
    auction = opened(reserve_price=69)
    auction.bid("a", 1, {"price": 65}, seq=1)
    with pytest.raises(Refusal) as refusal:
        auction.bid("a", 1, offer, seq=2)
    assert refusal.value.code == code
    assert play(auction).outcome["prices"] == {"supply": 65}


def test_an_early_end_never_opens_the_bids():
    auction = opened()
    auction.bid("a", 1, {"price": 65}, seq=1)
    with pytest.raises(Refusal):
        auction.act(End(award=True))
    auction.act(End(award=False))
    assert auction.outcome == {"status": "cancelled", "prices": {}, "awards": [], "bids": []}


def test_buyers_share_the_contract():
    buyers = [{"name": "City", "demand": {"supply": 2}}, {"name": "Town", "demand": {"supply": 1}}]
    contracts = play(opened(buyers=buyers), c=61).outcome["contracts"]
    assert [(c["buyer"], c["quantity"]) for c in contracts] == [("City", 6.667), ("Town", 3.333)]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"payment": "third"}, "rules.payment: must be 'first' or 'second'"),
        ({"reserve_price": -1}, "rules.reserve_price: must be greater than or equal to 0"),
        ({"reserve_price": 60.001}, "multiple of 0.01"),
        ({"reserve_price": 60, "max_rounds": 2}, "needs both reserve_price and reserve_step"),
        (REPEATS | {"reserve_step": 1e9}, "over the limit"),
        (REPEATS | {"max_rounds": 101}, "less than or equal to 100"),
        ({"products": [CONTRACT, CONTRACT | {"name": "more"}]}, "one product, not 2"),
        ({"products": [CONTRACT | {"demand": -5}]}, r"products\[1\].demand"),
        ({"buyers": [{"name": "City", "demand": {"suply": 1}}]}, "did you mean 'supply'"),
    ],
)
def test_bad_settings_are_named(fields, message):
    with pytest.raises(InputError, match=message):
        opened(**fields)
