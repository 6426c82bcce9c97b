"""Safeguards, users' functions and the prompt, in a day-ahead auction."""

import itertools

import numpy as np
import pytest

import wattclock
from bidder.formats import FORMATS
from bidder.formats.base import Unreadable
from bidder.safeguards import Safeguards
from protocol.messages import AuctionInfo, Welcome
from tests.day_ahead import steps

FORMAT = FORMATS["day-ahead"]
PRODUCTS = [{"name": name, "demand": 9.0} for name in "ABC"]
CALL = {"demand": {"A": 9, "B": 9, "C": steps((50, 3))}, "price_rule": "last-accepted"}


def test_safeguards_raise_prices_and_cut_the_dearest_steps():
    offer = {"steps": {"A": steps((60, 5), (0, 0.1), (40, 0.7)), "B": steps((0, 1))}}
    limits = Safeguards(lowest_price={"A": 45}, most_lots=1)
    allowed = FORMAT.restrain(offer, CALL, limits)
    assert allowed == {"steps": {"A": steps((60, 0.2), (45, 0.1), (45, 0.7)), "B": steps((0, 1))}}
    assert FORMAT.restrain(allowed, CALL, limits) == allowed


def test_a_long_offer_is_told_on_a_line():
    assert (
        FORMATS["day-ahead"].in_short({"steps": {"A": steps((5, 1)), "B": []}})
        == "A = (price = 5, quantity = 1), B = none"
    )
    told = FORMATS["day-ahead"].in_short(
        {"steps": {f"hour-{n}": steps((5, 1)) * 200 for n in range(96)}}
    )
    assert len(told) < 3000 and told.endswith("and 197 more and 72 more")


def test_a_function_sees_a_typed_call_and_answers_in_any_of_three_shapes():
    interpreter, one = FORMAT.interpreter("north", PRODUCTS), steps((5.0, 2.0))
    call = interpreter.call(1, CALL)
    assert isinstance(call, wattclock.DayAheadCall)
    assert (call.seat, call.demand["A"], call.demand["C"][0].price) == ("north", 9, 50)
    assert interpreter.offer({"steps": {"A": one}}) == {"steps": {"A": one}}
    assert repr(interpreter.offer({"A": steps((np.int64(5), np.float32(2)))})["steps"]) == repr(
        {"A": one}
    )
    assert interpreter.offer(iter(one)) == {"steps": dict.fromkeys("ABC", one)}


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (None, "return a list of steps"),
        ([(50, 40)], "return a list of steps"),
        ({"a": []}, "unknown_product.*did you mean 'A'"),
        (steps((np.nan, 1)), "bad_price"),
        (steps((1, -1)), "bad_quantity"),
        (itertools.cycle(steps((1, 1))), "too_large"),
    ],
)
def test_what_a_function_may_not_answer(answer, words):
    with pytest.raises(Unreadable, match=words):
        FORMAT.interpreter("north", PRODUCTS).offer(answer)


async def test_the_prompt_takes_steps_and_questions_doubtful_numbers():
    auction = AuctionInfo(id="", name="", format="day-ahead", currency="$", products=PRODUCTS)
    guide = FORMAT.guide(Welcome(version=1, bidder="north", auction=auction, history=[]))
    typed, heard = iter(["1,000 at 5", "40 50", "40 at -5; 2,5 at 5.369", "7 at 1 all"]), []

    async def ask(label, default, read):
        heard.append(default)
        while True:
            try:
                return read(next(typed))
            except ValueError as error:
                heard.append(str(error)[:20])

    offer = await guide.interview(CALL, None, ask)
    rest = steps((1, 7))
    assert offer == {"steps": {"A": steps((-5, 40), (5.369, 2.5)), "B": rest, "C": rest}}
    assert heard == [
        "none",
        "1,000 could have dec",
        "'40 50' is not a qua",
        "40 at -5; 2.5 at 5.369",
    ]
    assert guide.outlook(CALL, {"steps": {}})[1] and not guide.outlook(CALL, offer)[1]
