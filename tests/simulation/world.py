"""The real auctioneer and stations, on a network and machines that fail as a seed dictates."""

import asyncio
import contextlib
import random
import sqlite3
from collections import Counter

from auctioneer.house import House
from auctioneer.journal import Journal
from auctioneer.replay import replay
from bidder.station import run_station
from protocol.links.memory import MemoryLink
from protocol.messages import Accepted, Closed, Round, Welcome
from protocol.tasks import all_of, cancel, race
from tests.cases import charter_of


class Crash(Exception):
    pass


class FailingJournal(Journal):
    """Crashes just before or just after a commit. SQLite answers for the time between."""

    def __init__(self, world):
        super().__init__(world.disk, "simulated")
        self._world = world

    def append(self, entries):
        if self._world.happens("crash before a write"):
            raise Crash
        super().append(entries)
        if self._world.happens("crash after a write"):
            raise Crash


class Cable:
    """One connection. It loses, repeats, delays and so reorders messages, and may go dead."""

    def __init__(self, world):
        self._world = world
        self.dead = False
        self.station_end, self.house_end = MemoryLink.pair(self._carry)

    def _carry(self, deliver):
        world = self._world
        if world.happens("dead cable"):
            self.dead = True
        if world.happens("reset"):
            world.loop.call_soon(world.draw.choice([self.station_end, self.house_end]).close)
        copies = 0 if world.happens("lost") else 2 if world.happens("repeated") else 1
        for _ in range(copies):
            longest = 40 if world.happens("delayed") else 0.05
            world.loop.call_later(world.draw.uniform(0, longest), self._arrive, deliver)

    def _arrive(self, deliver):
        if not self.dead:
            deliver()


class World:
    WORST = {
        "lost": 0.15,
        "repeated": 0.2,
        "delayed": 0.15,
        "reset": 0.04,
        "dead cable": 0.02,
        "crash before a write": 0.15,
        "crash after a write": 0.15,
        "crash at any time": 0.7,
        "station crash": 0.7,
    }

    def __init__(self, seed, case, strategies):
        self.draw = random.Random(seed)
        self.loop = asyncio.get_running_loop()
        self.loop.job_seconds = lambda: self.draw.expovariate(20)
        self.faults = Counter()
        self.broken_promises = []
        # Each fault is absent from some worlds, since a crash can mend what a lost message broke.
        self._chances = {
            fault: max(0, self.draw.uniform(-worst / 2, worst))
            for fault, worst in self.WORST.items()
        }
        self._strategies = strategies
        self._tokens = {seat.name: f"token of {seat.name}" for seat in case.seats}
        self._house = None
        self._visits = []
        self.disk = sqlite3.connect(":memory:", isolation_level=None)
        Journal(self.disk, "simulated").append([charter_of(case).entry()])

    def happens(self, fault):
        happened = self.draw.random() < self._chances[fault]
        self.faults[fault] += happened
        return happened

    async def run(self):
        """What each station finally heard."""
        return await race(all_of(map(self._station, self._strategies)), self._auctioneer())

    async def _until_crash(self, fault, mean_seconds):
        while True:
            await asyncio.sleep(self.draw.expovariate(1 / mean_seconds))
            if self.happens(fault):
                raise Crash

    async def _auctioneer(self):
        while True:
            journal = FailingJournal(self)
            self._house = house = House(replay(journal), journal, self._tokens)
            try:
                with contextlib.suppress(Crash):
                    await house.open_for(
                        self._stay(house), self._until_crash("crash at any time", 60)
                    )
            finally:
                self._house, visits, self._visits = None, self._visits, []
                await cancel(visits)
            await asyncio.sleep(self.draw.uniform(0, 20))

    async def _stay(self, house):
        await house.rounds.run()
        await asyncio.Future()

    async def _station(self, strategy):
        while True:
            cables = []

            async def connect(hello, cables=cables):
                await asyncio.sleep(self.draw.uniform(0, 0.1))
                if self._house is None:
                    raise ConnectionRefusedError
                cables.append(cable := Cable(self))
                self._visits.append(
                    asyncio.create_task(self._visit(self._house, cable, strategy.seat))
                )
                return cable.station_end

            with contextlib.suppress(Crash):
                station = run_station([strategy], self._tokens, connect)
                endings = await race(station, self._until_crash("station crash", 100))
                return endings[strategy.seat]
            for cable in cables:
                cable.dead = True
            await asyncio.sleep(self.draw.uniform(1, 10))

    async def _visit(self, house, cable, seat):
        link, send = cable.house_end, cable.house_end.send

        def audited_send(message):
            if not self._on_disk(seat, message):
                self.broken_promises.append(message)
            send(message)

        link.send = audited_send
        try:
            await house.serve(link)
        except Exception as error:
            self.broken_promises.append(error)
        finally:
            link.close()

    def _on_disk(self, seat, message):
        """Nothing may be said that a crash could take back."""

        def has(condition, *values):
            return self.disk.execute(f"SELECT 1 FROM entries WHERE {condition}", values).fetchone()

        bid = "kind = 'bid' AND round = ? AND seat = ? AND json_extract(body, '$.seq') = ?"
        match message:
            case Accepted() | Round(standing=dict()):
                return has(bid, message.round, seat, message.seq)
            case Round():
                return has("kind = 'round' AND round = ?", message.round)
            case Welcome(history=[*_, last]):
                return has("kind = 'tally' AND round = ?", last["round"])
            case Closed():
                return has("kind = 'outcome'")
        return True
