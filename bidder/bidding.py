"""One seat's bidding: from each call to an accepted offer, across any number of connections."""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import Executor
from typing import NoReturn

from bidder.strategies.base import Strategy, StrategyFailed
from protocol.messages import Accepted, AuctionInfo, Bid, Fields, Refused, Round, WireError
from scenarios.errors import RunError

log = logging.getLogger("wattclock.station")


class Bidding:
    def __init__(
        self, strategy: Strategy, workers: Executor, send: Callable[[Bid], None], overrides: bool
    ) -> None:
        """`overrides`: whether to replace a bid that an earlier holder of the seat left."""
        self._overrides = overrides
        self._strategy = strategy
        self._workers = workers
        self._send = send
        self._news = asyncio.Event()
        self._auction: AuctionInfo | None = None
        self._round: Round | None = None
        self._bid: Bid | None = None  # the latest in this round
        self._answered = False
        self._fell_back = False
        self.has_bid = False

    @property
    def round_number(self) -> int:
        return self._round.round if self._round else 0

    def on_welcome(self, auction: AuctionInfo) -> None:
        if auction != self._auction:
            self._auction, self._round, self._bid = auction, None, None
            self._news.set()

    def on_round(self, news: Round) -> None:
        if news.round < self.round_number:  # delayed on its way
            return
        if news.round > self.round_number:
            self._bid, self._fell_back = None, False
            self._news.set()
        self._round = news
        if self._bid and news.standing == self._bid.offer:
            self.on_accepted(Accepted(round=news.round, seq=self._bid.seq))
        else:
            self.repeat()

    def on_accepted(self, answer: Accepted) -> None:
        if bid := self._answered_by(answer):
            log.info("%s: round %d: accepted %s", self._strategy.seat, bid.round, _brief(bid.offer))

    def on_refused(self, answer: Refused) -> None:
        bid = self._answered_by(answer)
        if bid is None:
            return
        if answer.code == "stale_bid":  # an earlier holder of the seat got a bid in
            self._place(bid.offer)
        elif answer.code == "wrong_round":
            log.warning("%s: round %d closed before our bid.", self._strategy.seat, bid.round)
        else:
            source = self._strategy.offer_source
            self._fall_back(f"{source}: the offer was refused ({answer.code}): {answer.message}")

    def repeat(self) -> None:
        """Sends the bid again if it has had no answer. Its `seq` makes that harmless."""
        if self._bid and not self._answered:
            self._send(self._bid)

    async def think(self) -> NoReturn:
        """Answers the latest call. A round that passes while the strategy is busy is skipped."""
        loop = asyncio.get_running_loop()
        prepared_for = None
        while True:
            await self._news.wait()
            if (auction := self._auction) and auction is not prepared_for:
                prepare = self._strategy.prepare
                await loop.run_in_executor(self._workers, prepare, auction.format, auction.products)
                prepared_for = auction
                continue
            self._news.clear()
            news = self._round
            if news and news.must_bid and (self._overrides or news.standing is None):
                await self._answer(news)

    async def _answer(self, news: Round) -> None:
        loop = asyncio.get_running_loop()
        try:
            offer = await loop.run_in_executor(
                self._workers, self._strategy.offer, news.round, news.call
            )
        except WireError as error:
            raise RunError(f"{self._strategy.seat}: the call cannot be read: {error}") from None
        except (StrategyFailed, RunError) as failure:
            if self._news.is_set():
                log.error("%s: round %d: %s", self._strategy.seat, news.round, failure)
            else:
                self._fall_back(str(failure))
            return
        if self._news.is_set():
            log.warning("%s: round %d closed before our bid.", self._strategy.seat, news.round)
        else:
            self._place(offer)

    def _place(self, offer: Fields) -> None:
        assert self._round
        seq = max(self._round.seq or 0, (self._bid and self._bid.seq) or 0) + 1
        self._bid = Bid(round=self._round.round, offer=offer, seq=seq if seq < 2**63 else None)
        self.has_bid = True
        self._answered = offer == self._round.standing  # as after a restart of this station
        self.repeat()

    def _fall_back(self, reason: str) -> None:
        """Silence would keep everybody waiting until the deadline, so bid the least allowed."""
        assert self._round
        if self._round.standing is not None:
            remedy = "The earlier bid stands."
        elif self._fell_back:
            remedy = "That was the fallback, so the seat has no bid in this round."
        else:
            self._fell_back = True
            offer = self._strategy.fallback(self._round.call)
            self._place(offer)
            remedy = f"The seat falls back on the least that the rules allow: {_brief(offer)}."
        log.error("%s: round %d: %s\n%s", self._strategy.seat, self._round.round, reason, remedy)

    def _answered_by(self, answer: Accepted | Refused) -> Bid | None:
        """The bid that awaited this answer, if any: answers can be late, or come twice."""
        bid = self._bid
        if not bid or self._answered or answer.round != bid.round:
            return None
        if answer.seq not in (None, bid.seq):
            return None
        self._answered = True
        return bid


def _brief(value: object) -> str:
    if not isinstance(value, dict):
        return str(value)
    return ", ".join(
        _brief(part) if isinstance(part, dict) else f"{name} = {part}"
        for name, part in value.items()
    )
