import asyncio
import contextlib
import csv
import json
import sqlite3

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from auctioneer import acts
from auctioneer.auction import Auction
from auctioneer.formats.base import Refusal
from auctioneer.journal import Disagreement, Journal
from auctioneer.record import Record
from auctioneer.replay import replay
from auctioneer.results import write_results
from scenarios.errors import InputError, RunError
from tests.auctioneer.hall import Hall, now
from tests.cases import charter_of, clock_case
from tests.virtual_time import in_virtual_time


async def play_round(number, north, south, lots=(60, 50)):
    assert await north.bid(number, lots[0], 1) == await south.bid(number, lots[1], 1) == "accepted"
    await south.hear("round")
    return await north.hear("round")


async def all_hear(*peers, kind="round"):
    first, *_ = [await peer.hear(kind) for peer in peers]
    return first


@in_virtual_time
async def test_a_pause_stops_the_clock_and_keeps_the_bids_sent_during_it():
    async with Hall() as hall:
        north, south = await hall.begin()
        await asyncio.sleep(30)
        await hall.house.act(acts.Pause())
        news = await all_hear(north, south)
        assert (news["seconds_left"], news["paused"]) == (None, True)
        assert await north.bid(1, 60) == "accepted"
        await asyncio.sleep(5000)
        await hall.house.act(acts.Resume())
        news = await all_hear(north, south)
        assert (news["round"], news["seconds_left"]) == (1, approx(70, abs=0.1))
        assert news["standing"] == {"quantities": {"A": 60}}


@in_virtual_time
async def test_a_complete_round_stays_open_while_paused_also_after_a_restart():
    async with Hall() as hall:
        north, south = await hall.begin()
        await hall.house.act(acts.Pause())
        await all_hear(north, south)
        await north.bid(1, 60)
        await south.bid(1, 50)
        await hall.restart()
        north, south = await hall.begin()
        await asyncio.sleep(500)
        assert (north.first["paused"], hall.house.auction.round) == (True, 1)
        await hall.house.act(acts.Resume())
        await north.hear("round")
        assert (await north.hear("round"))["round"] == 2


@in_virtual_time
async def test_added_time_moves_the_deadline_and_survives_a_restart():
    async with Hall() as hall:
        north, south = await hall.begin()
        await asyncio.sleep(90)
        await hall.house.act(acts.AddTime(seconds=60))
        assert (await north.hear("round"))["seconds_left"] == approx(70, abs=0.1)
        await hall.restart()
        north, south = await hall.begin()
        assert north.first["seconds_left"] == approx(160, abs=0.1)
        await south.bid(1, 50)
        news = await north.hear("round")
        assert (news["round"], news["seconds_left"], now()) == approx((2, 100, 250), abs=0.1)


@in_virtual_time
async def test_time_added_to_a_held_round_runs_out_into_a_hold_again():
    async with Hall(deadline="hold") as hall:
        north, _ = await hall.begin()
        await north.hear("round")
        await hall.house.act(acts.AddTime(seconds=20))
        assert (await north.hear("round"))["seconds_left"] == approx(20, abs=0.1)
        news = await north.hear("round")
        assert (news["round"], news["seconds_left"], news["paused"]) == (1, None, False)


@in_virtual_time
async def test_a_rewind_reopens_an_earlier_call_under_the_next_number(tmp_path):
    async with Hall() as hall:
        north, south = await hall.begin()
        second = await play_round(1, north, south)
        await play_round(2, north, south, (45, 50))
        await north.bid(3, 44, 1)
        await hall.house.act(acts.Rewind(to=2))
        news = await all_hear(north, south)
        assert (news["round"], news["repeats"], news["standing"]) == (4, 2, None)
        assert news["call"] == second["call"]
        assert await north.bid(3, 44, 1) == "wrong_round"

        await hall.restart()
        north, south = await hall.begin()
        assert (north.first["round"], north.first["call"]) == (4, second["call"])
        assert [row["round"] for row in north.welcome["history"]] == [1]
        await north.bid(4, 60)
        await south.bid(4, 10)
        assert (await north.hear("closed"))["prices"] == {"A": 90}
        write_results(Record.checked(hall.journal), tmp_path)

    def rows(name, *columns):
        lines = (tmp_path / name).read_text().splitlines()
        return [" ".join(row[column] for column in columns) for row in csv.DictReader(lines)]

    assert rows("rounds.csv", "round", "price", "voided") == [
        "1 100.0 false",
        "2 90.0 true",
        "4 90.0 false",
    ]
    assert rows("bids.csv", "round", "quantity", "voided")[2:] == [
        *("2 45 true", "2 50 true", "3 44 true"),
        *("4 60 false", "4 10 false"),
    ]
    assert json.loads((tmp_path / "result.json").read_text())["voided_rounds"] == [2, 3]


