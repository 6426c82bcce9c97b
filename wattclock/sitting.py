"""One sitting of an auction: from opening its folder and port until the close, or a stop."""

import asyncio
import contextlib
import logging
import ssl
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from auctioneer import folder as output
from auctioneer.formats.base import Case
from auctioneer.house import House
from auctioneer.journal import Journal
from auctioneer.results import write_results
from protocol.links.address import Address
from protocol.tasks import all_of
from scenarios.errors import InputError
from wattclock import local_stations
from wattclock.audience import Audience, Opening
from wattclock.open_files import make_room
from wattclock.result import Result, result_of
from wattclock.venue import LOOPBACK, Venue

log = logging.getLogger("wattclock.auctioneer")


@dataclass(frozen=True)
class Plan:
    case: Case
    bidder_files: Mapping[str, Path]
    host: str
    port: int  # 0: the one of the last sitting, or else any
    tls: ssl.SSLContext | None
    seed: int | None
    stay: bool


def hold(plan: Plan, choose_folder: Callable[[], Path], show: bool) -> Result:
    """The folder is chosen late, so that bad input leaves none behind."""
    audience = Audience()
    if show:
        from wattclock.terminal.gallery import Gallery

        audience = Gallery(plan.case)
    sitting = Sitting(plan, audience)
    with audience.attending():
        try:
            asyncio.run(sitting.run(choose_folder))
        except BaseException as error:
            if sitting.result and isinstance(error, KeyboardInterrupt):
                return sitting.result  # only the waiting after the close was cut short
            if sitting.folder:
                audience.stopped(sitting.folder)
            raise
    assert sitting.result
    return sitting.result


class Sitting:
    def __init__(self, plan: Plan, audience: Audience) -> None:
        self._plan = plan
        self._audience = audience
        self.folder: Path | None = None  # once it holds an auction to resume
        self.result: Result | None = None

    async def run(self, choose_folder: Callable[[], Path]) -> None:
        plan = self._plan
        room = make_room(len(plan.case.seats))
        async with contextlib.AsyncExitStack() as stack:
            stations = await stack.enter_async_context(
                local_stations.started(plan.bidder_files, plan.case)
            )
            folder = choose_folder()
            stack.enter_context(output.locked(folder))
            venues = [stack.enter_context(contextlib.closing(self._reserve(folder)))]
            if stations.seats:  # a port of their own, so that they need no certificate
                venues.append(
                    stack.enter_context(contextlib.closing(Venue.reserve(LOOPBACK, 0, None)))
                )
            auction, journal = stack.enter_context(output.opened(folder, plan.case, plan.seed))
            tokens = output.issue_tokens(folder, auction, str(venues[0].address))
            house = House(auction, journal, tokens, self._audience.round_closed)
            listeners = [venue.open(house.serve, room // len(venues)) for venue in venues]
            self.folder = folder
            remote = [seat for seat in auction.seats if seat not in stations.seats]
            self._audience.opened(Opening(auction, folder, venues[0].address, remote))
            bidding = stations.bid(venues[-1].address, tokens, auction.charter)
            await house.open_for(
                all_of([self._conduct(house, folder), bidding]),
                self._audience.follow(house),
                *(listener.run() for listener in listeners),
            )

    async def _conduct(self, house: House, folder: Path) -> None:
        def publish(journal: Journal) -> str:
            if not journal.consolidate():
                log.warning(
                    "%s-wal still holds part of the journal, as another program is reading it or "
                    "the disk is full. Keep the two files together, or run this command again.",
                    journal.name,
                )
            write_results(journal, self._plan.case, folder)
            return journal.digest

        await house.rounds.run()
        self.result = result_of(house.auction, folder, await house.recorder.consult(publish))
        self._audience.closed(house.auction, self.result)
        if self._plan.stay:
            await asyncio.Future()
        await house.rounds.linger()

    def _reserve(self, folder: Path) -> Venue:
        plan = self._plan
        if not plan.port and (saved := output.saved_tokens(folder)):
            # Remote seats are still trying the port that they were given.
            with contextlib.suppress(InputError, ValueError):
                return Venue.reserve(plan.host, Address.parse(saved.link).port, plan.tls)
        return Venue.reserve(plan.host, plan.port, plan.tls)
