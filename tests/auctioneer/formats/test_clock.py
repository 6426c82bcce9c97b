import json
import math
import random
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from auctioneer.formats.apportion import apportion
from auctioneer.formats.base import Refusal
from auctioneer.formats.clock.rules import Clock
from protocol.clock import Call
from tests.cases import clock_case

EXAMPLES = json.loads(Path(__file__).with_name("clock_examples.json").read_text())


def close(clock, case, bids):
    offers = {
        seat.name: {"quantities": bids[seat.name]}
        if seat.name in bids
        else clock.unsent_offer(seat.name)[0]
        for seat in case.seats
    }
    return clock.close_round({seat: clock.check(seat, offer) for seat, offer in offers.items()}, 1)


def refusal_code(clock, seat, offer):
    with pytest.raises(Refusal) as refusal:
        clock.check(seat, offer)
    return refusal.value.code


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["name"])
def test_worked_example(example):
    case = clock_case(example["products"], example["seats"], **example["rules"])
    clock = Clock(case, 0)
    for played in example["rounds"]:
        assert clock.outcome is None
        assert clock.public_call() == {"prices": played["prices"], "open": played["open"]}
        for bad in played.get("refused", []):
            assert refusal_code(clock, bad["bidder"], bad) == bad["code"]
        tally = close(clock, case, played["bids"])
        assert {row["product"]: row["supply"] for row in tally} == played["supply"]
        assert {row["product"]: row["demand_after"] for row in tally} == played["demand_after"]
    result = example["result"]
    priced = [{**award, "price": result["prices"][award["product"]]} for award in result["awards"]]
    assert clock.outcome == {**result, "awards": priced}


@pytest.mark.parametrize(
    ("offer", "code"),
    [
        ({"quantities": {"A": -1, "Z": 1}}, "unknown_product"),
        ({"quantities": {b"A": 1}}, "unknown_product"),
        ({"quantities": {"A": 1000.5}}, "bad_quantity"),
        *(({"quantities": {"A": bad}}, "bad_quantity") for bad in (True, "5", None, [1], math.nan)),
        ({"quantities": {"A": math.inf}}, "bad_quantity"),
        ({"quantities": {"A": 1e300}}, "over_eligibility"),
        ({"A": 5}, "bad_offer"),
        ({"quantities": [5]}, "bad_offer"),
    ],
)
def test_the_first_code_that_applies(offer, code):
    assert refusal_code(Clock(clock_case(), 0), "north", offer) == code


def test_a_whole_float_is_a_whole_number():
    lots = Clock(clock_case(), 0).check("north", {"quantities": {"A": 5.0}, "note": "ignored"}).lots
    assert repr(lots) == "{'A': 5}"


def test_the_call_of_a_seat_with_free_and_restricted_lots():
    example = EXAMPLES[0]
    case = clock_case(example["products"], example["seats"], **example["rules"])
    clock = Clock(case, 0)
    close(clock, case, {"north": {"A": 90}, "south": {"B": 20}, "east": {"A": 20, "B": 25}})
    call = clock.call("east")
    assert call == Call(**call).model_dump(exclude_unset=True)
    assert call == {
        "prices": {"A": 99.0, "B": 100.0},
        "open": ["A"],
        "restricted": {"A": 0, "B": 25},
        "previous": {"A": 20, "B": 25},
        "eligibility": 45,
    }
    assert (clock.must_bid("east"), clock.must_bid("south")) == (True, False)
    assert (clock.unsent_offer("east")[1], clock.unsent_offer("south")[1]) == ("default", "carried")


def test_a_thousand_small_decrements_do_not_drift():
    case = clock_case(decrement={"kind": "fixed", "amount": 0.07})
    clock = Clock(case, 0)
    for _ in range(1000):
        close(clock, case, {"north": {"A": 60}, "south": {"A": 50}})
    assert clock.public_call()["prices"] == {"A": 30.0}


