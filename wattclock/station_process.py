"""The program of a station that `run` starts. `local_stations` is the parent's side."""

import asyncio
import json
import logging
import os
import queue
import signal
import sys
import threading
import time
from functools import partial
from pathlib import Path
from typing import NoReturn, TextIO

from bidder.client import Manner, Replaced
from bidder.station import run_station
from bidder.strategies import load_strategies
from protocol.links import tcp
from protocol.links.address import Address
from protocol.messages import Fields
from scenarios.errors import InputError, RunError
from wattclock.open_files import make_room

REPORT_LETTERS = 20_000
TIDY_SECONDS = 1.5


class Parent(logging.Handler):
    """Takes over the standard streams, so a script's print() or input() cannot disturb them."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        orders = os.fdopen(os.dup(0), encoding="utf-8")
        self._reports = os.fdopen(os.dup(1), "w", encoding="utf-8", buffering=1)
        nothing = os.open(os.devnull, os.O_RDWR)
        os.dup2(nothing, 0)
        if sys.platform != "win32":  # or a script's forked workers would hide our death
            for pipe in (orders, self._reports):
                os.register_at_fork(after_in_child=partial(os.dup2, nothing, pipe.fileno()))
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        self.finished = False
        self.orders: queue.SimpleQueue[Fields] = queue.SimpleQueue()
        threading.Thread(target=self._read, args=(orders,), daemon=True).start()

    def report(self, event: str, text: str = "", level: int = 0) -> None:
        line = json.dumps({"event": event, "text": text[:REPORT_LETTERS], "level": level})
        try:
            self._reports.write(line + "\n")
        except OSError:
            _end_at_once()

    def emit(self, record: logging.LogRecord) -> None:
        self.report("log", record.getMessage(), record.levelno)

    def _read(self, orders: TextIO) -> None:
        for line in orders:
            if line.endswith("\n"):
                self.orders.put(json.loads(line))
        if self.finished:
            time.sleep(TIDY_SECONDS)  # Python is exiting, and flushes a script's files as it goes
        _end_at_once()


def _end_at_once() -> NoReturn:
    """The parent is done or dead. A script may be stuck for good, or have workers of its own."""
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        os.killpg(os.getpid(), signal.SIGKILL)
    os._exit(1)


def bid_for(parent: Parent) -> None:
    brief = parent.orders.get()
    strategies = list(load_strategies(map(Path, brief["files"])))
    for strategy in strategies:
        strategy.prepare(brief["format"], brief["products"])
    parent.report("ready")
    seats = parent.orders.get()
    for strategy in strategies:
        strategy.run_seed = seats["seeds"][strategy.seat]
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
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = Parent()
    logger = logging.getLogger("wattclock")
    logger.addHandler(parent)
    logger.propagate = False
    try:
        bid_for(parent)
    except InputError as error:
        parent.report("bad_input", str(error))
    except RunError as error:
        parent.report("failed", str(error))
    else:
        parent.finished = True
        parent.report("done")


if __name__ == "__main__":
    main()
