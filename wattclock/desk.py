"""A station that bids in somebody else's auction."""

import asyncio
import contextlib
import logging
import os
import ssl
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bidder.station import run_station
from bidder.strategies import load_strategies
from protocol import limits
from protocol.links import Connect, Link, tcp
from protocol.links.address import Address
from protocol.messages import Closed
from scenarios.errors import InputError, counted, suggest
from scenarios.files import AnyPath
from scenarios.seat_tokens import read_tokens
from wattclock.cases import by_seat, files_beside, locate
from wattclock.open_files import make_room
from wattclock.tls import client_context

log = logging.getLogger("wattclock.station")

TOKEN_VARIABLE = "WATTCLOCK_TOKEN"
SEATS_FILE_SECONDS = 10.0


def bid(
    bidders: AnyPath | Sequence[AnyPath],
    connect: str,
    *,
    seats: AnyPath | None = None,
    token: str | None = None,
    ca: AnyPath | None = None,
    give_up_seconds: float = limits.GIVE_UP_SECONDS,
    show: bool = False,
) -> dict[str, dict[str, Any]]:
    """Bids for the seats of the bidder files until the auction closes.

    A case among the `bidders` stands for all of its bidder files. Returns, by seat, the
    auction's `status` and `prices` and that seat's `awards`.
    """
    dial = dialler(connect, ca)
    files = by_seat(_expand([bidders] if isinstance(bidders, str | os.PathLike) else bidders))
    make_room(len(files))
    strategies = list(load_strategies(files.values()))
    with contextlib.ExitStack() as stack:
        if show:
            from wattclock.terminal.screen import Screen

            screen = stack.enter_context(Screen())
            screen.show_news()
        if seats is not None:
            _await_file(Path(seats), min(SEATS_FILE_SECONDS, give_up_seconds))
        tokens = _tokens(files, seats, token)
        endings = asyncio.run(run_station(strategies, tokens, dial, give_up_seconds))
        closings = {seat: end for seat, end in endings.items() if isinstance(end, Closed)}
        if show and closings:
            screen.show_awards(closings)
            screen.recall_failures()
    for ending in endings.values():
        if isinstance(ending, Exception):
            raise ending
    return {seat: closed.model_dump(exclude={"type"}) for seat, closed in closings.items()}


def dialler(url: str, ca: AnyPath | None = None) -> Connect:
    try:
        address = Address.parse(url)
    except ValueError as error:
        raise InputError(f"--connect: {error}") from None
    if ca is not None and address.scheme != "tls":
        raise InputError(f"--ca is for TLS, but {address} is not encrypted; connect with tls://")
    tls = client_context(ca) if address.scheme == "tls" else None

    async def dial() -> Link:
        try:
            return await tcp.connect(address, tls)
        except ssl.SSLCertVerificationError as error:
            raise InputError(
                f"{address}: its certificate is not trusted ({error.verify_message.rstrip('.')}); "
                "connect by the name on it, and give a private authority with --ca"
            ) from None
        except ssl.SSLError as error:
            if error.reason == "WRONG_VERSION_NUMBER":
                raise InputError(f"{address}: does not speak TLS; connect with tcp://") from None
            raise ConnectionError(f"TLS failed: {error.reason}") from None

    return dial


def _expand(bidders: Sequence[AnyPath]) -> list[Path]:
    files: list[Path] = []
    for path in map(Path, bidders):
        if path.is_file() or (path.suffix and not path.is_dir()):
            # Windows shells leave wildcards to the program.
            files += [path] if path.exists() else sorted(path.parent.glob(path.name)) or [path]
        else:
            files += files_beside(locate(path))
    if not files:
        raise InputError("there is no bidder file to bid with; name one, like bidders/north.toml")
    return files


def _await_file(path: Path, seconds: float) -> None:
    """An auctioneer that was started together with us has yet to write its tokens."""
    deadline = time.monotonic() + seconds
    if not path.exists():
        log.info("Waiting up to %g s for the auctioneer to write %s.", seconds, path)
    while not path.exists() and time.monotonic() < deadline:
        time.sleep(0.05)


def _tokens(files: dict[str, Path], seats: AnyPath | None, token: str | None) -> dict[str, str]:
    if seats is not None:
        if token is not None:
            raise InputError("give either --seats or --token, not both")
        tokens = read_tokens(Path(seats)).tokens
        for seat, file in files.items():
            if seat not in tokens:
                raise InputError(
                    f"{file}: name: {seats} has no seat {seat!r}; {suggest(seat, tokens)}"
                )
        return tokens
    token = (token or os.environ.get(TOKEN_VARIABLE, "")).strip()
    if not token:
        raise InputError(f"a seat needs its token: give --seats, --token or {TOKEN_VARIABLE}")
    if not token.isascii() or len(token) > 1000:
        raise InputError("the token is not one that an auctioneer gives; copy it from seats.csv")
    if len(files) > 1:
        raise InputError(f"one token cannot open {counted(len(files), 'seat')}; use --seats")
    return dict.fromkeys(files, token)
