"""The stations that `run` starts as child processes. `station_process` is their side.

Orders and reports are lines of JSON on the child's standard input and output. So tokens stay off
the command line, and a child sees its input end when its parent does, even by `kill -9`.
"""

import asyncio
import contextlib
import hashlib
import json
import logging
import os
import signal
import sys
from collections.abc import AsyncIterator, Mapping
from pathlib import Path

from auctioneer.auction import Charter
from auctioneer.formats import start_rules
from auctioneer.formats.case import Case
from protocol.links.address import Address
from protocol.messages import Fields
from protocol.tasks import all_of
from scenarios.errors import InputError, RunError, listed

log = logging.getLogger("wattclock.station")

MOST_PROCESSES = 4
REPORT_BYTES = 1024 * 1024
EXIT_SECONDS = 2.0
# A bid's matrices are tiny, and a pool of BLAS threads only takes time to start.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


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
        status = await self._process.wait()
        how = f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
        raise RunError(f"the station of {listed(self.seats, most=12)} died: its process {how}")

    async def stop(self) -> None:
        self._orders.close()
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(self._process.wait(), EXIT_SECONDS)
        with contextlib.suppress(ProcessLookupError, PermissionError):
            if sys.platform == "win32":
                self._process.kill()
            else:
                os.killpg(self._process.pid, signal.SIGKILL)  # with any workers of its scripts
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
                seeds={seat: _seed_of(seat, charter) for seat in station.seats},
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
        sys.executable,
        "-P",  # the working directory may hold a bidder.py
        *("-m", "wattclock.station_process"),
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        limit=REPORT_BYTES,
        env={**_ONE_THREAD, **os.environ},
        start_new_session=True,  # Ctrl-C is for the parent, which then stops its children
    )


def _seed_of(seat: str, charter: Charter) -> int:
    """A drawn seed stays with the auctioneer. One that the user chose varies the bidders too."""
    if not charter.seed_chosen:
        return 0
    return int.from_bytes(hashlib.sha256(f"{charter.seed} {seat}".encode()).digest()[:8], "big")
