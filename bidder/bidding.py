"""One seat's bidding: each turn goes to the strategy, and then to a person if there is one."""

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import Executor
from typing import NoReturn

from bidder.formats import FORMATS
from bidder.formats.base import Format
from bidder.person import Person, Prompt
from bidder.strategies.base import Strategy, StrategyFailed
from bidder.turn import Turn
from protocol.messages import Accepted, Bid, Fields, Refused, Round, Welcome, WireError
from protocol.tasks import race
from scenarios.errors import RunError

log = logging.getLogger("wattclock.station")


class Bidding:
    def __init__(
        self,
        strategy: Strategy,
        workers: Executor,
        send: Callable[[Bid], None],
        overrides: bool,
        prompt: Prompt | None,
    ) -> None:
        self._strategy = strategy
        self._safeguards = strategy.origin.safeguards
        self._workers = workers
        self._send = send
        self._overrides = overrides
        self._prompt = prompt
        self._news = asyncio.Event()
        self._welcome: Welcome | None = None
        self._turn: Turn | None = None
        self._thought: asyncio.Future[Fields] | None = None
        self._format: Format
        self._person: Person | None = None
        self.has_bid = False

    @property
    def round_number(self) -> int:
        return self._turn.news.round if self._turn else 0

    def on_welcome(self, welcome: Welcome) -> None:
        if not self._welcome or welcome.auction != self._welcome.auction:
            self._welcome = welcome
            self._begin(None)

    def on_round(self, news: Round) -> None:
        if news.round > self.round_number:
            self._begin(Turn(news, self._send, self._log_accepted))
        elif self._turn and news.round == self.round_number:  # else it was delayed on its way
            self._turn.hear(news)

    def on_answer(self, answer: Accepted | Refused) -> None:
        if self._turn:
            self._turn.hear_answer(answer)

    def repeat(self) -> None:
        if self._turn:
            self._turn.repeat()

    async def run(self) -> NoReturn:
        prepared_for = None
        while True:
            await self._news.wait()
            if (welcome := self._welcome) and welcome is not prepared_for:
                await self._prepare(welcome)
                prepared_for = welcome
                continue
            self._news.clear()
            if turn := self._turn:
                try:
                    await self._play(turn)
                except WireError as error:
                    raise RunError(
                        f"{self._strategy.seat}: the call cannot be read: {error}"
                    ) from None

    def _begin(self, turn: Turn | None) -> None:
        if self._turn:
            self._turn.end()
        self._turn = turn
        self._news.set()

    async def _prepare(self, welcome: Welcome) -> None:
        auction, loop = welcome.auction, asyncio.get_running_loop()
        self._strategy.loop = loop
        await self._stop_thinking()
        await loop.run_in_executor(
            self._workers, self._strategy.prepare, auction.format, auction.products
        )
        self._format = FORMATS[auction.format](welcome)
        if self._prompt:
            self._person = Person(self._prompt, self._format.guide(), self._restrained)

    async def _play(self, turn: Turn) -> None:
        news = turn.news
        if self._person:
            self._person.brief(turn)
        if not news.must_bid or (news.standing is not None and not self._overrides):
            return
        jobs = [turn.until_over(), self._answer(turn)]
        if self._safeguards.fallback or self._format.silence_may_breach(self._safeguards):
            jobs.append(self._beat_the_deadline(turn))
        await race(*jobs)
        if turn.standing is None:
            log.warning(
                "%s: round %d closed with no bid of ours confirmed.",
                self._strategy.seat,
                news.round,
            )

    async def _answer(self, turn: Turn) -> None:
        offer = None
        try:
            if self._strategy.advises:
                offer = self._within_limits(turn, await self._think(turn.news))
        except (StrategyFailed, RunError) as failure:
            if self._person:
                self._complain(turn, str(failure), "Type an offer of your own.")
            else:
                await self._fall_back(turn, str(failure))
        if self._person:
            await self._person.decide(turn, offer)
        elif offer is not None and (refusal := await turn.submit(offer)):
            why = f"the offer was refused ({refusal.code}): {refusal.message}"
            await self._fall_back(turn, f"{self._strategy.offer_source}: {why}")
        await turn.until_over()

    async def _think(self, news: Round) -> Fields:
        await self._stop_thinking()
        self._thought = asyncio.get_running_loop().run_in_executor(
            self._workers, self._strategy.offer, news.round, news.call
        )
        self._thought.add_done_callback(lambda done: done.cancelled() or done.exception())
        return await asyncio.shield(self._thought)

    async def _stop_thinking(self) -> None:
        """A thread cannot be stopped, and a strategy is never called twice at once."""
        if self._thought and not self._thought.done():
            self._strategy.abandon()
            await asyncio.wait([self._thought])

    async def _beat_the_deadline(self, turn: Turn) -> None:
        seconds = self._safeguards.fallback_seconds
        if turn.seconds_left is not None:  # a short round is not all spent on the margin
            seconds = min(seconds, turn.seconds_left / 2)
        await turn.until_left(seconds)
        if not turn.has_bid:
            reason = f"there is no offer yet, with {turn.seconds_left or 0:.1f} s left"
            await self._fall_back(turn, reason, unless_chosen="repeat")
        await turn.until_over()

    async def _fall_back(self, turn: Turn, reason: str, unless_chosen: str = "withdraw") -> None:
        """Silence would keep everybody waiting until the deadline."""
        if turn.has_bid:
            self._complain(turn, reason, "The earlier bid stands.")
            return
        choice = self._safeguards.fallback or unless_chosen
        fallback = self._format.last_offer if choice == "repeat" else self._format.least_offer
        offer = self._restrained(fallback(turn.news.call), turn.news.call)
        self._complain(
            turn, reason, f"The seat falls back on {_FALLBACKS[choice]}: {_brief(offer)}."
        )
        if refusal := await turn.submit(offer):
            self._complain(
                turn, f"the fallback was refused: {refusal.message}", "The seat has no bid."
            )

    def _restrained(self, offer: Fields, call: Fields) -> Fields:
        return self._format.restrain(offer, call, self._safeguards)

    def _within_limits(self, turn: Turn, offer: Fields) -> Fields:
        allowed = self._restrained(offer, turn.news.call)
        if allowed != offer:
            cut = f"the desk's limits cut {_brief(offer)} to {_brief(allowed)}"
            log.warning("%s: round %d: %s", self._strategy.seat, turn.news.round, cut)
        return allowed

    def _complain(self, turn: Turn, reason: str, remedy: str) -> None:
        log.error("%s: round %d: %s\n%s", self._strategy.seat, turn.news.round, reason, remedy)

    def _log_accepted(self, bid: Bid) -> None:
        self.has_bid = True
        log.info("%s: round %d: accepted %s", self._strategy.seat, bid.round, _brief(bid.offer))


_FALLBACKS = {"withdraw": "the least that the rules allow", "repeat": "its last offer"}


def _brief(value: object) -> str:
    if not isinstance(value, dict):
        return str(value)
    return ", ".join(
        _brief(part) if isinstance(part, dict) else f"{name} = {part}"
        for name, part in value.items()
    )
