import asyncio
import json
import math

import pytest
from pytest import approx

from protocol import limits
from tests.auctioneer.hall import Hall, now
from tests.virtual_time import in_virtual_time

HELLO = {"type": "hello", "version": 1, "bidder": "north", "token": "token of north"}


@pytest.mark.parametrize(
    ("first", "code"),
    [
        ({**HELLO, "token": "token of south"}, "bad_token"),
        ({**HELLO, "token": "ção"}, "bad_token"),
        ({**HELLO, "bidder": "nobody", "token": "?" * 34}, "bad_token"),
        ({"type": "hello", "version": 2, "who": "north"}, "unsupported_version"),
        ({**HELLO, "version": True}, "bad_message"),
        ({**HELLO, "token": 5}, "bad_message"),
        ({"type": "bid", "round": 1, "offer": {}}, "bad_message"),
        ({"type": "novelty"}, "bad_message"),
        ({"type": ["hello"]}, "bad_message"),
        (None, "timeout"),
    ],
)
@in_virtual_time
async def test_a_stranger_gets_its_error_and_is_hung_up_on(first, code):
    async with Hall() as hall:
        peer = hall.connect()
        if first:
            peer.say(**first)
        assert (await peer.hear("error"))["code"] == code
        await peer.hear("hung up")
        assert now() == approx(0 if first else limits.HELLO_SECONDS)


@in_virtual_time
async def test_unknown_fields_and_types_are_ignored():
    async with Hall() as hall:
        peer = hall.connect()
        peer.say(**HELLO, mood="bright")
        await peer.hear("welcome")
        peer.say(type="novelty")
        peer.say(type="ping", mood="bright")
        assert await peer.hear("pong") == {"type": "pong"}


@in_virtual_time
async def test_seq_makes_retries_harmless():
    async with Hall() as hall:
        north, south = await hall.begin()
        assert await north.bid(1, 60, seq=5) == "accepted"
        assert await north.bid(1, 60, seq=5) == "accepted"
        assert await north.bid(1, 59, seq=5) == "stale_bid"
        assert await north.bid(1, 60, seq=4) == "stale_bid"
        assert await north.bid(1, 61, seq=9) == "over_eligibility"
        assert await north.bid(1, 58, seq=6) == "accepted"
        assert await north.bid(2, 58, seq=7) == "wrong_round"
        await south.bid(1, 50)
        assert (await north.hear("round"))["call"]["previous"] == {"A": 58}
        assert await north.bid(1, 58, seq=6) == "accepted"
        assert await north.bid(1, 57, seq=6) == "stale_bid"
        assert await north.bid(1, 58, seq=7) == "wrong_round"
        assert len(list(hall.journal.entries("bid"))) == 3


@pytest.mark.parametrize(
    ("extra", "code"),
    [
        (math.nan, "bad_offer"),
        (b"bytes", "bad_offer"),
        (json.loads("[" * 16 + "]" * 16), "bad_offer"),
        ("x" * limits.OFFER_BYTES, "too_large"),
    ],
    ids=["nan", "bytes", "deep", "long"],
)
@in_virtual_time
async def test_an_offer_that_the_journal_cannot_hold_is_refused(extra, code):
    async with Hall() as hall:
        north, _ = await hall.begin()
        north.say(type="bid", round=1, offer={"quantities": {"A": 1}, "extra": extra})
        assert (await north.hear("refused"))["code"] == code
        assert hall.house.auction.standing == {}


@in_virtual_time
async def test_a_second_hello_takes_the_seat_and_its_standing_bid():
    async with Hall() as hall:
        first, _ = await hall.begin()
        offer = {"quantities": {"A": 60.0}, "note": "as sent"}
        first.say(type="bid", round=1, offer=offer, seq=3)
        await first.hear("accepted")
        second = await hall.join("north")
        assert (await first.hear("error"))["code"] == "replaced"
        await first.hear("hung up")
        news = await second.hear("round")
        assert (repr(news["standing"]), news["seq"]) == (repr(offer), 3)


@in_virtual_time
async def test_a_station_does_not_replace_itself():
    async with Hall() as hall:
        first = await hall.join("north", connection="mine")
        await hall.join("north", connection="mine")
        await first.hear("hung up")


@in_virtual_time
async def test_a_ping_from_behind_brings_the_round_again():
    async with Hall() as hall:
        north, _ = await hall.begin()
        north.say(type="ping", round=1)
        north.say(type="ping", round=0)
        await north.hear("pong")
        await north.hear("pong")
        assert (await north.hear("round"))["round"] == 1


@in_virtual_time
async def test_a_connection_cannot_change_seats():
    async with Hall() as hall:
        south = await hall.join("south")
        south.say(**HELLO)
        assert (await south.hear("error"))["code"] == "bad_message"


@in_virtual_time
async def test_heartbeats_find_a_dead_peer_and_keep_a_live_one():
    async with Hall(round_seconds=1000) as hall:
        await hall.join("north")
        dead = await hall.join("south", answers_pings=False)
        await dead.task
        assert now() == approx(limits.AUCTIONEER_SILENCE_SECONDS, abs=3)
        assert [m["type"] for m in dead.heard[-2:]] == ["ping", "error"]
        await asyncio.sleep(500)
        assert list(hall.house.rounds.seats.holders) == ["north"]


@in_virtual_time
async def test_a_flood_delays_only_its_sender():
    async with Hall() as hall:
        north, south = await hall.begin()
        for seq in range(1200):
            north.say(type="bid", round=1, offer={"quantities": {"A": 60}}, seq=seq)
        assert await south.bid(1, 51) == "over_eligibility"
        assert now() < 0.01
        assert [(await north.hear("accepted"))["seq"] for _ in range(1200)] == list(range(1200))
        assert now() == approx((1200 - limits.MESSAGE_BURST) / limits.MESSAGES_PER_SECOND, abs=0.2)


@in_virtual_time
async def test_a_costly_bad_frame_is_paid_for_on_the_next_connection():
    async with Hall() as hall:
        north = await hall.join("north")
        north.say(type="ping", pad=["x" * 2 * limits.MIB, [[0] * 1000] * 400])
        assert (await north.hear("error"))["code"] == "too_large"
        await hall.join("north")
        assert now() == approx((512 + 98 + 20 - limits.MESSAGE_BURST) / 100, abs=0.1)


@in_virtual_time
async def test_a_slow_disk_bounds_the_bids_that_wait_for_it():
    async with Hall() as hall:
        north, _ = await hall.begin()
        asyncio.get_running_loop().job_seconds = lambda: 30
        for seq in range(1, 1000):
            north.say(type="bid", round=1, offer={"quantities": {"A": 60}}, seq=seq)
        await asyncio.sleep(29)
        assert hall.house.auction.standing["north"].seq == limits.UNANSWERED_BIDS


@in_virtual_time
async def test_a_seat_cannot_fill_the_disk():
    async with Hall() as hall:
        north, _ = await hall.begin()
        for _ in range(11):
            north.say(type="bid", round=1, offer={"quantities": {}, "note": "x" * 200_000})
        for _ in range(10):
            await north.hear("accepted")
        assert (await north.hear("refused"))["code"] == "too_many"
        assert await north.bid(1, 60) == "accepted"
