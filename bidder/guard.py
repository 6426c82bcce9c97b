"""Keeps a desk's safeguards: its limits on every offer, and its fallback when there is none."""

from bidder.formats.base import Format
from bidder.logbook import SeatLog
from bidder.safeguards import Fallback, Safeguards
from bidder.turn import Turn
from protocol.messages import Fields

_FALLBACKS = {"withdraw": "the least that the rules allow", "repeat": "its last offer"}


class Guard:
    def __init__(
        self, auction_format: Format, safeguards: Safeguards, terms: Fields, log: SeatLog
    ) -> None:
        self._format = auction_format
        self._safeguards = safeguards
        self._log = log
        self.has_orders = bool(safeguards.fallback) or safeguards.has_limits
        self.as_the_rules_would: Fallback = (
            "repeat" if terms.get("missed_bid") == "repeat" else "withdraw"
        )

    def restrained(self, offer: Fields, call: Fields) -> Fields:
        return self._format.restrain(offer, call, self._safeguards)

    def within_limits(self, turn: Turn, offer: Fields) -> Fields:
        allowed = self.restrained(offer, turn.news.call)
        if allowed != offer:
            before, after = (
                self._format.in_short(_without_shared(*pair))
                for pair in ((offer, allowed), (allowed, offer))
            )
            self._log.warning(f"round {turn.news.round}: the desk's limits cut {before} to {after}")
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
            self._format.last_offer(call) if choice == "repeat" else self._format.least_offer(call)
        )
        offer = self.restrained(offer, call)
        words = self._format.in_short(offer)
        self._log.error(f"{complaint}The seat falls back on {_FALLBACKS[choice]}: {words}.")
        if refusal := await turn.submit(offer):
            self._log.error(f"round {turn.news.round}: the fallback was refused: {refusal.message}")

    def _silence_would_breach(self, call: Fields) -> bool:
        if self.as_the_rules_would != "repeat" or not self._safeguards.has_limits:
            return False
        last = self._format.last_offer(call)
        return self.restrained(last, call) != last

    async def _cut_standing_bid(self, turn: Turn) -> None:
        """One that was made under other limits, before this station started."""
        if (
            turn.standing is not None
            and (allowed := self.within_limits(turn, turn.standing)) != turn.standing
        ):
            await turn.submit(allowed)


def _without_shared(table: Fields, other: Fields) -> Fields:
    """Leaves out the inner tables that both have, so that a long offer shows what differs."""
    return {
        key: _without_shared(part, other.get(key, {})) if isinstance(part, dict) else part
        for key, part in table.items()
        if not isinstance(part, dict) or part != other.get(key)
    }
