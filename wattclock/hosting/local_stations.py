"""The stations that `run` starts as child processes. `station_process` is their side."""

import asyncio
import contextlib
import json
import logging
import os
from collections.abc import AsyncIterator, Mapping
from pathlib import Path

from auctioneer.auction import Charter
from auctioneer.formats import start_rules
from auctioneer.formats.case import Case
from protocol.links.address import Address
from protocol.messages import Fields
from protocol.tasks import all_of
from scenarios.errors import InputError, RunError, listed
from wattclock.machine import child

log = logging.getLogger("wattclock.station")

MOST_PROCESSES = 4
REPORT_BYTES = 1024 * 1024
EXIT_SECONDS = 2.0


class LocalStation:
    def __init__(self, process: asyncio.subprocess.Process, seats: list[str]) -> None:
        assert process.stdin and process.stdout
        self._process, self._orders, self._reports = process, process.stdin, process.stdout
        self.seats = seats

    def order(self, **fields: object) -> None:
        self._orders.write(json.dumps(fields).encode() + b"\n")

    async def expect(self, event: str) -> None:
        """Relays the station's log until it reports `event`. Raises if it ends before that."""
        async for line in self._reports:
            report: Fields = json.loads(line)
            if report["event"] == event:
                return
            if report["event"] == "bad_input":
                raise InputError(report["text"])
            if report["event"] == "failed":
                raise RunError(report["text"])
            log.log(report["level"], "%s", report["text"])
        how = child.ending(await self._process.wait())
        raise RunError(f"the station of {listed(self.seats, most=12)} died: its process {how}")

    async def stop(self) -> None:
        self._orders.close()
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(self._process.wait(), EXIT_SECONDS)
        child.kill(self._process)
        await self._process.wait()


class LocalStations:
    def __init__(self, stations: list[LocalStation]) -> None:
        self._stations = stations
        self.seats = {seat for station in stations for seat in station.seats}

    async def bid(self, address: Address, tokens: Mapping[str, str], charter: Charter) -> None:
        """Returns when every station has heard the close. Raises as soon as one dies."""
        for station in self._stations:
            station.order(
                url=str(address),
                tokens={seat: tokens[seat] for seat in station.seats},
                seeds={seat: charter.seed_of(seat) for seat in station.seats},
                common_seed=charter.common_seed,
            )
        await all_of(station.expect("done") for station in self._stations)


@contextlib.asynccontextmanager
async def started(files: Mapping[str, Path], case: Case) -> AsyncIterator[LocalStations]:
    """Stations that have read their files and found them fit for the case."""
    seats = list(files)
    processes = min(len(seats), MOST_PROCESSES, max(2, os.cpu_count() or 1))
    products = start_rules(case, seed=0).public_products()
    stations: list[LocalStation] = []
    try:
        for number in range(processes):
            station = LocalStation(await _spawn(), seats[number::processes])
            stations.append(station)
            paths = [str(files[seat]) for seat in station.seats]
            station.order(files=paths, format=case.format, products=products)
        await all_of(station.expect("ready") for station in stations)
        yield LocalStations(stations)
    finally:
        await asyncio.gather(*(station.stop() for station in stations))


async def _spawn() -> asyncio.subprocess.Process:
    return await asyncio.create_subprocess_exec(
        *child.command("wattclock.hosting.station_process"),
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        limit=REPORT_BYTES,
        env=child.environment(),
        start_new_session=True,  # Ctrl-C is for the parent, which then stops its children
    )
