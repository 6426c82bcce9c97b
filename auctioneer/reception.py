"""The auctioneer's side of the conversation on one link, of whatever kind."""

import asyncio
import logging
from functools import partial

from auctioneer.acts import Claim
from auctioneer.auction import Auction
from auctioneer.formats.base import Refusal
from auctioneer.journal import Journal
from auctioneer.recorder import Recorder
from auctioneer.rounds import Rounds
from auctioneer.seats import Holder
from protocol import limits
from protocol.links import Link, LinkClosed
from protocol.messages import (
    FROM_BIDDER,
    VERSION,
    Accepted,
    AuctionInfo,
    Bid,
    Error,
    Fields,
    Goodbye,
    Hello,
    Message,
    Ping,
    Pong,
    Refused,
    Welcome,
    WireError,
    parse,
)

log = logging.getLogger("wattclock.auctioneer")

HISTORY_TRIES = 3


class Reception:
    def __init__(self, auction: Auction, recorder: Recorder, rounds: Rounds) -> None:
        self._auction = auction
        self._recorder = recorder
        self._rounds = rounds
        self._seats = rounds.seats
        self._loop = asyncio.get_running_loop()
        # One history at a time, so that commits get in between when all seats come back at once.
        self._history_turn = asyncio.Lock()
        case = auction.charter.case
        self._info = AuctionInfo(
            id=auction.charter.id,
            name=case.name,
            format=case.format,
            currency=case.currency,
            products=auction.rules.public_products(),
            terms={"deadline": case.rules.deadline, **auction.rules.public_terms()},
        )

    async def serve(self, link: Link) -> None:
        """Returns when the link has ended or should end. The caller closes it."""
        try:
            await self._attend(link, await self._first_hello(link))
        except WireError as error:
            farewell = Error(code=error.code, message=str(error))
            self._recorder.when_safe(partial(link.send, farewell))
        except LinkClosed:
            pass
        await self._recorder.safe()  # the answers that it is owed go out first

    async def _first_hello(self, link: Link) -> Hello:
        try:
            async with asyncio.timeout(limits.HELLO_SECONDS):
                fields = await link.receive()
        except TimeoutError:
            raise WireError("timeout", f"say hello within {limits.HELLO_SECONDS:g} s") from None
        hello = parse(fields, FROM_BIDDER)
        if not isinstance(hello, Hello):
            raise WireError("bad_message", "the first message must be a hello")
        return hello

    async def _attend(self, link: Link, hello: Hello) -> None:
        holder = Holder(hello.bidder, link, hello.connection, hello.says_goodbye, self._loop.time())
        await self._welcome(holder, hello)
        name = self._auction.proceedings.nickname(holder.seat) or holder.seat
        log.info("%s joined.", name)
        try:
            while True:
                fields = await link.receive()
                holder.heard_at, holder.pinged = self._loop.time(), False
                match parse(fields, FROM_BIDDER):
                    case Bid() as bid:
                        self._take_bid(holder, bid)
                    case Ping() as ping:
                        self._answer_ping(holder, ping)
                    case Goodbye() if self._auction.outcome:
                        self._rounds.heard_the_close(holder.seat)
                    case Hello() as again:
                        await self._welcome(holder, again)
                # A seat that hurries is not read for a while, so the delay is its own.
                if (seconds := self._charge(holder)) > 0:
                    await asyncio.sleep(seconds)
                if holder.unanswered >= limits.UNANSWERED_BIDS:
                    await self._recorder.safe()
        except WireError:
            self._charge(holder)  # its next hello pays
            raise
        finally:
            if self._seats.leave(holder) and not self._auction.outcome:
                log.info("%s went offline.", name)

    def _charge(self, holder: Holder, messages: int = 1) -> float:
        """Charges the seat for its latest frame. Returns the seconds that it must now wait."""
        messages += holder.link.frame_bytes // limits.BYTES_PER_MESSAGE
        rate_limit = self._seats.rate_limits[holder.seat]
        return rate_limit.spend(messages, self._loop.time(), self._auction.round)

    async def _welcome(self, holder: Holder, hello: Hello) -> None:
        if hello.bidder != holder.seat:
            raise WireError("bad_message", "a connection holds one seat")
        self._admit(hello)
        await asyncio.sleep(max(self._charge(holder, limits.MESSAGES_PER_HELLO), 0))
        async with self._history_turn:
            history = await self._history(holder.seat)
        if holder.link.closed:  # replaced, or given up, while we read
            raise LinkClosed
        self._admit(hello)  # the token may have changed meanwhile
        holder.link.trust()
        self._seats.take(holder)
        proceedings = self._auction.proceedings
        if proceedings.is_vacant(holder.seat) and not self._auction.outcome:
            self._auction.claim(Claim(seat=holder.seat, nickname=None, ticket=""))
        welcome = Welcome(
            version=VERSION,
            bidder=holder.seat,
            auction=self._info,
            history=history,
            brief=self._auction.rules.brief(holder.seat),
            nickname=proceedings.nickname(holder.seat),
        )
        for message in (welcome, *proceedings.notices):
            self._recorder.when_safe(partial(holder.link.send, message))
        self._rounds.update(holder)

    def _admit(self, hello: Hello) -> None:
        if not self._seats.admits(hello.bidder, hello.token):
            raise WireError("bad_token", "there is no seat with this name and token")
        if self._seats.was_replaced(hello.bidder, hello.connection):
            raise WireError("replaced", "another bidder took this seat")

    async def _history(self, seat: str) -> list[Fields]:
        # From the journal, so that memory does not grow with the rounds.
        history: list[Fields] = []
        known = 0
        for _ in range(HISTORY_TRIES):  # a round may close while we read
            if known == self._auction.closed_rounds:
                break
            known, voided = self._auction.closed_rounds, frozenset(self._auction.proceedings.voided)
            history = await self._recorder.consult(
                partial(Journal.history, seat=seat, last_round=known, voided=voided)
            )
        return history

    def _take_bid(self, holder: Holder, bid: Bid) -> None:
        answer: Message
        try:
            self._auction.bid(holder.seat, bid.round, bid.offer, bid.seq)
            answer = Accepted(round=bid.round, seq=bid.seq)
        except Refusal as refusal:
            why: Fields = {
                "code": refusal.code,
                "message": str(refusal),
                "nearest": refusal.nearest,
            }
            answer = Refused(round=bid.round, seq=bid.seq, **why)
        if not self._auction.missing:
            self._rounds.look_again()
        holder.unanswered += 1
        self._recorder.when_safe(partial(self._answer, holder, answer))

    @staticmethod
    def _answer(holder: Holder, answer: Message) -> None:
        holder.unanswered -= 1
        holder.link.send(answer)

    def _answer_ping(self, holder: Holder, ping: Ping) -> None:
        holder.link.send(Pong())
        if ping.round is not None and (ping.round != self._auction.round or self._auction.outcome):
            self._rounds.update(holder)
