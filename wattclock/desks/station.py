"""A station that bids in somebody else's auction."""

import asyncio
import contextlib
import logging
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from bidder.client import Manner
from bidder.logbook import Logbook
from bidder.station import run_station
from bidder.strategies.base import Strategy
from protocol import limits
from protocol.messages import Closed
from scenarios.errors import InputError, counted, listed, suggest
from scenarios.files import AnyPath
from scenarios.seat_tokens import read_tokens
from wattclock.desks.bidders import AnyBidder, load
from wattclock.machine.dialling import dialler, station_route
from wattclock.machine.loops import complete
from wattclock.machine.open_files import make_room

logger = logging.getLogger("wattclock.station")

TOKEN_VARIABLE = "WATTCLOCK_TOKEN"
SEATS_FILE_SECONDS = 10.0


def bid(
    bidders: AnyBidder | Sequence[AnyBidder],
    connect: str,
    *,
    seat: str | None = None,
    seats: AnyPath | None = None,
    token: str | None = None,
    ca: AnyPath | None = None,
    logins: AnyPath | None = None,
    confirm: bool = False,
    log: AnyPath | None = None,
    give_up_seconds: float = limits.GIVE_UP_SECONDS,
    show: bool = False,
) -> dict[str, dict[str, Any]]:
    """Bids for the `bidders`, which are files or `Bidder`s, until the auction closes.

    A case stands for all of its bidder files. With no bidders, a person types the offers of
    `seat`. Returns, by seat, the auction's `status` and `prices` and that seat's `awards`.
    """
    return complete(
        bid_async(
            bidders, connect, seat=seat, seats=seats, token=token, ca=ca, logins=logins,
            confirm=confirm, log=log, give_up_seconds=give_up_seconds, show=show,
        )
    )  # fmt: skip


async def bid_async(
    bidders: AnyBidder | Sequence[AnyBidder],
    connect: str,
    *,
    seat: str | None = None,
    seats: AnyPath | None = None,
    token: str | None = None,
    ca: AnyPath | None = None,
    logins: AnyPath | None = None,
    confirm: bool = False,
    log: AnyPath | None = None,
    give_up_seconds: float = limits.GIVE_UP_SECONDS,
    show: bool = False,
) -> dict[str, dict[str, Any]]:
    """As `bid`, on the running loop. Cancelling it leaves the auction, and any standing bid."""
    strategies = load(bidders, seat)
    dial = dialler(station_route(connect, ca, logins, [strategy.seat for strategy in strategies]))
    make_room(len(strategies))
    attended = _attended_seat(strategies, confirm)
    with contextlib.ExitStack() as stack:
        screen, prompts = None, {}
        if show or attended:
            from wattclock.terminal import keyboard
            from wattclock.terminal.prompt import TerminalPrompt
            from wattclock.terminal.screen import Screen

            screen = stack.enter_context(Screen())
            screen.show_news()
            if attended:
                lines = stack.enter_context(keyboard.listening())
                prompts = {attended: TerminalPrompt(screen, lines)}
        if seats is not None:
            await _await_file(Path(seats), min(SEATS_FILE_SECONDS, give_up_seconds))
        tokens = _tokens(strategies, seats, token)
        logbook = None if log is None else stack.enter_context(_logbook(Path(log)))
        manner = Manner(give_up_seconds, prompts=prompts, logbook=logbook)
        endings = await run_station(strategies, tokens, dial, manner)
        closings = {seat: end for seat, end in endings.items() if isinstance(end, Closed)}
        if screen and closings:
            screen.show_awards(closings)
            screen.recall_failures()
    for ending in endings.values():
        if isinstance(ending, Exception):
            raise ending
    return {
        seat: closed.model_dump(exclude={"type"}, exclude_none=True)
        for seat, closed in closings.items()
    }


def _attended_seat(strategies: list[Strategy], confirm: bool) -> str | None:
    attended = [strategy.seat for strategy in strategies if confirm or not strategy.advises]
    if attended and "ipykernel" in sys.modules:
        raise InputError(
            "a notebook has no terminal to ask on; run `wattclock bid`, or open the seat's page"
        )
    if len(attended) > 1:
        raise InputError(
            f"a terminal can ask about one seat, not {listed(attended)}; give each its own"
        )
    return attended[0] if attended else None


@contextlib.contextmanager
def _logbook(path: Path) -> Iterator[Logbook]:
    try:
        logbook = Logbook(path)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written: {error.strerror}; name another --log"
        ) from None
    logger.info("Logging calls, offers and answers in %s", path)
    with contextlib.closing(logbook):
        yield logbook


async def _await_file(path: Path, seconds: float) -> None:
    """An auctioneer that was started together with us has yet to write its tokens."""
    if not path.exists():
        logger.info("Waiting up to %g s for the auctioneer to write %s.", seconds, path)
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            while not path.exists():
                await asyncio.sleep(0.05)


def _tokens(strategies: list[Strategy], seats: AnyPath | None, token: str | None) -> dict[str, str]:
    if seats is not None:
        if token is not None:
            raise InputError("give either --seats or --token, not both")
        tokens = read_tokens(Path(seats))
        for strategy in strategies:
            if (seat := strategy.seat) not in tokens:
                raise InputError(
                    f"{strategy.origin.path}: name: {seats} has no seat {seat!r}; "
                    f"{suggest(seat, tokens)}"
                )
        return tokens
    token = (token or os.environ.get(TOKEN_VARIABLE, "")).strip()
    if not token:
        raise InputError(f"a seat needs its token: give --seats, --token or {TOKEN_VARIABLE}")
    if not token.isascii() or len(token) > 1000:
        raise InputError("the token is not one that an auctioneer gives; copy it from seats.csv")
    if len(strategies) > 1:
        raise InputError(f"one token cannot open {counted(len(strategies), 'seat')}; use --seats")
    return {strategies[0].seat: token}
