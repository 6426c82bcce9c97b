"""Holding an auction: the auctioneer alone, or with a station for every bidder file."""

import contextlib
import itertools
from datetime import datetime
from pathlib import Path

from auctioneer.formats import read_case
from protocol.links.address import DEFAULT_PORT
from scenarios.files import AnyPath, make_folder
from scenarios.settings import as_seed
from wattclock.cases import bidder_files, locate, programs_among
from wattclock.hosting.sitting import Plan, hold
from wattclock.hosting.venue import LOOPBACK, Where, checked_public_url
from wattclock.machine.dialling import broker_route
from wattclock.machine.tls import server_context
from wattclock.result import Result


def serve(
    case: AnyPath,
    out: AnyPath,
    *,
    host: str = LOOPBACK,
    port: int = DEFAULT_PORT,
    web_port: int = 0,
    public_url: str | None = None,
    cert: AnyPath | None = None,
    key: AnyPath | None = None,
    mqtt: str | None = None,
    logins: AnyPath | None = None,
    ca: AnyPath | None = None,
    seed: int | None = None,
    stay: bool = False,
    decimal_comma: bool = False,
    show: bool = False,
) -> Result:
    """The auctioneer alone. If `out` holds this auction already, it resumes.

    `stay` keeps the ports open after the close, until interrupted. `show` uses the terminal.
    """
    settings = read_case(locate(case))
    where = Where(host, port, web_port, checked_public_url(public_url), server_context(cert, key))
    plan = Plan(
        settings, {}, where, broker_route(mqtt, ca, logins), as_seed(seed), stay, decimal_comma
    )
    return hold(plan, lambda: Path(out), show)


def run(
    case: AnyPath,
    out: AnyPath | None = None,
    *,
    host: str = LOOPBACK,
    port: int = 0,
    web_port: int = 0,
    public_url: str | None = None,
    cert: AnyPath | None = None,
    key: AnyPath | None = None,
    mqtt: str | None = None,
    logins: AnyPath | None = None,
    ca: AnyPath | None = None,
    seed: int | None = None,
    stay: bool = False,
    decimal_comma: bool = False,
    show: bool = False,
) -> Result:
    """As `serve`, with the case's bidders in other processes, on a free port by default.

    Without `out`, the results go to a new folder under `runs/`.
    """
    path = locate(case)
    settings = read_case(path)
    # A person bids from elsewhere, as this terminal shows the auction's secrets.
    files = programs_among(bidder_files(path, settings))
    where = Where(host, port, web_port, checked_public_url(public_url), server_context(cert, key))
    plan = Plan(
        settings, files, where, broker_route(mqtt, ca, logins), as_seed(seed), stay, decimal_comma
    )
    return hold(plan, lambda: _new_folder(path) if out is None else Path(out), show)


def _new_folder(auction_file: Path) -> Path:
    stem = f"{auction_file.resolve().parent.name}-{datetime.now():%Y%m%d-%H%M%S}"
    make_folder(Path("runs"))
    for suffix in itertools.chain([""], (f"-{number}" for number in itertools.count(2))):
        with contextlib.suppress(FileExistsError):
            (folder := Path("runs", stem + suffix)).mkdir()
            break
    return folder
