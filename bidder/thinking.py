"""Runs a strategy off the event loop, and never twice at once."""

import asyncio
from concurrent.futures import Executor

from bidder.strategies.base import Strategy
from protocol.messages import AuctionInfo, Fields, Round

ASK_AGAIN_SECONDS = 1.0  # an async strategy may not have begun when it was first abandoned


class Thinking:
    def __init__(self, strategy: Strategy, workers: Executor) -> None:
        self._strategy = strategy
        self._workers = workers
        self._thought: asyncio.Future[Fields] | None = None

    async def prepare(self, auction: AuctionInfo) -> None:
        await self._stop()
        self._strategy.loop = loop = asyncio.get_running_loop()
        await loop.run_in_executor(
            self._workers, self._strategy.prepare, auction.format, auction.products
        )

    async def offer(self, news: Round) -> Fields:
        await self._stop()
        self._thought = asyncio.get_running_loop().run_in_executor(
            self._workers, self._strategy.offer, news.round, news.call
        )
        # Its round may close first, and then nobody else looks at a failure.
        self._thought.add_done_callback(lambda done: done.cancelled() or done.exception())
        return await asyncio.shield(self._thought)

    async def _stop(self) -> None:
        """A thread cannot be stopped, only waited for."""
        while self._thought and not self._thought.done():
            self._strategy.abandon()
            await asyncio.wait([self._thought], timeout=ASK_AGAIN_SECONDS)
