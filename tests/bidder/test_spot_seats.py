"""A desk's safeguards and a user's function in the spot market."""

from dataclasses import replace

import pytest

from bidder.formats import FORMATS
from bidder.formats.base import Unreadable
from bidder.safeguards import Safeguards
from tests.spot_cases import DAY, case_of, firm_of, output_of, three_firms, unit
from wattclock import offline

SPOT = FORMATS["spot"]


def step(price, quantity):
    return {"h": {"price": price, "quantity": quantity}}


def test_safeguards_never_raise_a_price_that_has_fallen():
    call = {
        "prices": {"h": 30},
        "opening_price": 80,
        "accepted": {},
        "previous": {"a": step(31, 9), "b": step(29, 9)},
    }
    offer = {
        "units": {"a": step(29.5, 70), "b": step(29, 50), "c": step(40, 60)},
        "loads": {"c": 10},
    }
    allowed = SPOT.restrain(offer, call, Safeguards(lowest_price=30, most_lots=100))
    assert allowed == offer | {"units": {"a": step(30, 70), "b": step(29, 0), "c": step(40, 40)}}


def guarded(units, **limits):
    firms = three_firms() | {"A": {"units": units, "slope": 0.02}}
    strategies = [firm_of(firm, seat) for seat, firm in firms.items()]
    strategies[0].origin = replace(strategies[0].origin, safeguards=Safeguards(**limits))
    return offline.play(case_of(DAY, firms, decrement=1), strategies).outcome


PUMP = {"name": "pump", "capacity": 100, "pump": 100, "reservoir": 400}


def test_a_lowest_price_does_not_make_a_pump_buy_more_than_it_can_store():
    bought = [-min(mw, 0) for mw in output_of(guarded([PUMP], lowest_price=45), "A")]
    assert 0.7 * sum(mw * p["hours"] for mw, p in zip(bought, DAY, strict=True)) <= 400.01


def test_a_cap_holds_with_a_pump_and_with_units_that_swap():
    units = [unit("base", 500, 10, minimum=100), unit("mid", 400, 20), PUMP]
    assert max(output_of(guarded(units, most_lots=300), "A")) == pytest.approx(300, abs=1e-3)


def test_an_offer_is_told_by_unit_and_product():
    offer = {"units": {"coal": step(29.5, 70), "gas": {}}, "books": {"units": {}}}
    assert SPOT.in_short(offer) == "coal 70 at 29.5 in h"


@pytest.mark.parametrize("name", ["coal", "units"])
def test_a_function_may_return_its_steps_bare_or_as_a_whole_offer(name):
    interpreter, units = SPOT.interpreter("A", [{"name": "h"}]), {name: step(20, 100 / 3)}
    expected = {"units": {name: step(20, 33.333)}}
    assert interpreter.offer(units) == interpreter.offer({"units": units}) == expected


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (None, "return a step for each unit and product"),
        ({"coal": {"h": (20, 100)}}, "return a step"),
        ({"coal": {"H": {"price": 1, "quantity": 1}}}, "did you mean 'h'"),
        ({"coal": step(20, -1)}, "bad_quantity"),
        ({"units": {}, "load": {}}, "did you mean 'loads'"),
        ({"units": {}, "books": {"units": {"coal": {"costs": 1}}}}, "did you mean 'cost'"),
        ({"units": {}, "books": {"units": {}, "contract": {}}}, "did you mean 'contracts'"),
    ],
)
def test_what_is_no_offer_is_explained(answer, message):
    with pytest.raises(Unreadable, match=message):
        SPOT.interpreter("A", [{"name": "h"}]).offer(answer)
