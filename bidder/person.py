"""A person at a prompt, who types a seat's offers or has the last word on a strategy's."""

import math
from collections.abc import Callable
from typing import NoReturn, Protocol

from bidder.formats.base import Guide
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

    def brief(self, turn: Turn) -> None:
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
            if not (
                await self._agrees("Send it? (n to edit)", default=True)
                and await self._submit(turn, advice)
            ):
                await self._take_offer(turn, advice)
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
            offer = guide.read([await self._answer(*q) for q in guide.questions(call, start)])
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
                continue
            if await self._submit(turn, offer):
                return
            start = offer

    async def _answer(self, label: str, default: str) -> str:
        while True:
            text = await self._prompt.ask(f"{label} [{default}]: ") or default
            try:
                self._guide.check_answer(text)
                return text
            except ValueError as error:
                self._prompt.say(f"{error}.", "red")

    async def _agrees(self, question: str, default: bool) -> bool:
        while True:
            answer = (
                await self._prompt.ask(f"{question} [{'Y/n' if default else 'y/N'}]: ")
            ).casefold()
            if answer in ("", "y", "yes", "n", "no"):
                return answer.startswith("y") if answer else default

    async def _submit(self, turn: Turn, offer: Fields) -> bool:
        if refusal := await turn.submit(offer):
            self._prompt.say(f"Refused: {refusal.message}.", "red")
        return refusal is None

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
