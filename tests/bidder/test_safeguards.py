import asyncio
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from bidder.formats.clock.format import Clock
from bidder.safeguards import Safeguards
from bidder.strategies import load_strategy
from scenarios.errors import InputError
from tests.auctioneer.hall import now
from tests.bidder.test_station import AUCTION, CALL, STEADY, Bench
from tests.cases import write_script
from tests.virtual_time import in_virtual_time

OPEN_CALL = {**CALL, "open": ["A"], "restricted": {"A": 0}, "previous": {"A": 60}}


def guard(bench, **safeguards):
    object.__setattr__(bench.strategies[0].origin, "safeguards", Safeguards(**safeguards))


def call(peer, number=1, seconds_left=60):
    peer.say(type="round", round=number, seconds_left=seconds_left, must_bid=True, call=OPEN_CALL)


def by_product(values):
    return st.fixed_dictionaries(dict.fromkeys("ABC", values))


LOTS, PRICES = st.integers(0, 30), st.integers(50, 60).map(float)


@given(
    by_product(LOTS),
    by_product(LOTS),
    by_product(PRICES),
    st.none() | PRICES | by_product(PRICES),
    st.none() | LOTS | by_product(LOTS),
)
def test_limits_hold_and_cut_no_more_than_they_must(restricted, added, prices, lowest, most):
    wanted = {name: restricted[name] + added[name] for name in "ABC"}
    called = {**CALL, "prices": prices, "restricted": restricted}
    safeguards = Safeguards(lowest_price=lowest, most_lots=most)
    lots = Clock().restrain({"quantities": wanted}, called, safeguards)["quantities"]

    def allowed(offer):
        raised = [name for name in "ABC" if offer[name] > restricted[name]]
        return all(
            prices[name] >= (lowest[name] if isinstance(lowest, dict) else lowest or 0)
            and (
                most is None
                or (
                    offer[name] <= most[name]
                    if isinstance(most, dict)
                    else sum(offer.values()) <= most
                )
            )
            for name in raised
        )

    assert allowed(lots)
    for name in "ABC":
        assert restricted[name] <= lots[name] <= wanted[name]
        assert lots[name] == wanted[name] or not allowed({**lots, name: lots[name] + 1})


def test_a_limit_on_a_misspelt_product_is_refused(tmp_path):
    path = write_script(tmp_path, "north", STEADY)
    path.write_text(path.read_text() + "[safeguards]\nlowest_price = { a = 5 }\n")
    with pytest.raises(InputError, match=r"safeguards\.lowest_price: 'a' is not on sale; did you"):
        load_strategy(path, {}).prepare("clock", [{"name": "A"}])


@pytest.mark.parametrize(
    ("safeguards", "lots"),
    [
        ({}, 0),
        ({"fallback": "repeat"}, 60),
        ({"fallback": "repeat", "most_lots": 20}, 20),
        ({"fallback": "repeat", "lowest_price": 9.01}, 0),
    ],
)
@in_virtual_time
async def test_a_failure_sends_the_chosen_fallback_within_the_limits(
    tmp_path, caplog, safeguards, lots
):
    async with Bench(tmp_path, north="def bid(call): 1 / 0") as bench:
        guard(bench, **safeguards)
        call(peer := await bench.welcome())
        assert (await peer.hear("bid"))["offer"] == {"quantities": {"A": lots}}
        assert caplog.records[-1].levelname == "ERROR" and "falls back" in caplog.text


@pytest.mark.parametrize(
    ("safeguards", "missed_bid", "lots"),
    [
        ({"fallback": "withdraw"}, "repeat", 0),
        ({"most_lots": 7}, "repeat", 7),
        ({"most_lots": 7}, "withdraw", None),
        ({"most_lots": 60}, "repeat", None),
    ],
)
@in_virtual_time
async def test_a_slow_strategy_is_covered_before_the_deadline_and_then_has_its_say(
    tmp_path, monkeypatch, safeguards, missed_bid, lots
):
    monkeypatch.setitem(AUCTION, "terms", {"missed_bid": missed_bid})
    async with Bench(tmp_path, north="def bid(call): return {'A': 3}") as bench:
        guard(bench, fallback_seconds=2, **safeguards)
        peer = await bench.welcome()
        await asyncio.sleep(1)
        asyncio.get_running_loop().job_seconds = lambda: 3.5
        call(peer, seconds_left=4.5)
        if lots is not None:
            assert (await peer.hear("bid"))["offer"] == {"quantities": {"A": lots}}
            assert now() == approx(1 + 4.5 - 2, abs=0.01)
        assert (await peer.hear("bid"))["offer"] == {"quantities": {"A": 3}}


async def test_a_stuck_strategy_is_covered_in_every_round_but_not_during_a_pause(tmp_path, caplog):
    never = threading.Event()
    async with asyncio.timeout(30), Bench(tmp_path, north=STEADY) as bench:
        guard(bench, fallback="repeat")
        bench.strategies[0].offer = lambda *_: never.wait()
        call(peer := await bench.welcome(), seconds_left=None)
        peer.say(type="ping")
        await peer.hear("pong")
        assert "falls back" not in caplog.text
        for number in (1, 2):
            call(peer, number, seconds_left=0.1)
            assert (await peer.hear("bid"))["round"] == number
    never.set()


@in_virtual_time
async def test_a_standing_bid_past_the_limits_is_cut_even_if_the_strategy_fails(tmp_path):
    async with Bench(tmp_path, north="def bid(call): 1 / 0") as bench:
        guard(bench, most_lots=5)
        peer = await bench.welcome()
        standing = {"standing": {"quantities": {"A": 50}}, "seq": 1}
        peer.say(type="round", round=1, seconds_left=9, must_bid=True, call=OPEN_CALL, **standing)
        assert (await peer.hear("bid"))["offer"] == {"quantities": {"A": 5}}


@in_virtual_time
async def test_missed_rounds_are_reported_also_the_last_and_those_never_heard_of(tmp_path, caplog):
    async with Bench(tmp_path, north=STEADY) as bench:
        peer = await bench.welcome()
        history = [{"round": 1, "source": "sent"}, {"round": 2, "source": "default"}]
        for _ in range(2):
            peer.say(type="welcome", version=1, bidder="north", auction=AUCTION, history=history)
        call(peer, 3)
        await peer.hear("bid")
        peer.say(type="closed", status="closed", prices={}, awards=[])
        await bench.station
    assert caplog.messages == [
        "north: while we were away, no bid of ours came in round 2.",
        "north: round 3 closed with no bid of ours confirmed.",
    ]
