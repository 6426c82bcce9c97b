"""Holding an auction: the auctioneer alone, or with a station for every bidder file."""

import contextlib
import itertools
from datetime import datetime
from pathlib import Path

from auctioneer.formats import read_case
from protocol.links.address import DEFAULT_PORT
from scenarios.files import AnyPath, make_folder
from scenarios.settings import as_seed
from wattclock.cases import bidder_files, locate
from wattclock.result import Result
from wattclock.sitting import Plan, hold
from wattclock.tls import server_context
from wattclock.venue import LOOPBACK


def serve(
    case: AnyPath,
    out: AnyPath,
    *,
    host: str = LOOPBACK,
    port: int = DEFAULT_PORT,
    cert: AnyPath | None = None,
    key: AnyPath | None = None,
    seed: int | None = None,
    stay: bool = False,
    show: bool = False,
) -> Result:
    """The auctioneer alone. If `out` holds this auction already, it resumes.

    `stay` keeps the port open after the close, until interrupted. `show` uses the terminal.
    """
    settings = read_case(locate(case))
    plan = Plan(settings, {}, host, port, server_context(cert, key), as_seed(seed), stay)
    return hold(plan, lambda: Path(out), show)


def run(
    case: AnyPath,
    out: AnyPath | None = None,
    *,
    host: str = LOOPBACK,
    port: int = 0,
    cert: AnyPath | None = None,
    key: AnyPath | None = None,
    seed: int | None = None,
    stay: bool = False,
    show: bool = False,
) -> Result:
    """As `serve`, with the case's bidders in other processes, on a free port by default.

    Without `out`, the results go to a new folder under `runs/`.
    """
    path = locate(case)
    settings = read_case(path)
    files = bidder_files(path, settings)
    plan = Plan(settings, files, host, port, server_context(cert, key), as_seed(seed), stay)
    return hold(plan, lambda: _new_folder(path) if out is None else Path(out), show)


def _new_folder(auction_file: Path) -> Path:
    stem = f"{auction_file.resolve().parent.name}-{datetime.now():%Y%m%d-%H%M%S}"
    make_folder(Path("runs"))
    for suffix in itertools.chain([""], (f"-{number}" for number in itertools.count(2))):
        with contextlib.suppress(FileExistsError):
            (folder := Path("runs", stem + suffix)).mkdir()
            break
    return folder