@pytest.mark.parametrize(
    ("award", "status", "lots"), [(True, "stopped", [42]), (False, "cancelled", [])]
)
@in_virtual_time
async def test_the_operator_ends_the_auction_on_the_last_closed_round(award, status, lots):
    async with Hall() as hall:
        north, south = await hall.begin()
        await play_round(1, north, south)
        await play_round(2, north, south)
        await north.bid(3, 1)
        await hall.house.act(acts.End(award=award))
        closed = await north.hear("closed")
        # Round 2 had 60 and 50 lots at 90, for a demand of 77: 77 x 60 / 110 = 42.
        assert (closed["status"], closed["prices"]) == (status, {"A": 90})
        assert [won["quantity"] for won in closed["awards"]] == lots
        assert replay(hall.journal).outcome["status"] == status
        with pytest.raises(Refusal, match="has ended"):
            await hall.house.act(acts.Pause())


@in_virtual_time
async def test_an_auction_can_be_cancelled_before_it_starts(tmp_path):
    async with Hall() as hall:
        north = await hall.join("north")
        await hall.house.act(acts.End(award=False))
        assert (await north.hear("closed"))["awards"] == []
        write_results(Record.checked(hall.journal), tmp_path)
    assert len((tmp_path / "rounds.csv").read_text().splitlines()) == 1


@in_virtual_time
async def test_a_notice_reaches_the_present_and_those_who_come_later():
    async with Hall() as hall:
        north = await hall.join("north")
        await hall.house.act(acts.Post(text="  Lunch\nat one "))
        notice = await north.hear("notice")
        assert notice == {"type": "notice", "text": "Lunch at one", "number": 1}
        await hall.restart()
        assert await (await hall.join("south")).hear("notice") == notice


@in_virtual_time
async def test_a_new_token_puts_the_holder_out_and_keeps_its_bid():
    async with Hall() as hall:
        north, _ = await hall.begin()
        await north.bid(1, 60)
        await hall.house.act(acts.NewToken(seat="north"))
        assert (await north.hear("error"))["code"] == "bad_token"
        token = hall.tokens["north"]
        assert token not in repr(list(hall.journal.checked_entries()))
        await hall.restart()
        old = hall.connect()
        old.say(type="hello", version=1, bidder="north", token="token of north")
        assert (await old.hear("error"))["code"] == "bad_token"
        news = await (await hall.join("north")).hear("round")
        assert news["standing"] == {"quantities": {"A": 60}}


@in_virtual_time
async def test_a_token_that_is_withdrawn_during_its_hello_opens_nothing():
    async with Hall() as hall:
        hall.house.rounds.seats.rate_limits["north"].spend(1000, now(), 0)  # so the hello waits
        late = hall.connect()
        late.say(type="hello", version=1, bidder="north", token="token of north")
        await asyncio.sleep(1)
        await hall.house.act(acts.NewToken(seat="north"))
        assert (await late.hear("error"))["code"] == "bad_token"


@in_virtual_time
async def test_a_token_that_cannot_be_saved_changes_nothing():
    def fail(tokens):
        raise RunError("seats.csv: cannot be written")

    hall = Hall()
    hall.save_tokens = fail
    async with hall:
        north, _ = await hall.begin()
        with pytest.raises(Refusal, match="old token still holds"):
            await hall.house.act(acts.NewToken(seat="north"))
        assert await north.bid(1, 60) == "accepted"
        assert list(hall.journal.entries("act")) == []


