"""A person at a prompt, who types a seat's offers or has the last word on a strategy's."""

import math
from collections.abc import Callable
from typing import NoReturn, Protocol

from bidder.formats.base import Guide, T
from bidder.turn import Turn
from protocol.messages import Fields
from protocol.tasks import race

REMINDER_SECONDS = 10


class Prompt(Protocol):
    interactive: bool  # false if the answers come from a file, and nobody reads the questions

    def say(self, text: str, style: str = "") -> None: ...

    async def ask(self, question: str) -> str:
        """Raises EOFError if no answer can ever come."""


class Person:
    def __init__(
        self, prompt: Prompt, guide: Guide, restrain: Callable[[Fields, Fields], Fields]
    ) -> None:
        self._prompt = prompt
        self._guide = guide
        self._restrain = restrain
        prompt.say("\n".join(filter(None, guide.introduction())))

    def announce(self, turn: Turn) -> None:
        news, say = turn.news, self._prompt.say
        say(f"\nRound {news.round}: {_time(turn)}.", "bold")
        if news.repeats:
            say(f"The operator went back: this repeats round {news.repeats}.", "yellow")
        say("\n".join(self._guide.situation(news.call, rewound=bool(news.repeats))))
        if not news.must_bid:
            say("You have nothing to decide in this round.")

    async def decide(self, turn: Turn, advice: Fields | None) -> None:
        await race(self._converse(turn, advice), self._keep_time(turn), self._remind(turn))

    async def _converse(self, turn: Turn, advice: Fields | None) -> None:
        prompt, guide, call = self._prompt, self._guide, turn.news.call
        if advice is not None and advice != turn.standing:
            prompt.say(
                f"The strategy offers {guide.describe(advice)}. {guide.outlook(call, advice)[0]}"
            )
            agreed = await self._agrees("Send it? (n to edit)", default=True)
            if start := await self._amendment(turn, advice) if agreed else advice:
                await self._take_offer(turn, start)
        elif turn.standing is None:
            await self._take_offer(turn, None)
        while prompt.interactive and turn.standing is not None:
            stands = f"Your bid stands: {guide.describe(turn.standing)}."
            if (await prompt.ask(f"{stands} To change it, type c: ")).casefold() == "c":
                await self._take_offer(turn, turn.standing)

    async def _take_offer(self, turn: Turn, start: Fields | None) -> None:
        """Returns once an offer of the person's has been accepted."""
        prompt, guide, call = self._prompt, self._guide, turn.news.call
        while True:
            offer = await guide.interview(call, start, self._answer)
            if (allowed := self._restrain(offer, call)) != offer:
                prompt.say(f"The desk's limits allow only {guide.describe(allowed)}.", "red")
                start = allowed
                continue
            outlook, is_final = guide.outlook(call, offer)
            if outlook:
                prompt.say(outlook, "yellow" if is_final else "")
            if (
                is_final
                and prompt.interactive
                and not await self._agrees("Send it?", default=False)
            ):
                start = offer
                continue
            if not (start := await self._amendment(turn, offer)):
                return

    async def _answer(self, label: str, default: str, read: Callable[[str], T]) -> T:
        while True:
            text = await self._prompt.ask(f"{label} [{default}]: ") or default
            try:
                return read(text)
            except ValueError as error:
                self._prompt.say(f"{error}.", "red")

    async def _agrees(self, question: str, default: bool) -> bool:
        while True:
            answer = (
                await self._prompt.ask(f"{question} [{'Y/n' if default else 'y/N'}]: ")
            ).casefold()
            if answer in ("", "y", "yes", "n", "no"):
                return answer.startswith("y") if answer else default
            self._prompt.say("Type y or n.", "red")

    async def _amendment(self, turn: Turn, offer: Fields) -> Fields | None:
        """Sends the offer. If it is refused, returns the one that the next try starts from."""
        if not (refusal := await turn.submit(offer)):
            return None
        self._prompt.say(f"Refused: {refusal.message}.", "red")
        if refusal.nearest:
            self._prompt.say(f"The nearest valid bid is {self._guide.describe(refusal.nearest)}.")
        return refusal.nearest or offer

    async def _keep_time(self, turn: Turn) -> NoReturn:
        while True:
            await turn.next_news()
            if not turn.over:
                self._prompt.say(f"Round {turn.news.round}: {_time(turn)}.", "dim")

    async def _remind(self, turn: Turn) -> None:
        if (turn.seconds_left or math.inf) > REMINDER_SECONDS:
            await turn.until_left(REMINDER_SECONDS)
            if not turn.has_bid:
                self._prompt.say(f"{_time(turn)}, and you have not bid.", "red")
        await turn.until_over()


def _time(turn: Turn) -> str:
    if turn.seconds_left is None:
        return "paused" if turn.news.paused else "waiting for the last bids"
    minutes, seconds = divmod(round(turn.seconds_left), 60)
    return f"{minutes}:{seconds:02} left"
