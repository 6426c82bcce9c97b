"""Keeps a desk's safeguards: its limits on every offer, and its fallback when there is none."""

import itertools
from collections.abc import Iterator

from bidder.formats.base import Format
from bidder.logbook import SeatLog
from bidder.safeguards import Fallback, Safeguards
from bidder.turn import Turn
from protocol.messages import Fields

MOST_PARTS = 24

_FALLBACKS = {"withdraw": "the least that the rules allow", "repeat": "its last offer"}


class Guard:
    def __init__(self, rules: Format, safeguards: Safeguards, terms: Fields, log: SeatLog) -> None:
        self._rules = rules
        self._safeguards = safeguards
        self._log = log
        self.has_orders = bool(safeguards.fallback) or safeguards.has_limits
        self.as_the_rules_would: Fallback = (
            "repeat" if terms.get("missed_bid") == "repeat" else "withdraw"
        )

    def restrained(self, offer: Fields, call: Fields) -> Fields:
        return self._rules.restrain(offer, call, self._safeguards)

    def within_limits(self, turn: Turn, offer: Fields) -> Fields:
        allowed = self.restrained(offer, turn.news.call)
        if allowed != offer:
            cut = f"the desk's limits cut {brief(offer)} to {brief(allowed)}"
            self._log.warning(f"round {turn.news.round}: {cut}")
        return allowed

    async def watch(self, turn: Turn) -> None:
        """Runs beside the strategy until the round is over."""
        seconds = self._safeguards.fallback_seconds
        if turn.seconds_left is not None:  # a short round is not all spent on the margin
            seconds = min(seconds, turn.seconds_left / 2)
        await self._cut_standing_bid(turn)
        if self._safeguards.fallback or self._silence_would_breach(turn.news.call):
            await turn.until_left(seconds)
            if not turn.has_bid:
                reason = f"there is no offer yet, with {turn.seconds_left or 0:.1f} s left"
                await self.fall_back(turn, reason, "repeat")
        await turn.until_over()

    async def fall_back(
        self, turn: Turn, reason: str, unless_chosen: Fallback = "withdraw"
    ) -> None:
        """Silence would keep everybody waiting until the deadline."""
        complaint = f"round {turn.news.round}: {reason}\n"
        if turn.has_bid:
            self._log.error(f"{complaint}The earlier bid stands.")
            return
        choice, call = self._safeguards.fallback or unless_chosen, turn.news.call
        offer = (
            self._rules.last_offer(call) if choice == "repeat" else self._rules.least_offer(call)
        )
        offer = self.restrained(offer, call)
        self._log.error(f"{complaint}The seat falls back on {_FALLBACKS[choice]}: {brief(offer)}.")
        if refusal := await turn.submit(offer):
            self._log.error(f"round {turn.news.round}: the fallback was refused: {refusal.message}")

    def _silence_would_breach(self, call: Fields) -> bool:
        if self.as_the_rules_would != "repeat" or not self._safeguards.has_limits:
            return False
        last = self._rules.last_offer(call)
        return self.restrained(last, call) != last

    async def _cut_standing_bid(self, turn: Turn) -> None:
        """One that was made under other limits, before this station started."""
        if (
            turn.standing is not None
            and (allowed := self.within_limits(turn, turn.standing)) != turn.standing
        ):
            await turn.submit(allowed)


def brief(value: object) -> str:
    """Cut short, since an offer may have thousands of parts."""
    if not isinstance(value, dict):
        return str(value)
    parts = list(itertools.islice(_parts(value), MOST_PARTS + 1))
    return ", ".join(parts[:MOST_PARTS]) + ", ..." * (len(parts) > MOST_PARTS)


def _parts(table: Fields, path: str | None = None) -> Iterator[str]:
    """The outermost tables' names, such as `quantities`, go without saying."""
    for name, part in table.items():
        if isinstance(part, dict):
            yield from _parts(part, "" if path is None else f"{path}{name}.")
        else:
            yield f"{path or ''}{name} = {part}"
