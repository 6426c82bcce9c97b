"""The robot, users' functions, safeguards and the prompt, in a sealed-bid auction."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from bidder.formats import FORMATS
from bidder.formats.base import Unreadable
from bidder.safeguards import Safeguards
from scenarios.errors import InputError
from tests.sealed_cases import CONTRACT, HOURS, call, sealed_bidder

SEALED = FORMATS["sealed"]


@pytest.mark.parametrize(
    ("settings", "price", "margin"),
    [
        ("price = 65", 65, None),
        ("price = 65.01", None, None),
        ("price = 62\ncost = 50", 62, 10),
        ("cost = 50\nmarkup = 2.5", 52.5, 10),
        ("cost = 50.15\nmarkup_share = 0.1", 55.17, 9.85),  # 55.165, up
    ],
)
def test_the_robot_bids_its_price_within_the_reserve(tmp_path, settings, price, margin):
    robot = sealed_bidder(tmp_path, f'kind = "mark-up"\n{settings}')
    assert robot.offer(1, call(reserve=65)) == {"price": price}
    worth = robot.worth([{"quantity": 10, "price": 60}])
    assert worth == (margin and pytest.approx(10 * HOURS * margin))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("markup = 1", "needs a price"),
        ("price = 1\nmarkup = 1", "as it is"),
        ("cost = -1", "-1.00"),
    ],
)
def test_a_robot_with_no_one_price_is_refused(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        sealed_bidder(tmp_path, f'kind = "mark-up"\n{settings}')


@pytest.mark.parametrize(
    ("limits", "price"),
    [
        ({"lowest_price": 59, "most_lots": 10}, 60),
        ({"lowest_price": 61.231}, 61.24),
        ({"lowest_price": {"supply": 65}}, 65),
        ({"lowest_price": 65.01}, None),
        ({"most_lots": 9}, None),
        ({"most_lots": {"supply": 0}}, None),
    ],
)
def test_safeguards_raise_a_bid_or_withhold_it(limits, price):
    safeguards, called = Safeguards(**limits), call(reserve=65)
    assert SEALED.restrain({"price": 60}, called, safeguards) == {"price": price}
    assert SEALED.restrain({"price": None}, called, safeguards) == {"price": None}


def test_a_function_may_answer_with_any_kind_of_number():
    interpreter = SEALED.interpreter("a", [CONTRACT])
    for answer in (61.3, np.float32(61.3), Decimal("61.3"), Fraction(613, 10), {"price": 61.3}):
        offer = interpreter.offer(answer)
        assert offer == {"price": 61.3} and type(offer["price"]) is float
    assert interpreter.offer(None) == interpreter.offer({"price": None}) == {"price": None}
    for answer in ("61", True, float("nan"), -1, 10**400, {"supply": 61}, [61], Decimal("sNaN")):
        with pytest.raises(Unreadable, match="bad_price"):
            interpreter.offer(answer)
