import asyncio

import pytest
from pytest import approx

from auctioneer.acts import Close, Start
from auctioneer.replay import replay
from scenarios.errors import RunError
from tests.auctioneer.hall import Hall, now
from tests.virtual_time import in_virtual_time


async def play_to_the_close(north, south):
    """Supply fits at 100, above the reserve. So demand is cut, and the auction closes at 90."""
    for number, lots in ((1, 13), (2, 3)):
        assert [await north.bid(number, 41, 1), await south.bid(number, lots, 1)] == [
            "accepted"
        ] * 2
        news = [await peer.hear("round" if number == 1 else "closed") for peer in (north, south)]
    return news


@in_virtual_time
async def test_a_seat_hears_its_own_awards_and_no_secret():
    async with Hall() as hall:
        north, south = await hall.begin()
        closed, _ = await play_to_the_close(north, south)
        assert closed == {
            "type": "closed",
            "status": "closed",
            "prices": {"A": 90.0},
            "awards": [{"bidder": "north", "product": "A", "quantity": 41, "price": 90.0}],
            "debrief": None,
            "statement": None,
        }
        again = await hall.join("north")
        assert await again.hear("closed") == closed
        transcript = repr(north.heard + again.heard)
        for secret in (
            "77",
            "93.17",
            "424242",
            "south",
            "13",
            "54",
            "demand",
            "decrement",
            "token",
        ):
            assert secret not in transcript.replace(repr(north.first["seconds_left"]), "")


@in_virtual_time
async def test_round_1_waits_for_every_seat_or_for_the_operator():
    async with Hall() as hall:
        north = await hall.join("north")
        await asyncio.sleep(1000)
        assert await north.bid(1, 60) == await north.bid(0, 60) == "wrong_round"
        await hall.house.act(Start())
        assert (await north.hear("round"))["round"] == 1
        assert [act.fields for act in hall.journal.entries("act")] == [{"act": "start"}]


@in_virtual_time
async def test_a_missed_deadline_withdraws_the_seat():
    async with Hall() as hall:
        north, south = await hall.begin()
        assert north.first["seconds_left"] == approx(100)
        await north.bid(1, 60)
        news = await south.hear("round")
        assert now() == approx(100, abs=0.1)
        assert (news["round"], news["must_bid"], news["call"]["eligibility"]) == (2, False, 0)
        assert await south.bid(1, 50) == "wrong_round"


@in_virtual_time
async def test_settling_leaves_time_to_revise():
    async with Hall(settle_seconds=10) as hall:
        north, south = await hall.begin()
        await north.bid(1, 60)
        await south.bid(1, 50)
        countdown = await north.hear("round")
        assert (countdown["round"], countdown["seconds_left"]) == (1, approx(10))
        await asyncio.sleep(9)
        assert await north.bid(1, 55) == "accepted"
        assert (await north.hear("round"))["call"]["previous"] == {"A": 55}
        assert now() == approx(10, abs=0.1)


@in_virtual_time
async def test_settling_never_outlasts_the_deadline():
    async with Hall(settle_seconds=10) as hall:
        north, south = await hall.begin()
        await asyncio.sleep(95)
        await north.bid(1, 60)
        await south.bid(1, 50)
        assert (await north.hear("round"))["round"] == 2
        assert now() == approx(100, abs=0.1)


@pytest.mark.parametrize("released_by", ["bid", "operator"])
@in_virtual_time
async def test_a_held_round_waits(released_by):
    async with Hall(deadline="hold") as hall:
        north, south = await hall.begin()
        await north.bid(1, 60)
        held = await south.hear("round")
        assert (held["round"], held["seconds_left"]) == (1, None)
        await asyncio.sleep(5000)
        if released_by == "bid":
            assert await south.bid(1, 50) == "accepted"
        else:
            await hall.house.act(Close(round=1))
        news = await south.hear("round")
        assert (news["round"], news["call"]["eligibility"]) == (2, 50 * (released_by == "bid"))
        assert replay(hall.journal).round == 2


@in_virtual_time
async def test_a_restart_keeps_standing_bids_and_gives_the_full_time_again():
    async with Hall() as hall:
        north, south = await hall.begin()
        await north.bid(1, 60, seq=1)
        await south.bid(1, 50, seq=4)
        await north.hear("round")
        await north.bid(2, 58, seq=7)
        await asyncio.sleep(90)
        await hall.restart()
        north, south = await hall.begin()
        assert north.first["seconds_left"] == approx(100, abs=0.1)
        assert (north.first["standing"], north.first["seq"]) == ({"quantities": {"A": 58}}, 7)
        assert await south.bid(1, 50, seq=4) == "accepted"
        assert north.welcome["history"] == [
            {
                "round": 1,
                "call": {"prices": {"A": 100.0}, "open": ["A"]},
                "offer": {"quantities": {"A": 60}},
                "source": "sent",
            }
        ]


@pytest.mark.parametrize(("comes_back_after", "ends_after"), [(None, 15), (6, 6)])
@in_virtual_time
async def test_an_absent_seat_has_15_seconds_to_hear_the_close(comes_back_after, ends_after):
    async with Hall() as hall:
        north, south = await hall.begin()
        await south.bid(1, 0)
        south.link.close()
        await north.bid(1, 0)
        await north.hear("closed")
        north.link.close()
        if comes_back_after:
            await asyncio.sleep(comes_back_after)
            south = await hall.join("south")
            await south.hear("closed")
            south.link.close()
        await hall.running
        assert now() == approx(ends_after, abs=0.1)


@in_virtual_time
async def test_a_full_disk_stops_the_auction_and_acknowledges_nothing():
    async with Hall() as hall:
        north, _ = await hall.begin()
        hall.disk.execute("PRAGMA max_page_count = 1")
        offer = {"quantities": {"A": 60}, "note": "x" * 50_000}
        north.say(type="bid", round=1, offer=offer, seq=1)
        with pytest.raises(RunError, match="disk is full"):
            await hall.running
        north.say(type="bid", round=1, offer=offer, seq=1)
        await asyncio.sleep(60)
        assert [message["type"] for message in north.heard] == ["welcome", "round"]
        assert list(hall.journal.entries("bid")) == []


@pytest.mark.parametrize(("hears_the_close", "ends_after"), [(True, 0), (False, 15)])
@in_virtual_time
async def test_a_link_that_dies_at_the_close_counts_as_away(hears_the_close, ends_after):
    async with Hall() as hall:
        peers = [await hall.join(seat, says_goodbye=True) for seat in ("north", "south")]
        for peer in peers:
            await peer.hear("round")
            await peer.bid(1, 0)
        for peer in peers:
            await peer.hear("closed")
            if hears_the_close:
                peer.say(type="goodbye")
            peer.link.close()
        await hall.running
        assert now() == approx(ends_after, abs=0.1)
