"""Holds one seat's connection: says hello, keeps it alive, and comes back when it breaks."""

import asyncio
import random
import secrets
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field

from bidder.bidding import Bidding
from bidder.logbook import Logbook, SeatLog
from bidder.person import Prompt
from bidder.strategies.base import Strategy
from protocol import limits
from protocol.links import Connect, Link, LinkClosed, LoginRefused, reason_for
from protocol.messages import (
    FROM_AUCTIONEER,
    VERSION,
    Accepted,
    Bid,
    Closed,
    Error,
    Goodbye,
    Hello,
    Message,
    Notice,
    Ping,
    Pong,
    Refused,
    Round,
    Welcome,
    WireError,
    parse,
)
from protocol.tasks import race
from scenarios.errors import InputError, RunError


class Replaced(RunError):
    """Another bidder took the seat over."""


@dataclass(frozen=True)
class Manner:
    """How a station's clients go about their work."""

    give_up_seconds: float = limits.GIVE_UP_SECONDS
    overrides: bool = True  # whether to replace a bid that an earlier holder of the seat left
    shows_notices: bool = True
    prompts: Mapping[str, Prompt] = field(default_factory=dict)  # by seat, where a person decides
    logbook: Logbook | None = None


class Client:
    def __init__(
        self, strategy: Strategy, token: str, connect: Connect, workers: Executor, manner: Manner
    ) -> None:
        self.seat = strategy.seat
        self._log = SeatLog(self.seat, manner.logbook)
        prompt = manner.prompts.get(self.seat)
        self.bidding = Bidding(
            strategy, workers, self._send_bid, self._log, manner.overrides, prompt
        )
        self._connect = connect
        self._give_up_seconds = manner.give_up_seconds
        self._shows_notices, self._last_notice = manner.shows_notices, 0
        self._hello = Hello(
            version=VERSION,
            bidder=self.seat,
            token=token,
            connection=secrets.token_hex(8),
            says_goodbye=True,
        )
        self._welcomed_on: Link | None = None

    async def run(self) -> Closed:
        return await race(self._stay_connected(), self.bidding.run())

    async def _stay_connected(self) -> Closed:
        loop = asyncio.get_running_loop()
        spread = random.Random(self.seat)  # so that a thousand seats do not come back as one
        away_since, pause, reported = loop.time(), limits.FIRST_RETRY_SECONDS, ""
        while True:
            try:
                return await self._visit()
            except (OSError, LinkClosed, LoginRefused, WireError) as error:
                reason = self._reason(error)
            if self._welcomed_on:
                self._welcomed_on = None
                away_since, pause, reported = loop.time(), limits.FIRST_RETRY_SECONDS, ""
            if loop.time() - away_since >= self._give_up_seconds:
                raise RunError(
                    f"{self.seat}: gave up after {self._give_up_seconds:g} s without the "
                    f"auctioneer ({reason})"
                )
            if reason != reported:
                self._log.warning(f"waiting for the auctioneer ({reason}).")
                reported = reason
            await asyncio.sleep(pause * spread.uniform(0.5, 1))
            pause = min(2 * pause, limits.LAST_RETRY_SECONDS)

    def _reason(self, error: Exception) -> str:
        if isinstance(error, OSError | LoginRefused):
            return reason_for(error)
        if isinstance(error, WireError) and error.code == "too_large" and not self._welcomed_on:
            return "something else answers there; if it is the pages' port, use ws:// or wss://"
        if isinstance(error, WireError):
            return f"{error.code}: {error}"
        return "the link broke" if self._welcomed_on else "it hung up at once; does it need tls://?"

    async def _visit(self) -> Closed:
        async with asyncio.timeout(limits.CONNECT_SECONDS):
            link = await self._connect(self._hello)
        try:
            link.send(self._hello)
            while True:
                message = await self._listen(link)
                if message:
                    self._log.message(message)
                if isinstance(message, Closed):
                    self.bidding.on_round_over(voided=message.status in ("stopped", "cancelled"))
                    link.send(Goodbye())
                    return message
                self._handle(link, message)
        finally:
            link.close()
            await link.wait_sent()

    async def _listen(self, link: Link) -> Message | None:
        """The next message. In a silence, repeats whatever may have been lost."""
        for _ in range(round(limits.STATION_SILENCE_SECONDS / limits.STATION_REPEAT_SECONDS)):
            try:
                async with asyncio.timeout(limits.STATION_REPEAT_SECONDS):
                    fields = await link.receive()
                return parse(fields, FROM_AUCTIONEER)
            except TimeoutError:
                link.send(
                    Ping(round=self.bidding.round_number) if self._welcomed_on else self._hello
                )
                self.bidding.repeat()
        raise TimeoutError

    def _handle(self, link: Link, message: Message | None) -> None:
        match message:
            case Welcome():
                if not self._welcomed_on:
                    self._log.info(f"joined {message.auction.name}.")
                self._welcomed_on = link
                self.bidding.on_welcome(message)
            case Round() if self._welcomed_on:
                self.bidding.on_round(message)
            case Accepted() | Refused():
                self.bidding.on_answer(message)
            case Notice() if not 0 < message.number <= self._last_notice:
                self._last_notice = message.number
                if self._shows_notices:
                    self._log.warning(f"notice from the operator: {message.text}")
            case Ping():
                link.send(Pong())
            case Error(code="bad_token") if self._welcomed_on:
                raise Replaced(f"{self.seat}: the operator gave the seat a new token (bad_token)")
            case Error(code="bad_token"):
                raise InputError(
                    f"{self.seat}: the auctioneer has no seat with this name and token "
                    "(bad_token); take both from its seats.csv"
                )
            case Error(code="replaced"):
                raise Replaced(f"{self.seat}: another bidder took the seat over (replaced)")
            case Error(code="unsupported_version"):
                raise RunError(f"{self.seat}: {message.message} (unsupported_version)")
            case Error():
                raise WireError(message.code, message.message)

    def _send_bid(self, bid: Bid) -> None:
        if self._welcomed_on:  # otherwise it goes once the round is called again
            self._log.message(bid)
            self._welcomed_on.send(bid)
