"""Keeps a desk's safeguards: its limits on every offer, and its fallback when there is none."""

from bidder.formats.base import Format
from bidder.logbook import SeatLog
from bidder.safeguards import Fallback, Safeguards
from bidder.turn import Turn
from protocol.messages import Fields
from scenarios.errors import listed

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
            cut = f"the desk's limits cut {in_short(offer)} to {in_short(allowed)}"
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
            self._format.last_offer(call) if choice == "repeat" else self._format.least_offer(call)
        )
        offer = self.restrained(offer, call)
        self._log.error(
            f"{complaint}The seat falls back on {_FALLBACKS[choice]}: {in_short(offer)}."
        )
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


def in_short(value: object) -> str:
    """An offer on a line. The station's log has all of a long one."""
    if isinstance(value, list):
        return listed((f"({in_short(part)})" for part in value), most=3) or "none"
    if not isinstance(value, dict):
        return "none" if value is None else str(value)
    parts = (
        in_short(part) if isinstance(part, dict) else f"{name} = {in_short(part)}"
        for name, part in value.items()
    )
    return listed(parts, most=24)
