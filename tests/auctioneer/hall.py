"""An auctioneer on in-memory links, and bidders that speak raw messages to it."""

import asyncio
import contextlib
import sqlite3
from types import SimpleNamespace

from auctioneer.house import House
from auctioneer.journal import Journal
from auctioneer.replay import replay
from protocol.links.memory import MemoryLink
from protocol.tasks import cancel
from tests.cases import charter_of, clock_case


class Peer:
    def __init__(self, link, answers_pings=True):
        self.link = link
        self.heard = []
        self._inbox = asyncio.Queue()
        self.task = asyncio.create_task(self._listen(answers_pings))

    async def _listen(self, answers_pings):
        with contextlib.suppress(Exception):
            while True:
                message = await self.link.receive()
                if message["type"] == "ping" and answers_pings:
                    self.say(type="pong")
                else:
                    self.heard.append(message)
                    self._inbox.put_nowait(message)
        self._inbox.put_nowait({"type": "hung up"})

    def say(self, **fields):
        self.link.send(SimpleNamespace(**fields))

    async def hear(self, kind):
        message = await self._inbox.get()
        assert message["type"] == kind, message
        return message

    async def bid(self, round_number, lots, seq=None):
        """The answer: "accepted", or the refusal's code."""
        self.say(type="bid", round=round_number, offer={"quantities": {"A": lots}}, seq=seq)
        answer = await self._inbox.get()
        assert (answer["round"], answer["seq"]) == (round_number, seq)
        return answer.get("code", answer["type"])


class Hall:
    def __init__(self, case=None, **rules):
        case = case or clock_case(**{"round_seconds": 100, **rules})
        self.disk = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
        Journal(self.disk, "test").append([charter_of(case).entry()])
        self.tokens = {seat.name: f"token of {seat.name}" for seat in case.seats}
        self.save_tokens = self.tokens.update
        self._tasks = []

    async def __aenter__(self):
        self.journal = Journal(self.disk, "test")
        self.house = House(
            replay(self.journal), self.journal, self.tokens, save_tokens=self.save_tokens
        )
        self.running = asyncio.create_task(self.house.open_for(self._conduct()))
        self._tasks = [self.running]
        await asyncio.sleep(0)  # let it open
        return self

    async def __aexit__(self, *_):
        await cancel(self._tasks)
        self.disk.close()

    async def restart(self):
        await cancel(self._tasks)
        await self.__aenter__()

    async def _conduct(self):
        await self.house.rounds.run()
        await self.house.rounds.linger()

    async def _serve(self, link):
        await self.house.serve(link)
        link.close()

    def connect(self, **manner):
        near, far = MemoryLink.pair()
        peer = Peer(near, **manner)
        self._tasks += [peer.task, asyncio.create_task(self._serve(far))]
        return peer

    async def join(self, seat, answers_pings=True, **hello):
        peer = self.connect(answers_pings=answers_pings)
        peer.say(type="hello", version=1, bidder=seat, token=self.tokens[seat], **hello)
        peer.welcome = await peer.hear("welcome")
        return peer

    async def begin(self):
        """North and south, each with round 1 before it."""
        peers = await self.join("north"), await self.join("south")
        for peer in peers:
            peer.first = await peer.hear("round")
        return peers


def now():
    return asyncio.get_running_loop().time()