def test_the_demand_cut_is_exact_where_floats_are_not():
    assert math.floor(50 * (1 - 0.34)) == 32
    case = clock_case(demand_cut=0.34)
    assert close(Clock(case, 0), case, {"south": {"A": 50}})[0]["demand_after"] == 33


def test_contracts_split_an_award_to_a_thousandth():
    product = {"name": "A", "demand": 77, "start_price": 90, "reserve_price": 90}
    buyers = [{"name": name, "demand": {"A": 0.1}} for name in "xyz"]
    case = clock_case([product], buyers=[*buyers, {"name": "idle", "demand": {}}])
    clock = Clock(case, 0)
    close(clock, case, {"north": {"A": 10}})
    parts = [(contract["buyer"], contract["quantity"]) for contract in clock.outcome["contracts"]]
    assert parts == [("x", 3.334), ("y", 3.333), ("z", 3.333)]


@given(st.integers(0, 10**9), st.lists(st.integers(0, 10**6), min_size=1).filter(any))
def test_parts_add_up_and_stay_within_one_of_their_share(total, weights):
    parts = apportion(total, weights)
    assert sum(parts) == total
    for part, weight in zip(parts, weights, strict=True):
        assert abs(part * sum(weights) - total * weight) < sum(weights)


@given(st.integers())
def test_any_valid_bidding_ends_within_the_reserves(seed):
    draw = random.Random(seed)
    products = [
        {
            "name": name,
            "demand": draw.randint(0, 40),
            "start_price": draw.randint(20, 60),
            "reserve_price": draw.randint(0, 6000) / 100,
        }
        for name in "ABC"[: draw.randint(1, 3)]
    ]
    case = clock_case(
        products,
        [{"name": f"s{number}", "eligibility": draw.randint(0, 50)} for number in range(4)],
        [{"name": b, "demand": {p["name"]: draw.randint(1, 9) for p in products}} for b in "xy"],
        decrement={"kind": "proportional", "gain": 3, "min": 1, "max": 7},
        closing=draw.choice(["total", "each-product"]),
        surplus=draw.choice(["commit", "ration"]),
        missed_bid=draw.choice(["withdraw", "repeat"]),
        price_floor=draw.randint(0, 20),
    )
    clock = Clock(case, 0)
    for _ in range(3 * 60 + 1):  # in each round, some price falls by 1 or reaches the floor
        before, bids = clock.public_call()["prices"], {}
        for seat in draw.sample(case.seats, draw.choice([3, 4, 4, 4])):
            call = Call(**clock.call(seat.name))
            bids[seat.name] = dict(call.restricted)
            bids[seat.name][draw.choice(list(before))] += max(
                0, call.free_lots - draw.randint(0, 2)
            )
        tally = close(clock, case, bids)
        assert all(clock.public_call()["prices"][name] <= before[name] for name in before)
        if clock.outcome:
            break
    for product, row in zip(case.products, tally, strict=True):
        awards = [a for a in clock.outcome["awards"] if a["product"] == product.name]
        bought = sum(award["quantity"] for award in awards)
        assert all(case.rules.price_floor <= a["price"] <= product.reserve_price for a in awards)
        assert bought <= row["supply"]
        if case.rules.surplus == "ration" or case.rules.closing == "each-product":
            assert bought <= product.demand
        contracts = [c for c in clock.outcome["contracts"] if c["product"] == product.name]
        assert sum(Decimal(str(contract["quantity"])) for contract in contracts) == bought


def test_with_no_demand_cut_demand_still_falls_below_supply():
    products = [{"name": "A", "demand": 100, "start_price": 100, "reserve_price": 90}]
    case = clock_case(products, [{"name": "north", "eligibility": 60}], demand_cut=0)
    clock = Clock(case, 0)
    assert close(clock, case, {"north": {"A": 60}})[0]["demand_after"] == 59
    assert clock.outcome is None
