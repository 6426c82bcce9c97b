"""Who holds each seat, and whether they are still there."""

import asyncio
import hmac
import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NoReturn

from protocol import limits
from protocol.links import Link
from protocol.messages import Error, Ping

WATCH_SECONDS = 2.5


def new_token() -> str:
    # The letters in front keep a spreadsheet from taking a token for a number.
    return f"wc{secrets.token_hex(16)}"


def same_secret(known: str, given: str) -> bool:
    return hmac.compare_digest(known.encode(), given.encode(errors="replace"))


class RateLimit:
    """A seat's share of the auctioneer's attention, as a token bucket."""

    def __init__(self) -> None:
        self._messages = float(limits.MESSAGE_BURST)
        self._time = -float("inf")
        self._round = 0

    def spend(self, messages: float, now: float, round_number: int) -> float:
        """How many seconds the seat must wait before it is read again."""
        earned = (now - self._time) * limits.MESSAGES_PER_SECOND
        earned += (round_number - self._round) * limits.MESSAGES_PER_ROUND
        self._messages = min(self._messages + earned, limits.MESSAGE_BURST) - messages
        self._time, self._round = now, round_number
        return -self._messages / limits.MESSAGES_PER_SECOND


@dataclass(slots=True, eq=False)
class Holder:
    seat: str
    link: Link
    connection: str | None
    says_goodbye: bool
    heard_at: float
    pinged: bool = False
    unanswered: int = 0


class Seats:
    def __init__(self, tokens: Mapping[str, str], on_change: Callable[[], None]) -> None:
        self.tokens = dict(tokens)
        self._on_change = on_change
        self.holders: dict[str, Holder] = {}
        self.rate_limits = {seat: RateLimit() for seat in tokens}
        self.never_joined = set(tokens)
        self._connections: dict[str, list[str]] = {}  # that each seat has had, the latest last

    def admits(self, seat: str, token: str) -> bool:
        # An unknown seat takes the same path as a wrong token, so names cannot be probed.
        return same_secret(self.tokens.get(seat, "?" * 34), token) and seat in self.tokens

    def change_token(self, seat: str, token: str) -> None:
        self.tokens[seat] = token
        if holder := self.holders.pop(seat, None):
            holder.link.send(Error(code="bad_token", message="the operator withdrew this token"))
            holder.link.close()

    def was_replaced(self, seat: str, connection: str | None) -> bool:
        """A delayed hello, or a phone that wakes, must not put the seat's next holder out."""
        holder = self.holders.get(seat)
        has_had = connection in self._connections.get(seat, ())
        return has_had and holder is not None and holder.connection != connection

    def take(self, holder: Holder) -> None:
        had = self._connections.get(holder.seat, [])
        if holder.connection is not None and holder.connection not in had:
            self._connections[holder.seat] = [*had, holder.connection][
                -limits.EARLIER_CONNECTIONS :
            ]
        before = self.holders.get(holder.seat)
        if before and before.link is not holder.link:
            # A station's own late hello must not tell that same station to give up.
            if holder.connection is None or holder.connection != before.connection:
                before.link.send(Error(code="replaced", message="another bidder took this seat"))
            before.link.close()
        self.holders[holder.seat] = holder
        self.never_joined.discard(holder.seat)
        self._on_change()

    def leave(self, holder: Holder) -> bool:
        """False if the seat had already passed to another."""
        if self.holders.get(holder.seat) is not holder:
            return False
        del self.holders[holder.seat]
        self._on_change()
        return True

    async def keep_watch(self) -> NoReturn:
        """Pings the silent, and hangs up on those who stay so."""
        loop = asyncio.get_running_loop()
        while True:
            await asyncio.sleep(WATCH_SECONDS)
            now = loop.time()
            for holder in self.holders.values():
                silence = now - holder.heard_at
                if silence > limits.AUCTIONEER_SILENCE_SECONDS:
                    holder.link.send(Error(code="timeout", message="no sign of life from you"))
                    holder.link.close()
                elif silence > limits.AUCTIONEER_PING_SECONDS:
                    holder.pinged = True
                    holder.link.send(Ping())
