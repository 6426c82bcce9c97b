"""Commits entries in groups, off the event loop, and holds back the news until they are safe."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NoReturn, TypeVar

from auctioneer.entries import Entry
from auctioneer.journal import Journal

T = TypeVar("T")


class Recorder:
    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._thread = ThreadPoolExecutor(1, "journal")
        self._entries: list[Entry] = []
        self._actions: list[Callable[[], None]] = []
        self._work = asyncio.Event()
        self._busy = False

    def record(self, entry: Entry) -> None:
        self._entries.append(entry)
        self._work.set()

    def when_safe(self, action: Callable[[], None]) -> None:
        """Acts once all that is recorded so far is on disk. Actions keep their order."""
        if self._busy or self._work.is_set():
            self._actions.append(action)
            self._work.set()
        else:
            action()

    async def safe(self) -> None:
        done = asyncio.Event()
        self.when_safe(done.set)
        await done.wait()

    async def consult(self, job: Callable[[Journal], T]) -> T:
        """Runs `job` on the journal's thread, once all that is recorded so far is there."""
        await self.safe()
        return await asyncio.get_running_loop().run_in_executor(self._thread, job, self._journal)

    async def run(self) -> NoReturn:
        """Ends only in a failed write. It then stays busy, so no action that waits is taken."""
        loop = asyncio.get_running_loop()
        while True:
            await self._work.wait()
            await asyncio.sleep(0)  # a round's last bid and its close can then share one sync
            self._work.clear()
            self._busy = True
            entries, self._entries = self._entries, []
            actions, self._actions = self._actions, []
            if entries:
                await loop.run_in_executor(self._thread, self._journal.append, entries)
            for action in actions:
                action()
            self._busy = False

    def close(self) -> None:
        """Waits for a write that is under way."""
        self._thread.shutdown(cancel_futures=True)
