"""The round loop: when a round opens and closes, and what each seat is told of it."""

import asyncio
import contextlib
import logging
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial

from auctioneer.auction import Auction
from auctioneer.recorder import Recorder
from auctioneer.seats import Holder, Seats
from protocol import limits
from protocol.messages import Award, Closed, Fields, Message, Round
from scenarios.errors import listed

log = logging.getLogger("wattclock.auctioneer")

OnTally = Callable[[int, list[Fields]], None]


class Rounds:
    def __init__(
        self, auction: Auction, recorder: Recorder, tokens: Mapping[str, str], on_tally: OnTally
    ) -> None:
        self._auction = auction
        self._recorder = recorder
        self._on_tally = on_tally
        self._timing = auction.charter.case.rules
        self._loop = asyncio.get_running_loop()  # its clock is monotonic
        self._changed = asyncio.Event()
        self.seats = Seats(tokens, self._changed.set)
        self._announced = False
        self._deadline: float | None = None
        self._awards: dict[str, list[Award]] = defaultdict(list)
        self._not_told_the_close = set(auction.seats)

    @property
    def seconds_left(self) -> float | None:
        """None while the round is held."""
        return None if self._deadline is None else max(0.0, self._deadline - self._loop.time())

    def look_again(self) -> None:
        """Call when the auction's state may let the loop move on."""
        self._changed.set()

    async def run(self) -> None:
        """Returns once the outcome is on disk and announced."""
        auction = self._auction
        if not auction.round:
            await self._until(lambda: auction.told_to_proceed or not self.seats.never_joined)
            auction.start()
        await self._recorder.safe()
        while not auction.outcome:
            await self._take_bids()
            self._announced = False
            closing, missed = auction.round, auction.missing
            tally = auction.close_round()
            await self._recorder.safe()
            if missed:
                log.warning("Round %d closed with no bid from %s.", closing, listed(sorted(missed)))
            self._on_tally(closing, tally)
        for award in auction.outcome["awards"]:
            self._awards[award["bidder"]].append(Award(**award))
        self._announce(deadline=None)

    async def linger(self) -> None:
        """Gives absent seats time to come back for the result, and present ones time to leave."""
        now, absent = self._loop.time, self._not_told_the_close
        deadline = now() + limits.LINGER_SECONDS
        if not await self._until(lambda: not absent, now() + limits.HANG_UP_SECONDS):
            seconds, seats = deadline - now(), listed(sorted(absent))
            log.warning("Waiting %.0f s more for %s to hear the result.", seconds, seats)
            await self._until(lambda: not absent, deadline)
        await self._until(lambda: not self.seats.holders, now() + limits.HANG_UP_SECONDS)

    def heard_the_close(self, seat: str) -> None:
        self._not_told_the_close.discard(seat)
        self._changed.set()

    def update(self, holder: Holder) -> None:
        """Tells one seat how things stand, unless all are about to be told."""
        if self._announced:
            self._recorder.when_safe(partial(holder.link.send, self._news(holder)))

    async def _take_bids(self) -> None:
        auction = self._auction

        def complete() -> bool:
            return auction.told_to_proceed or not auction.missing

        deadline = self._loop.time() + self._timing.round_seconds
        self._announce(deadline)
        if not await self._until(complete, deadline):
            if self._timing.deadline == "close":
                return
            log.warning("Round %d is held for %s.", auction.round, listed(sorted(auction.missing)))
            self._announce(deadline=None)
            await self._until(complete)
        if self._timing.settle_seconds and not auction.told_to_proceed:
            settled = self._loop.time() + self._timing.settle_seconds
            if self._deadline is None or settled < self._deadline:
                self._announce(settled)
            await self._until(lambda: auction.told_to_proceed, self._deadline)

    async def _until(self, condition: Callable[[], bool], deadline: float | None = None) -> bool:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout_at(deadline):
                while not condition():
                    self._changed.clear()
                    await self._changed.wait()
        return condition()

    def _announce(self, deadline: float | None) -> None:
        self._deadline, self._announced = deadline, True
        for holder in self.seats.holders.values():
            self.update(holder)

    def _news(self, holder: Holder) -> Message:
        auction, seat = self._auction, holder.seat
        if outcome := auction.outcome:
            # Without a goodbye to wait for, take a link that owes us no pong to be alive.
            if not (holder.says_goodbye or holder.pinged):
                self.heard_the_close(seat)
            awards = self._awards[seat]
            return Closed(status=outcome["status"], prices=outcome["prices"], awards=awards)
        standing = auction.standing.get(seat)
        return Round(
            round=auction.round,
            seconds_left=self.seconds_left,
            must_bid=auction.rules.must_bid(seat),
            call=auction.rules.call(seat),
            standing=standing.sent if standing else None,
            seq=standing.seq if standing else None,
        )
