"""The program of a station that `run` starts. `local_stations` is the parent's side."""

import asyncio
import logging
from pathlib import Path

from bidder.client import Manner, Replaced
from bidder.station import run_station
from bidder.strategies import load_strategies
from protocol.links import tcp
from protocol.links.address import Address
from scenarios.errors import InputError, RunError
from wattclock.machine.child import Parent
from wattclock.machine.open_files import make_room

REPORT_LETTERS = 20_000


class Reporter(logging.Handler):
    """Tells the parent how the station fares, and relays its log."""

    def __init__(self, parent: Parent) -> None:
        super().__init__(logging.WARNING)
        self._parent = parent

    def report(self, event: str, text: str = "", level: int = 0) -> None:
        self._parent.send({"event": event, "text": text[:REPORT_LETTERS], "level": level})

    def emit(self, record: logging.LogRecord) -> None:
        self.report("log", record.getMessage(), record.levelno)


def bid_for(parent: Parent, reporter: Reporter) -> None:
    setup = parent.orders.get()
    strategies = list(load_strategies(map(Path, setup["files"])))
    for strategy in strategies:
        strategy.prepare(setup["format"], setup["products"])
    reporter.report("ready")
    seats = parent.orders.get()
    for strategy in strategies:
        strategy.run_seed = seats["seeds"][strategy.seat]
        strategy.common_seed = seats["common_seed"]
    make_room(len(strategies))
    address = Address.parse(seats["url"])
    # A person may take a robot's seat over, and a resumed robot must not undo that person's bid.
    station = run_station(
        strategies,
        seats["tokens"],
        lambda _: tcp.connect(address, None),
        Manner(overrides=False, shows_notices=False),
    )
    for ending in asyncio.run(station).values():
        if isinstance(ending, Exception) and not isinstance(ending, Replaced):
            raise ending


def main() -> None:
    reporter = Reporter(parent := Parent())
    logger = logging.getLogger("wattclock")
    logger.addHandler(reporter)
    logger.propagate = False
    try:
        bid_for(parent, reporter)
    except InputError as error:
        reporter.report("bad_input", str(error))
    except RunError as error:
        reporter.report("failed", str(error))
    else:
        parent.finished = True
        reporter.report("done")


if __name__ == "__main__":
    main()
