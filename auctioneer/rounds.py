"""The round loop: when a round opens and closes, and what each seat is told of it."""

import asyncio
import contextlib
import logging
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial

from auctioneer import acts
from auctioneer.auction import Auction
from auctioneer.countdown import Countdown
from auctioneer.debrief import Debrief, debrief
from auctioneer.recorder import Recorder
from auctioneer.seats import Holder, Seats
from protocol import limits
from protocol.messages import Award, Closed, Fields, Message, Round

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
        self._announced = self._held = False
        self.standstill = asyncio.Lock()  # no solver's decision closes a round while it is held
        self.countdown = Countdown(self._loop.time)
        self.debrief: Debrief | None = None
        self._awards: dict[str, list[Award]] = defaultdict(list)
        self._not_told_the_close = set(auction.seats)

    @property
    def announced(self) -> bool:
        """False in the moment between a change of round and the news of it."""
        return self._announced

    def look_again(self) -> None:
        """Call when the auction's state may let the loop move on."""
        self._changed.set()

    def follow(self, act: acts.Act) -> None:
        """Call at once when the auction has taken an act."""
        auction = self._auction
        if isinstance(act, acts.Rewind | acts.End):
            self._announced = False  # the loop takes it from here
        elif isinstance(act, acts.Post):
            for holder in self.seats.holders.values():
                self._tell(holder, auction.proceedings.notices[-1])
        elif isinstance(act, acts.Vacate):
            auction.play_robots()
        elif isinstance(act, acts.Pause | acts.Resume | acts.AddTime) and self._announced:
            added = act.seconds if isinstance(act, acts.AddTime) else 0
            self._announce(None if self._held and not added else self.countdown.seconds + added)
        self._changed.set()

    async def run(self) -> None:
        """Returns once the outcome is on disk and announced."""
        auction = self._auction
        if not auction.round:
            await self._until(
                lambda: auction.told_to_proceed or auction.outcome or not self.seats.never_joined
            )
            if not auction.outcome:
                auction.start()
        await self._recorder.safe()
        while not auction.outcome:
            if await self._take_bids():
                await self._close_round()
        for award in auction.outcome["awards"]:
            self._awards[award["bidder"]].append(Award(**award))
        self.debrief = debrief(auction.charter, auction.proceedings, auction.outcome)
        self._not_told_the_close.difference_update(auction.proceedings.vacant)
        self._announce(None)
        await self._recorder.safe()

    async def linger(self) -> None:
        """Gives absent seats time to come back for the result, and present ones time to leave."""
        now, absent = self._loop.time, self._not_told_the_close
        deadline = now() + limits.LINGER_SECONDS
        if not await self._until(lambda: not absent, now() + limits.HANG_UP_SECONDS):
            seconds, seats = deadline - now(), self._auction.proceedings.listed(absent)
            log.warning("Waiting %.0f s more for %s to hear the result.", seconds, seats)
            await self._until(lambda: not absent, deadline)
        await self._until(lambda: not self.seats.holders, now() + limits.HANG_UP_SECONDS)

    def heard_the_close(self, seat: str) -> None:
        self._not_told_the_close.discard(seat)
        self._changed.set()

    def update(self, holder: Holder) -> None:
        """Tells one seat how things stand, unless all are about to be told."""
        if self._announced:
            self._tell(holder, self._news(holder))

    def _tell(self, holder: Holder, message: Message) -> None:
        self._recorder.when_safe(partial(holder.link.send, message))

    async def _take_bids(self) -> bool:
        """Returns when the round is to close, or with False if the operator has voided it."""
        auction, timing = self._auction, self._timing
        auction.play_robots()
        self._announce(timing.round_seconds + auction.added_seconds)
        settling = False
        while self._announced and not auction.told_to_proceed:
            left = self.countdown.seconds_left
            if auction.proceedings.paused:
                pass
            elif not auction.missing and not settling:
                if not timing.settle_seconds:
                    break
                settling = True
                if left is None or left > timing.settle_seconds:
                    self._announce(timing.settle_seconds)
            elif self.countdown.expired:
                if not auction.missing or timing.deadline == "close":
                    break
                log.warning(
                    "Round %d is held for %s.",
                    auction.round,
                    self._auction.proceedings.listed(auction.missing),
                )
                self._announce(None)
            await self._next_change(self.countdown.deadline)
        return self._announced

    async def _close_round(self) -> None:
        self._announced = False
        closing, missed, decision = self._auction.round, self._auction.missing, None
        if solve := self._auction.solving():
            decision = await self._await_solver(solve)
            if decision is None:
                return
        tally = self._auction.close_round(decision)
        await self._recorder.safe()
        if missed:
            log.warning(
                "Round %d closed with no bid from %s.",
                closing,
                self._auction.proceedings.listed(missed),
            )
        self._on_tally(closing, tally)

    async def _await_solver(self, solve: Callable[[], Fields]) -> Fields | None:
        """The links are served meanwhile. None if an act of the operator's came between."""
        self._auction.closing = True
        work = self._loop.run_in_executor(None, solve)
        work.add_done_callback(lambda _: self._changed.set())
        await self._until(lambda: work.done() or not self._auction.closing)
        async with self.standstill:
            if self._auction.closing:
                return work.result()
        work.cancel()
        return None

    async def _next_change(self, deadline: float | None) -> None:
        self._changed.clear()
        await self._until(self._changed.is_set, deadline)

    async def _until(self, condition: Callable[[], object], deadline: float | None = None) -> bool:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout_at(deadline):
                while not condition():
                    self._changed.clear()
                    await self._changed.wait()
        return bool(condition())

    def _announce(self, seconds: float | None) -> None:
        """Sets the countdown, or with None holds the round, and tells every seat."""
        paused = self._auction.proceedings.paused
        self.countdown.set(seconds or 0, running=seconds is not None and not paused)
        self._announced, self._held = True, seconds is None
        for holder in self.seats.holders.values():
            self.update(holder)

    def _news(self, holder: Holder) -> Message:
        auction, seat = self._auction, holder.seat
        if outcome := auction.outcome:
            # Without a goodbye to wait for, take a link that owes us no pong to be alive.
            if not (holder.says_goodbye or holder.pinged):
                self.heard_the_close(seat)
            return Closed(
                status=outcome["status"],
                prices=outcome["prices"],
                awards=self._awards[seat],
                debrief=self.debrief.for_seat(seat) if self.debrief else None,
                statement=auction.rules.statement(seat),
            )
        standing = auction.standing.get(seat)
        return Round(
            round=auction.round,
            seconds_left=self.countdown.seconds_left,
            must_bid=auction.rules.must_bid(seat),
            call=auction.rules.call(seat),
            standing=standing.sent if standing else None,
            seq=standing.seq if standing else None,
            paused=auction.proceedings.paused,
            repeats=auction.repeats,
        )