@pytest.mark.parametrize(
    ("act", "objection"),
    [
        (acts.Start(), "started already"),
        (acts.Close(round=2), "round 2 is not the open one"),
        (acts.Resume(), "not paused"),
        (acts.Rewind(to=0), "choose from 1 to 1"),
        (acts.Rewind(to=2), "choose from 1 to 1"),
        (acts.NewToken(seat="west"), "no seat 'west'"),
        (acts.Vacate(seat="north"), "nobody has claimed"),
    ],
)
def test_an_act_out_of_order_is_refused(act, objection):
    auction = Auction(charter_of(clock_case()), lambda entry: None)
    auction.start()
    with pytest.raises(Refusal, match=objection):
        auction.act(act)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"act": "pasue"}, "did you mean 'pause'"),
        ({"act": "add_time", "seconds": -1}, "seconds: must be greater than 0"),
        ({"act": "notice", "text": "\x1b[2J"}, "control characters"),
        ({"act": "notice", "text": "\u200b "}, "must not be empty"),
        ({"act": "end"}, "award: is missing"),
    ],
)
def test_a_malformed_act_names_its_fault(fields, message):
    with pytest.raises(InputError, match=message):
        acts.parse_act(fields)


def test_a_journal_in_which_a_paused_round_closed_is_refused():
    charter = charter_of(clock_case())
    auction = Auction(charter, (entries := [charter.entry()]).append)
    auction.start()
    auction.act(acts.Pause())
    auction.close_round()
    with contextlib.closing(
        Journal(sqlite3.connect(":memory:", isolation_level=None), "j")
    ) as journal:
        journal.append(entries)
        with pytest.raises(Disagreement, match="was paused"):
            replay(journal)


ANY_ACT = st.one_of(
    st.builds(acts.Rewind, to=st.integers(1, 5)),
    st.sampled_from([acts.Pause(), acts.Resume(), acts.AddTime(seconds=5), acts.Post(text="Hi")]),
    st.just("restart"),
)


@settings(max_examples=60)
@given(st.lists(st.tuples(st.floats(0, 4), ANY_ACT), max_size=12), st.sampled_from([0, 1]))
@in_virtual_time
async def test_no_mix_of_acts_changes_what_steady_bidders_win(script, settle_seconds):
    async def bid_steadily(hall):
        while not (auction := hall.house.auction).outcome:
            for seat in sorted(auction.missing):
                cheap = auction.rules.call(seat)["prices"]["A"] < 75
                lots = 60 if seat == "north" else 15 if cheap else 50
                auction.bid(seat, auction.round, {"quantities": {"A": lots}}, None)
            hall.house.rounds.look_again()
            await asyncio.sleep(2)

    async with Hall(settle_seconds=settle_seconds) as hall:
        await hall.house.act(acts.Start())
        bidding = asyncio.create_task(bid_steadily(hall))
        for seconds, act in [*script, (0, acts.Resume())]:
            await asyncio.sleep(seconds)
            with contextlib.suppress(Refusal):
                await (hall.restart() if act == "restart" else hall.house.act(act))
        await bidding
        await hall.house.recorder.safe()
        record = Record.checked(hall.journal)
        assert [rows[0]["price"] for rows in record.tallies().values()] == [100, 90, 80, 70]
        assert [won["quantity"] for won in replay(hall.journal).outcome["awards"]] == [60, 15]


@in_virtual_time
async def test_a_held_round_that_is_paused_still_leaves_time_to_revise():
    async with Hall(deadline="hold", settle_seconds=10) as hall:
        north, south = await hall.begin()
        await all_hear(north, south)
        await hall.house.act(acts.Pause())
        await all_hear(north, south)
        await north.bid(1, 60)
        await south.bid(1, 50)
        await hall.house.act(acts.Resume())
        await north.hear("round")
        news = await north.hear("round")
        assert (news["round"], news["seconds_left"]) == (1, approx(10, abs=0.1))


@in_virtual_time
async def test_a_stop_that_would_award_nothing_is_refused():
    async with Hall() as hall:
        await play_round(1, *await hall.begin())  # at 100, above the reserve
        with pytest.raises(Refusal, match="end with no awards"):
            await hall.house.act(acts.End(award=True))
