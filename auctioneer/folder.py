"""An auction's output folder: one server at a time, and the same auction after a restart."""

import contextlib
import logging
import secrets
from collections.abc import Iterator
from pathlib import Path

import filelock

from auctioneer.auction import Auction, Charter
from auctioneer.formats.base import Case
from auctioneer.journal import Journal
from auctioneer.replay import replay
from auctioneer.results import RESULT_NAMES
from auctioneer.seats import new_tokens
from scenarios.errors import InputError, shown
from scenarios.files import make_folder, sync_folder
from scenarios.seat_tokens import SeatTokens, read_tokens, write_tokens

log = logging.getLogger("wattclock.auctioneer")

JOURNAL = "auction.db"
SEATS = "seats.csv"


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The system frees the lock when its process ends, however that happens."""
    make_folder(folder)
    lock = filelock.FileLock(folder / ".lock", timeout=0)
    try:
        lock.acquire()
    except filelock.Timeout:
        raise InputError(
            f"{folder}: another wattclock is running an auction in this folder; "
            "stop it, or choose another --out"
        ) from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be written to: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()


@contextlib.contextmanager
def opened(folder: Path, case: Case, seed: int | None) -> Iterator[tuple[Auction, Journal]]:
    """The auction that the folder holds, or a new one if it holds none."""
    path = folder / JOURNAL
    if not path.exists():
        _refuse_results(folder)
        path.touch(mode=0o600)  # it holds the demand, the reserve prices and everybody's bids
    with contextlib.closing(Journal.open(path, writable=True)) as journal:
        if not journal.length:
            _refuse_results(folder)
            (folder / SEATS).unlink(missing_ok=True)  # another auction's tokens
            secret = secrets.randbits(128) if seed is None else seed
            journal.begin_writing()
            journal.append([Charter(secrets.token_hex(8), case, secret, seed is not None).entry()])
            sync_folder(folder)
        auction = replay(journal)
        _require_same(auction.charter, case, seed, folder)
        if not auction.outcome:
            _refuse_results(folder)
            journal.begin_writing()
        try:
            yield auction, journal
        finally:
            journal.consolidate()


def saved_tokens(folder: Path) -> SeatTokens | None:
    return read_tokens(folder / SEATS) if (folder / SEATS).exists() else None


def issue_tokens(folder: Path, auction: Auction, link: str) -> dict[str, str]:
    """The seats' tokens, which only `seats.csv` holds: so the journal can be published."""
    saved = saved_tokens(folder)
    if saved is None:
        tokens = new_tokens(auction.seats)
        if auction.outcome:
            return tokens  # nothing is added to a finished folder, such as a published one
        if auction.round:
            log.warning("%s was missing, so every seat has a new token.", folder / SEATS)
    else:
        for seat in auction.seats:
            if seat not in saved.tokens:
                raise InputError(
                    f"{folder / SEATS}: has no row for seat {seat!r}; restore the file, "
                    "or delete it to give every seat a new token"
                )
        tokens = {seat: saved.tokens[seat] for seat in auction.seats}
        if saved.link == link or auction.outcome:
            return tokens
    write_tokens(folder / SEATS, tokens, link)
    return tokens


def _refuse_results(folder: Path) -> None:
    for name in RESULT_NAMES:
        if (folder / name).exists():
            raise InputError(
                f"{folder}: holds {name}, but no journal of a finished auction; "
                "it will not be overwritten, so choose another --out"
            )


def _require_same(charter: Charter, case: Case, seed: int | None, folder: Path) -> None:
    change = _first_change(charter.case.model_dump(), case.model_dump(), "")
    if change is None and seed not in (None, charter.seed):
        change = "its seed was another"
    if change:
        raise InputError(
            f"{folder}: holds an auction that began with other settings: {change}. "
            "Restore them to resume it, or choose another --out for a new auction"
        )


def _first_change(then: object, now: object, key: str) -> str | None:
    if then == now:
        return None
    if isinstance(then, dict) and isinstance(now, dict):
        parts = [(then.get(name), now.get(name), f"{key}.{name}") for name in {**then, **now}]
    elif isinstance(then, list) and isinstance(now, list):
        if len(then) != len(now):
            return f"{key[1:]} had {len(then)} entries, and now has {len(now)}"
        parts = [(a, b, f"{key}[{n}]") for n, (a, b) in enumerate(zip(then, now, strict=True), 1)]
    else:
        return f"{key[1:]} was {shown(then)}, and is now {shown(now)}"
    return next(filter(None, (_first_change(*part) for part in parts)), None)
