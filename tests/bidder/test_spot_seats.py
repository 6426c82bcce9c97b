"""A desk's safeguards and a user's function in the spot market."""

import pytest

from bidder.formats import FORMATS
from bidder.formats.base import Unreadable
from bidder.safeguards import Safeguards

SPOT = FORMATS["spot"]


def step(price, quantity):
    return {"h": {"price": price, "quantity": quantity}}


def test_safeguards_never_raise_a_price_that_has_fallen():
    call = {
        "prices": {"h": 30},
        "opening_price": 80,
        "previous": {"a": step(31, 9), "b": step(29, 9)},
    }
    offer = {
        "units": {"a": step(29.5, 70), "b": step(29, 50), "c": step(40, 60)},
        "loads": {"c": 10},
    }
    allowed = SPOT.restrain(offer, call, Safeguards(lowest_price=30, most_lots=100))
    assert allowed == offer | {"units": {"a": step(30, 70), "b": step(29, 0), "c": step(40, 40)}}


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
