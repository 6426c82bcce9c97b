"""A solver's decisions: how they are awaited, recorded, taken again and audited."""

import asyncio
import contextlib
import json
import sqlite3
import threading

import pytest

from auctioneer import acts
from auctioneer.auction import Auction
from auctioneer.formats.zonal.rules import Zonal
from auctioneer.journal import Disagreement, Journal
from auctioneer.replay import replay, rules_at
from tests.auctioneer.hall import Hall
from tests.cases import charter_of
from tests.zonal_cases import AWARDS, lots_of, play_round, sincere, zonal_case


@pytest.fixture
def journal():
    with contextlib.closing(sqlite3.connect(":memory:", isolation_level=None)) as disk:
        yield Journal(disk, "test")


def opened(journal, rules=""):
    charter = charter_of(zonal_case(rules))
    journal.append([charter.entry()])
    auction = Auction(charter, lambda entry: journal.append([entry]))
    auction.start()
    return auction


def with_no_solver(monkeypatch):
    monkeypatch.setattr(Zonal, "decide", lambda *_: pytest.fail("a solver was asked"))


def test_a_resumed_auction_takes_the_record_and_ends_as_an_unbroken_one(journal, monkeypatch):
    auction = opened(journal)
    for _ in range(3):
        play_round(auction)
    with monkeypatch.context() as patch:
        with_no_solver(patch)
        resumed = replay(journal)
    resumed.record = lambda entry: None
    for one in (auction, resumed):
        while not one.outcome:
            play_round(one)
    assert (resumed.round, resumed.outcome) == (auction.round, auction.outcome)
    assert replay(journal, audit=True).outcome == auction.outcome


def test_a_rewind_and_a_stop_replay_with_no_solver(journal, monkeypatch):
    auction, calls = opened(journal), []
    for _ in range(3):
        calls.append(auction.rules.call("north"))
        play_round(auction)
    auction.act(acts.Rewind(to=2), rules_at(journal, auction.charter, 2, ()))
    assert auction.rules.call("north") == calls[1]
    play_round(auction, lambda seat, call: {"quantities": {}})
    auction.act(acts.End(award=True))
    with_no_solver(monkeypatch)
    assert replay(journal, audit=True).outcome == auction.outcome
    assert auction.outcome["status"] == "stopped" and auction.outcome["awards"]


def dearer(decision):
    decision["step"]["price_cents"][0] += 5


def given_up(decision):
    del decision["step"]


def closed_early(decision):
    del decision["step"]
    decision["converged"] = True


def overloaded(decision):
    decision["allocation"]["mixes"]["north"] = [[0, 1]]


def excused(decision):
    decision["defaults"]["south"]["S"] = 0


def overpaid(decision):
    for sums in ("payments", "vickrey"):
        decision["cover"][sums]["north"] += 1


@pytest.mark.parametrize(
    ("key", "forge", "fault"),
    [
        ("step", dearer, "do not follow from the update"),
        ("step", given_up, "gives up before max_rounds"),
        ("step", closed_early, "closes before its prices have settled"),
        ("allocation", overloaded, "do not balance"),
        ("defaults", excused, "not the valid one nearest to its last"),
        ("cover", overpaid, "not those of the core"),
    ],
)
def test_a_decision_that_breaks_the_rules_resumes_but_does_not_verify(journal, key, forge, fault):
    auction, forged = opened(journal, "proxy = true"), False
    while not forged:
        for seat in ["north"] if (key, auction.round) == ("defaults", 2) else auction.seats:
            call = auction.rules.call(seat)
            offer = {"packages": []} if "phase" in call else sincere(seat, call)
            auction.bid(seat, auction.round, offer, seq=None)
        decision = auction.solving()()
        if forged := key in decision:
            forge(decision)
        auction.close_round(decision)
    assert replay(journal).round == auction.round
    with pytest.raises(Disagreement, match=fault):
        replay(journal, audit=True)


def test_another_solvers_valid_allocation_verifies(journal):
    auction = opened(journal)
    while not auction.outcome:
        for seat in auction.seats:
            auction.bid(seat, auction.round, sincere(seat, auction.rules.call(seat)), seq=None)
        decision = auction.solving()()
        if mixes := decision.get("allocation", {}).get("mixes"):
            mixes["north"] = [[k, weight / 2] for k, weight in mixes["north"]] * 2
        auction.close_round(decision)
    assert lots_of(replay(journal, audit=True).outcome["awards"]) == AWARDS


@pytest.fixture
def solver(monkeypatch):
    """It begins, and then waits to be released."""
    decide, began, released = Zonal.decide, threading.Event(), threading.Event()

    def slowly(self, sent):
        began.set()
        assert released.wait(20)
        return decide(self, sent)

    monkeypatch.setattr(Zonal, "decide", slowly)
    yield lambda: asyncio.to_thread(began.wait, 20), released.set
    released.set()


async def bid(peer, seq=1, **lots):
    peer.say(type="bid", round=1, offer={"quantities": lots}, seq=seq)
    await peer.hear("accepted")


def while_closing(solver, then):
    async def run():
        async with asyncio.timeout(20), Hall(zonal_case()) as hall:
            north, south = await hall.begin()
            await bid(north, N=400)
            await bid(south, S=300)
            await solver[0]()
            try:
                await then(hall, north)
            finally:
                solver[1]()

    asyncio.run(run())


def test_links_are_served_while_the_solver_works_but_the_bids_stand(solver):
    async def then(hall, north):
        north.say(type="ping")
        await north.hear("pong")
        await bid(north, N=400)  # a repeat is harmless
        north.say(type="bid", round=1, offer={"quantities": {"N": 1}}, seq=2)
        assert (await north.hear("refused"))["code"] == "wrong_round"
        solver[1]()
        assert (await north.hear("round"))["call"]["earlier"][0]["quantities"]["N"] == 400

    while_closing(solver, then)


def test_a_pause_drops_the_solvers_work_and_opens_the_round_again(solver):
    async def then(hall, north):
        await hall.house.act(acts.Pause())
        news = await north.hear("round")
        assert (news["round"], news["paused"]) == (1, True)
        await bid(north, seq=2, N=390)
        solver[1]()
        await hall.house.act(acts.Resume())
        await north.hear("round")
        assert (await north.hear("round"))["round"] == 2
        (decision,) = hall.journal.entries("decision")
        assert json.loads(decision.body)["step"]["memory"]["supply"] == [390, 300]

    while_closing(solver, then)


def test_an_end_does_not_wait_for_the_solver(solver):
    async def then(hall, north):
        await hall.house.act(acts.End(award=False))
        assert (await north.hear("closed"))["status"] == "cancelled"

    while_closing(solver, then)
