"""One round as a seat lives it: from an offer to its answer, across any number of connections."""

import asyncio
import contextlib
from collections.abc import Callable

from protocol.messages import Accepted, Bid, Fields, Refused, Round


class Turn:
    def __init__(
        self, news: Round, send: Callable[[Bid], None], on_accepted: Callable[[Bid], None]
    ) -> None:
        self._send = send
        self._on_accepted = on_accepted
        self._loop = asyncio.get_running_loop()
        self._changed = asyncio.Event()
        self._bid: Bid | None = None  # the latest
        self._answer: asyncio.Future[Refused | None] | None = None  # until it comes
        self.over = False
        self.hear(news)

    @property
    def seconds_left(self) -> float | None:
        """None while the round is paused or held."""
        return None if self._deadline is None else max(0.0, self._deadline - self._loop.time())

    @property
    def has_bid(self) -> bool:
        """Whether a bid stands, or is on its way."""
        return self.standing is not None or self._answer is not None

    def hear(self, news: Round) -> None:
        self.news, self.standing = news, news.standing
        left = news.seconds_left
        self._deadline = None if left is None else self._loop.time() + left
        if self._bid and news.standing == self._bid.offer:
            self.hear_answer(Accepted(round=news.round, seq=self._bid.seq))
        self.repeat()
        self._wake()

    def hear_answer(self, answer: Accepted | Refused) -> None:
        """Answers can be late, or come twice."""
        bid, waiting = self._bid, self._answer
        if not (bid and waiting and answer.round == bid.round and answer.seq in (None, bid.seq)):
            return
        if isinstance(answer, Accepted):
            self.standing = bid.offer
            self._on_accepted(bid)
        elif answer.code == "stale_bid":  # an earlier holder of the seat got a bid in
            self._place(bid.offer)
            return
        elif answer.code == "wrong_round":  # the news of the next is on its way
            return
        self._answer = None
        if not waiting.done():
            waiting.set_result(answer if isinstance(answer, Refused) else None)

    def end(self) -> None:
        self.over = True
        self._wake()

    def repeat(self) -> None:
        """Sends the bid again if it has had no answer. Its `seq` makes that harmless."""
        if self._bid and self._answer:
            self._send(self._bid)

    async def submit(self, offer: Fields) -> Refused | None:
        """Waits for the answer, which never comes if the round has closed."""
        if offer == self.standing and not self._answer:  # as after a restart of this station
            return None
        if self._answer and not self._answer.done():
            self._answer.set_result(None)  # this offer takes the place of that one
        self._answer = self._loop.create_future()
        self._place(offer)
        return await self._answer

    async def until_over(self) -> None:
        while not self.over:
            await self.next_news()

    async def until_left(self, seconds: float) -> None:
        """Returns when the clock is running, and shows no more than `seconds`."""
        while self._deadline is None or self._deadline - self._loop.time() > seconds + 1e-6:
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout_at(self._deadline and self._deadline - seconds):
                    await self.next_news()

    async def next_news(self) -> None:
        await self._changed.wait()

    def _wake(self) -> None:
        self._changed.set()
        self._changed = asyncio.Event()

    def _place(self, offer: Fields) -> None:
        seq = max(self.news.seq or 0, (self._bid and self._bid.seq) or 0) + 1
        self._bid = Bid(round=self.news.round, offer=offer, seq=seq if seq < 2**63 else None)
        self.repeat()
