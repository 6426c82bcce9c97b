"""One sitting of an auction: from opening its folder and port until the close, or a stop."""

import asyncio
import contextlib
import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from auctioneer import folder as output
from auctioneer.auction import Auction
from auctioneer.formats.case import Case
from auctioneer.house import House
from auctioneer.journal import Journal
from auctioneer.keys import Links
from auctioneer.record import Record
from auctioneer.results import write_results
from protocol.links.address import Address
from protocol.links.listener import bidders
from protocol.tasks import all_of
from scenarios.seat_tokens import write_tokens
from wattclock.hosting import local_stations
from wattclock.hosting.audience import Audience, Opening
from wattclock.hosting.pages import Pages
from wattclock.hosting.venue import LOOPBACK, Venue, Where, reserved
from wattclock.machine.dialling import Route, relay
from wattclock.machine.loops import complete
from wattclock.machine.open_files import make_room
from wattclock.reports.page import write_report
from wattclock.result import Result, result_of

log = logging.getLogger("wattclock.auctioneer")


@dataclass(frozen=True)
class Plan:
    case: Case
    bidder_files: Mapping[str, Path]
    where: Where
    broker: Route | None
    seed: int | None
    stay: bool
    decimal_comma: bool


def hold(plan: Plan, choose_folder: Callable[[], Path], show: bool) -> Result:
    """The folder is chosen late, so that bad input leaves none behind."""
    audience = Audience()
    if show:
        from wattclock.terminal.gallery import Gallery

        audience = Gallery(plan.case)
    sitting = Sitting(plan, audience)
    with audience.attending():
        try:
            complete(sitting.run(choose_folder))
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
        room = make_room(len(plan.case.seats), ports=3 if plan.bidder_files else 2)
        async with contextlib.AsyncExitStack() as stack:
            stations = await stack.enter_async_context(
                local_stations.started(plan.bidder_files, plan.case)
            )
            folder = choose_folder()
            stack.enter_context(output.locked(folder))
            venue = stack.enter_context(
                reserved(plan.where, output.saved_keys(folder), bool(stations.seats))
            )
            auction, journal = stack.enter_context(output.opened(folder, plan.case, plan.seed))
            house, links = self._furnish(folder, venue, auction, journal)
            pages = Pages(house, links)
            ports = [(venue.port, bidders(house.serve)), (venue.web_port, pages.receive)]
            if venue.local_port:
                ports.append((venue.local_port, bidders(house.serve)))
            listeners = [port.open(receive, room) for port, receive in ports]
            self.folder = folder
            self._audience.opened(
                Opening(auction, folder, venue, links, stations.seats, plan.broker)
            )
            local = Address("tcp", LOOPBACK, (venue.local_port or venue.port).number)
            bidding = stations.bid(local, house.rounds.seats.tokens, auction.charter)
            jobs = [
                all_of([self._conduct(house, folder, pages), bidding]),
                self._audience.follow(house),
                *(listener.run() for listener in listeners),
            ]
            if plan.broker:
                expected = auction.seats if auction.round else ()
                jobs.append(relay(plan.broker, house.serve, room + len(auction.seats), expected))
            await house.open_for(*jobs)

    def _furnish(
        self, folder: Path, venue: Venue, auction: Auction, journal: Journal
    ) -> tuple[House, Links]:
        """Issues the tokens, or takes them over from the last sitting."""
        links = Links(venue.pages_url, output.saved_keys(folder))
        tokens = output.saved_tokens(folder, auction)
        save_tokens = partial(
            write_tokens,
            folder / output.SEATS,
            link=links.seat,
            decimal_comma=self._plan.decimal_comma,
        )
        if not auction.outcome:  # nothing is added to a finished folder, such as a published one
            save_tokens(tokens)
            ports = {"port": venue.port.number, "web_port": venue.web_port.number}
            output.save_keys(
                folder, links.keys.model_copy(update={**ports, "console": links.console})
            )
        return House(auction, journal, tokens, self._audience.round_closed, save_tokens), links

    async def _conduct(self, house: House, folder: Path, pages: Pages) -> None:
        def publish(journal: Journal) -> str:
            if not journal.consolidate():
                log.warning(
                    "%s-wal still holds part of the journal, as another program is reading it or "
                    "the disk is full. Keep the two files together, or run this command again.",
                    journal.name,
                )
            record = Record(journal, house.auction.charter)
            if not all((folder / name).exists() for name in (output.REPORT, "result.json")):
                write_report(record, house.rounds.debrief, folder)
            write_results(record, folder, self._plan.decimal_comma)
            return journal.digest

        await house.rounds.run()
        self.result = result_of(house.auction, folder, await house.recorder.consult(publish))
        self._audience.closed(house, self.result)
        if self._plan.stay:
            await asyncio.Future()
        await house.rounds.linger()
        await pages.see_out()
