import asyncio
import threading

import pytest
from pytest import approx

from bidder.client import Manner, Replaced
from bidder.station import run_station
from bidder.strategies import load_strategy
from protocol import limits
from protocol.links.memory import MemoryLink
from protocol.tasks import cancel
from scenarios.errors import InputError
from tests.auctioneer.hall import Peer, now
from tests.cases import write_script
from tests.virtual_time import in_virtual_time

AUCTION = {"id": "x", "name": "X", "format": "clock", "currency": "$", "products": [{"name": "A"}]}
CALL = {"prices": {"A": 9}, "open": [], "restricted": {"A": 5}, "previous": {}, "eligibility": 60}
STEADY = "def bid(call):\n    return {'A': 60}\n"


class Bench:
    """A station, and the auctioneer's end of each connection that it makes."""

    def __init__(self, folder, give_up_seconds=1000, **scripts):
        self.strategies = [
            load_strategy(write_script(folder, *pair), {}) for pair in scripts.items()
        ]
        self.listening = True
        self.dialled_at = []
        self.peers = asyncio.Queue()
        tokens = dict.fromkeys(scripts, "secret")
        station = run_station(self.strategies, tokens, self._connect, Manner(give_up_seconds))
        self.station = asyncio.create_task(station)
        self._tasks = [self.station]

    async def __aenter__(self):
        return self

    async def __aexit__(self, *_):
        await cancel(self._tasks)

    async def _connect(self, hello):
        self.dialled_at.append(now())
        if not self.listening:
            raise ConnectionRefusedError(111, "refused")
        near, far = MemoryLink.pair()
        self.peers.put_nowait(peer := Peer(far, answers_pings=False))
        self._tasks.append(peer.task)
        return near

    async def welcome(self):
        peer = await self.peers.get()
        hello = await peer.hear("hello")
        peer.say(type="welcome", version=1, bidder=hello["bidder"], auction=AUCTION, history=[])
        return peer


def call(peer, number=1, **fields):
    peer.say(type="round", round=number, seconds_left=60, must_bid=True, call=CALL, **fields)


@in_virtual_time
async def test_an_unanswered_bid_is_repeated_as_it_was_also_on_a_new_link(tmp_path):
    async with Bench(tmp_path, north=STEADY) as bench:
        peer = await bench.welcome()
        peer.say(type="novelty")
        call(peer)
        bid = await peer.hear("bid")
        assert bid == {"type": "bid", "round": 1, "offer": {"quantities": {"A": 60}}, "seq": 1}
        assert (await peer.hear("ping"))["round"] == 1
        assert await peer.hear("bid") == bid
        peer = await bench.welcome()  # it gave the silent link up
        assert now() == approx(limits.STATION_SILENCE_SECONDS, abs=0.2)
        call(peer)
        assert await peer.hear("bid") == bid
        peer.say(type="closed", status="a new status", prices={"A": 9}, awards=[])
        assert (await bench.station)["north"].status == "a new status"


@in_virtual_time
async def test_a_restarted_station_replaces_a_standing_bid_only_if_it_differs(tmp_path):
    async with Bench(tmp_path, north=STEADY) as bench:
        peer = await bench.welcome()
        call(peer, standing={"quantities": {"A": 60}}, seq=7)
        await peer.hear("ping")
        call(peer, 2, standing={"quantities": {"A": 59}}, seq=7)
        assert (await peer.hear("bid"))["seq"] == 8


@in_virtual_time
async def test_a_late_message_about_an_old_round_changes_nothing(tmp_path):
    async with Bench(tmp_path, north=STEADY) as bench:
        peer = await bench.welcome()
        call(peer, 2)
        await peer.hear("bid")
        call(peer, 1)
        peer.say(type="accepted", round=1, seq=1)
        assert (await peer.hear("ping"))["round"] == (await peer.hear("bid"))["round"] == 2


@in_virtual_time
async def test_it_backs_off_and_at_last_gives_up(tmp_path):
    async with Bench(tmp_path, give_up_seconds=60, north=STEADY) as bench:
        bench.listening = False
        assert "gave up after 60 s" in str((await bench.station)["north"])
        first, second, *_, before_last, last = bench.dialled_at
        assert second - first <= 0.1 and 1.5 <= last - before_last <= 3


@in_virtual_time
async def test_it_never_comes_back_after_replaced_or_bad_token(tmp_path):
    async with Bench(tmp_path, north=STEADY, south=STEADY) as bench:
        north, south = await bench.welcome(), await bench.welcome()
        north.say(type="error", code="replaced", message="")
        call(south)
        await south.hear("bid")
        south.say(type="closed", status="closed", prices={}, awards=[])
        assert isinstance((await bench.station)["north"], Replaced)
        assert len(bench.dialled_at) == 2
    async with Bench(tmp_path, north=STEADY) as bench:
        (await bench.peers.get()).say(type="error", code="bad_token", message="")
        with pytest.raises(InputError, match="bad_token"):
            await bench.station


@in_virtual_time
async def test_a_refused_offer_is_reported_with_its_line_and_the_fallback_follows(tmp_path, caplog):
    async with Bench(tmp_path, north=STEADY) as bench:
        peer = await bench.welcome()
        call(peer)
        await peer.hear("bid")
        peer.say(type="refused", round=1, seq=1, code="a new code", message="too many")
        fallback = await peer.hear("bid")
        assert (fallback["offer"], fallback["seq"]) == ({"quantities": {"A": 5}}, 2)
        assert "north: round 1: " in caplog.text
        assert "north.py, line 2: the offer was refused (a new code): too many" in caplog.text


@in_virtual_time
async def test_a_failure_never_replaces_a_standing_bid(tmp_path, caplog):
    async with Bench(tmp_path, north="def bid(call): 1 / 0") as bench:
        peer = await bench.welcome()
        call(peer, standing={"quantities": {"A": 59}}, seq=1)
        await peer.hear("ping")
        assert "The earlier bid stands" in caplog.text


async def test_a_slow_strategy_blocks_neither_its_link_nor_another_seat(tmp_path):
    release = threading.Event()
    async with asyncio.timeout(30), Bench(tmp_path, slow=STEADY, quick=STEADY) as bench:
        bench.strategies[0].offer = lambda n, _: release.wait() and {"quantities": {"A": n}}
        slow, quick = await bench.welcome(), await bench.welcome()
        call(slow)
        call(quick)
        await quick.hear("bid")
        call(slow, 2)
        slow.say(type="ping")
        await slow.hear("pong")
        release.set()
        late = await slow.hear("bid")
        assert (late["round"], late["offer"]) == (2, {"quantities": {"A": 2}})
