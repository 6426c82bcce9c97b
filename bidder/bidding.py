"""One seat's bidding: each turn goes to the strategy, and then to a person if there is one."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Executor
from typing import NoReturn

from bidder.formats import FORMATS
from bidder.formats.base import Format
from bidder.guard import Guard
from bidder.logbook import SeatLog
from bidder.person import Person, Prompt
from bidder.strategies.base import Strategy, StrategyFailed
from bidder.thinking import Thinking
from bidder.turn import Turn
from protocol.messages import Accepted, Bid, Fields, Refused, Round, Welcome, WireError
from protocol.tasks import race
from scenarios.errors import RunError, listed


class Bidding:
    def __init__(
        self,
        strategy: Strategy,
        workers: Executor,
        send: Callable[[Bid], None],
        log: SeatLog,
        overrides: bool,
        prompt: Prompt | None,
    ) -> None:
        self._strategy = strategy
        self._thinking = Thinking(strategy, workers)
        self._send = send
        self._log = log
        self._overrides = overrides
        self._prompt = prompt
        self._news = asyncio.Event()
        self._welcome: Welcome | None = None
        self._turn: Turn | None = None
        self._format: Format
        self._guard: Guard
        self._person: Person | None = None
        self._accounted_for = 0  # the last round of which a missed bid would have been reported
        self.has_bid = False

    @property
    def round_number(self) -> int:
        return self._turn.news.round if self._turn else 0

    def on_welcome(self, welcome: Welcome) -> None:
        if not self._welcome or welcome.auction != self._welcome.auction:
            self._welcome, self._accounted_for = welcome, 0
            self._begin(None)
        unheard = [row for row in welcome.history if row.get("round", 0) > self._accounted_for]
        if missed := [str(row["round"]) for row in unheard if row.get("source") == "default"]:
            self._log.warning(f"while we were away, no bid of ours came in round {listed(missed)}.")
        self._accounted_for = max([self._accounted_for, *(row["round"] for row in unheard)])

    def on_round(self, news: Round) -> None:
        if news.round > self.round_number:
            self.on_round_over(voided=bool(news.repeats))
            self._begin(Turn(news, self._send, self._on_accepted))
        elif self._turn and news.round == self.round_number:  # else it was delayed on its way
            self._turn.hear(news)

    def on_round_over(self, voided: bool) -> None:
        turn, number = self._turn, self.round_number
        if turn and number > self._accounted_for:
            self._accounted_for = number
            if turn.news.must_bid and turn.standing is None and not voided:
                self._log.warning(f"round {number} closed with no bid of ours confirmed.")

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
            try:
                if self._turn:
                    await self._play(self._turn)
            except WireError as error:
                raise RunError(f"{self._strategy.seat}: the call cannot be read: {error}") from None

    def _begin(self, turn: Turn | None) -> None:
        if self._turn:
            self._turn.end()
        self._turn = turn
        self._news.set()

    async def _prepare(self, welcome: Welcome) -> None:
        await self._thinking.prepare(welcome.auction)
        self._format = FORMATS[welcome.auction.format]
        self._guard = Guard(
            self._format, self._strategy.origin.safeguards, welcome.auction.terms, self._log
        )
        if self._prompt:
            self._person = Person(self._prompt, self._format.guide(welcome), self._guard.restrained)

    async def _play(self, turn: Turn) -> None:
        if self._person:
            self._person.announce(turn)
        if turn.news.must_bid and (self._overrides or turn.news.standing is None):
            await race(turn.until_over(), self._guard.watch(turn), self._answer(turn))

    async def _answer(self, turn: Turn) -> None:
        offer = await self._advice(turn) if self._strategy.advises else None
        if self._person:
            try:
                await self._person.decide(turn, offer)
            except EOFError:
                await self._go_on_alone(turn)
        elif offer is not None and (refusal := await turn.submit(offer)):
            why = f"the offer was refused ({refusal.code}): {refusal.message}"
            await self._guard.fall_back(turn, f"{self._strategy.offer_source}: {why}")
        await turn.until_over()

    async def _advice(self, turn: Turn) -> Fields | None:
        try:
            return self._guard.within_limits(turn, await self._thinking.offer(turn.news))
        except (StrategyFailed, RunError) as failure:
            if self._person:
                self._log.error(f"round {turn.news.round}: {failure}\nType an offer of your own.")
            else:
                await self._guard.fall_back(turn, str(failure))
        return None

    async def _go_on_alone(self, turn: Turn) -> None:
        """To leave would leave the desk's safeguards unkept."""
        reason = "the input has ended, so nobody can answer"
        if not self._guard.has_orders:
            raise RunError(f"{self._strategy.seat}: {reason}; the seat is left as it is")
        await self._guard.fall_back(turn, reason, self._guard.as_the_rules_would)

    def _on_accepted(self, bid: Bid) -> None:
        self.has_bid = True
        self._log.info(f"round {bid.round}: accepted {self._format.in_short(bid.offer)}")
