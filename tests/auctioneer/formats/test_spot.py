"""The spot market's rules, with offers written by hand."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auctioneer.formats import FORMATS, start_rules
from auctioneer.formats.base import Refusal
from protocol.messages import parse_as
from protocol.spot import Call
from scenarios.errors import InputError
from tests.spot_cases import case_of


def market(seats="AB", demand=300, slope=None, **rules):
    product = {"name": "h", "hours": 2, "demand": demand} | ({"slope": slope} if slope else {})
    return start_rules(case_of([product], seats, **rules), 0)


def offer(price, quantity, unit="u", **more):
    return {"units": {unit: {"h": {"price": price, "quantity": quantity}}}, **more}


def close(rules, seats="AB", **offers):
    """A seat with no offer misses the round."""
    stood = {seat: offers.get(seat) or rules.unsent_offer(seat)[0] for seat in seats}
    [row] = rules.close_round({seat: rules.check(seat, one) for seat, one in stood.items()}, 0)
    return row


def sold(rules, seats="AB"):
    return [rules.call(seat)["accepted"].get("u", {}).get("h", 0) for seat in seats]


@pytest.mark.parametrize(
    ("demand", "accepted"), [(300, [100, 50, 150, 0]), (500, [100, 100, 300, 0])]
)
def test_merit_order_shares_a_tie_and_pays_the_last_accepted_price(demand, accepted):
    rules = market("ABCD", demand)
    offers = dict(zip("ABCD", map(offer, (10, 20, 20, 30), (100, 100, 300, 100)), strict=True))
    assert close(rules, "ABCD", **offers)["price"] == 20
    assert sold(rules, "ABCD") == accepted


def test_a_call_tells_a_seat_its_own_offers_alone():
    rules = market()
    close(rules, A=offer(41.25, 400), B=offer(17.75, 123.456, "secret", books={"units": {}}))
    call = rules.call("A")
    assert parse_as(Call, call).prices == {"h": 41.25}
    assert call["previous"] == offer(41.25, 400)["units"]
    assert call["accepted"] == {"u": {"h": 176.544}}
    assert not any(text in json.dumps(call) for text in ("secret", "17.75", "123.456"))


@pytest.mark.parametrize(
    ("bad", "code"),
    [
        (offer(50.001, 1), "price_raised"),
        (offer(80.5, 1, "new"), "price_raised"),
        (offer("50", 1), "bad_price"),
        (offer(float("nan"), 1), "bad_price"),
        (offer(True, 1), "bad_price"),
        (offer(50, -1), "bad_quantity"),
        (offer(50, 1.0005), "bad_quantity"),
        (offer(50, float("inf")), "bad_quantity"),
        (offer(50, 1, loads={"u": -1}), "bad_quantity"),
        ({"units": {"u": {"noon": {"price": 1, "quantity": 1}}}}, "unknown_product"),
        ({"steps": {}}, "bad_offer"),
        ({"units": {"u": {"h": [50, 1]}}}, "bad_offer"),
        (offer(50, 1, "a\nb"), "bad_offer"),
        (offer(50, 1, books={"units": {"u": {"cost": "x"}}}), "bad_offer"),
        (offer(50, 1, books=[]), "bad_offer"),
        ({"units": {str(n): {} for n in range(1000)}}, "too_large"),
    ],
)
def test_refusals(bad, code):
    rules = market()
    close(rules, A=offer(50, 100))
    close(rules, A={"units": {}})  # leaving a step out does not free its price
    rules.check("A", offer(50, 0.1 + 0.2))
    with pytest.raises(Refusal) as refusal:
        rules.check("A", bad)
    assert refusal.value.code == code


def test_withdrawn_mw_stay_on_offer_last_among_equals_until_they_are_replaced():
    rules = market()
    close(rules, A=offer(20, 200), B=offer(30, 100))
    row = close(rules, A=offer(20, 50), B=offer(30, 300))
    assert (row["forced"], sold(rules)) == (150, [200, 100])
    row = close(rules, B=offer(20, 220))
    assert (row["price"], row["forced"], sold(rules)) == (20, 30, [80, 220])
    assert rules.call("A")["forced"] == {"u": {"h": 30}}
    close(rules)
    assert rules.outcome["status"] == "closed"
    assert [unit["forced_energy"] for unit in rules.outcome["units"]] == [60, 0]


def test_it_goes_on_while_offers_change_though_the_price_does_not():
    rules = market()
    for quantity in (100, 110, 120):
        assert close(rules, A=offer(19, quantity), B=offer(20, 300))["price"] == 20
        assert not rules.outcome
    close(rules)
    assert [(a["bidder"], a["quantity"]) for a in rules.outcome["awards"]] == [
        ("A", 120),
        ("B", 180),
    ]


@pytest.mark.parametrize(
    ("quantities", "status"), [((400, 500, 400, 500), "cycle"), (range(400, 405), "round_limit")]
)
def test_a_market_that_does_not_settle_says_so(quantities, status):
    rules = market(max_rounds=5 if status == "round_limit" else 99)
    for quantity in quantities:
        assert not rules.outcome
        close(rules, A=offer(20, quantity))
    assert rules.outcome["status"] == status
    summary = FORMATS["spot"].summarise(rules._case, rules.outcome, {"A": "A", "B": "B"})
    assert "did not converge" in summary.reason


def test_a_provisional_offer_gets_final_rounds():
    rules = market()
    for final in (False, True):
        close(rules, A=offer(20, 400, provisional=True))
        assert (rules.outcome, rules.public_call()["final"]) == (None, final)
    close(rules)  # a seat cannot hold the market open with it
    assert rules.outcome["status"] == "closed"


@pytest.mark.parametrize(
    ("price", "quantity", "cleared"),
    [(80, 9000, (60, 0)), (50, 9000, (50, 500)), (20, 100, (20, 100))],
)
def test_demand_answers_price(price, quantity, cleared):
    row = close(market(demand=3000, slope=0.02), A=offer(price, quantity))
    assert (row["price"], row["volume"], row["shortage"]) == (*cleared, 0)


def test_a_shortage_is_reported_and_an_empty_market_closes():
    assert close(market(), A=offer(20, 100))["shortage"] == 200
    rules = market()
    for _ in range(2):
        close(rules)
    assert (rules.outcome["awards"], rules.outcome["shortages"]) == ([], {"h": 300})


def test_the_books_count_starts_and_name_output_below_the_minimum():
    products = [{"name": n, "hours": 2, "demand": 100} for n in "abcd"]
    rules = start_rules(case_of(products, "A"), 0)
    steps = {"rigid": (60, 0, 30, 0), "idler": (40, 0, 70, 0), "filler": (0, 100, 0, 100)}
    costs = {"cost": 10, "no_load_cost": 5, "start_cost": 100}
    bid = {
        "units": {
            name: {p: {"price": 20, "quantity": q} for p, q in zip("abcd", own, strict=True)}
            for name, own in steps.items()
        },
        "books": {"units": {"rigid": costs | {"minimum": 50, "starts_on": True}, "idler": costs}},
    }
    rules.close_round({"A": rules.check("A", bid)}, 1)
    rules.stop(award=True)
    units = {unit["unit"]: unit for unit in rules.outcome["units"]}
    assert (units["rigid"]["cost"], units["rigid"]["below_minimum"]) == (1800 + 20 + 100, ["c"])
    assert units["idler"]["cost"] == 2200 + 30 + 100  # it idles through b
    assert units["filler"]["cost"] is rules.outcome["firms"][0]["cost"] is None


MOVES = st.tuples(st.integers(0, 2), st.integers(0, 250_000), st.sampled_from([0, 40]))


@settings(max_examples=40)
@given(st.lists(st.tuples(MOVES, MOVES, MOVES), min_size=1, max_size=6))
def test_every_round_balances_and_forces_no_more_than_was_sold(rounds):
    rules, prices, before = market("ABC"), dict.fromkeys("ABC", 50), [0, 0, 0]
    for moves in rounds:
        offers = {}
        for seat, (cut, kw, load) in zip("ABC", moves, strict=True):
            prices[seat] -= cut
            offers[seat] = offer(prices[seat], kw / 1000, loads={"u": load})
        row, now = close(rules, "ABC", **offers), sold(rules, "ABC")
        on_offer = [max(kw / 1000, held) for (_, kw, _), held in zip(moves, before, strict=True)]
        wanted = 300 + sum(load for *_, load in moves)
        assert sum(now) == pytest.approx(min(wanted, sum(on_offer)), abs=1e-9)
        assert row["shortage"] == pytest.approx(wanted - sum(now), abs=1e-9)
        for seat, (_, kw, _), mw, most in zip("ABC", moves, now, on_offer, strict=True):
            assert kw / 1000 * (prices[seat] < row["price"]) <= mw <= most
        before = now
        if rules.outcome:
            return


def test_a_period_may_not_have_a_products_name():
    with pytest.raises(InputError, match=r"products\[1\].period"):
        case_of([{"name": "h", "demand": 1, "period": "h"}], "A")
