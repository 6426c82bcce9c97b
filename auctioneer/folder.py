"""An auction's output folder: one server at a time, and the same auction after a restart."""

import contextlib
import logging
import secrets
from collections.abc import Iterator
from pathlib import Path

import filelock

from auctioneer.auction import Auction, Charter
from auctioneer.formats.case import Case
from auctioneer.journal import Journal
from auctioneer.keys import Keys
from auctioneer.replay import replay
from auctioneer.results import RESULT_NAMES
from auctioneer.seats import new_token
from scenarios.errors import InputError, shown
from scenarios.files import make_folder, replace_file, sync_folder
from scenarios.seat_tokens import read_tokens
from scenarios.text import MIB, read_text

log = logging.getLogger("wattclock.auctioneer")

JOURNAL = "auction.db"
SEATS = "seats.csv"
KEYS = "operator.json"
REPORT = "report.html"


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The system frees the lock when its process ends, however that happens."""
    make_folder(folder)
    lock = filelock.FileLock(folder / ".lock", timeout=0)
    try:
        lock.acquire()
    except filelock.Timeout:
        raise InputError(
            f"{folder}: another wattclock is at work in this folder; "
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
        _refuse_results(folder, REPORT)
        path.touch(mode=0o600)  # it holds the demand, the reserve prices and everybody's bids
    with contextlib.closing(Journal.open(path, writable=True)) as journal:
        if not journal.length:
            _refuse_results(folder)
            for name in (SEATS, KEYS):  # another auction's tokens
                (folder / name).unlink(missing_ok=True)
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


def saved_keys(folder: Path) -> Keys:
    """New ones, if the folder has none."""
    path = folder / KEYS
    if not path.exists():
        return Keys.new()
    try:
        return Keys.model_validate_json(read_text(path, MIB))
    except ValueError:
        raise InputError(
            f"{path}: is not as wattclock wrote it; restore the file, or delete it to get a new "
            "console link and join code"
        ) from None


def save_keys(folder: Path, keys: Keys) -> None:
    replace_file(folder / KEYS, [keys.model_dump_json(indent=2), "\n"], private=True)


def saved_tokens(folder: Path, auction: Auction) -> dict[str, str]:
    """New ones, if the folder has none. The journal holds no token, so it can be published."""
    path = folder / SEATS
    if not path.exists():
        if auction.round and not auction.outcome:
            log.warning("%s was missing, so every seat has a new token.", path)
        return {seat: new_token() for seat in auction.seats}
    saved = read_tokens(path)
    for seat in auction.seats:
        if seat not in saved:
            raise InputError(
                f"{path}: has no row for seat {seat!r}; restore the file, "
                "or delete it to give every seat a new token"
            )
    return {seat: saved[seat] for seat in auction.seats}


def _refuse_results(folder: Path, *others: str) -> None:
    for name in (*RESULT_NAMES, *others):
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
