"""Whoever follows a sitting. This one is silent; the terminal's gallery shows everything."""

import asyncio
import contextlib
from dataclasses import dataclass
from pathlib import Path

from auctioneer.auction import Auction
from auctioneer.house import House
from auctioneer.keys import Links
from protocol.messages import Fields
from wattclock.hosting.venue import Venue
from wattclock.machine.dialling import Route
from wattclock.result import Result


@dataclass(frozen=True)
class Opening:
    auction: Auction
    folder: Path
    venue: Venue
    links: Links
    local_seats: set[str]  # those of the stations that `run` started
    broker: Route | None


class Audience:
    def attending(self) -> contextlib.AbstractContextManager[object]:
        return contextlib.nullcontext()

    def opened(self, opening: Opening) -> None:
        """The port is open."""

    async def follow(self, house: House) -> None:
        """Runs beside the auction until it is cancelled."""
        await asyncio.Future()

    def round_closed(self, number: int, tally: list[Fields]) -> None:
        """The round's tally is on disk."""

    def closed(self, house: House, result: Result) -> None:
        """The result files are written."""

    def stopped(self, folder: Path) -> None:
        """The sitting ended early, and can be resumed."""
