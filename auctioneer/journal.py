"""`auction.db`: an append-only chain of entries in SQLite."""

import contextlib
import hashlib
import json
import re
import sqlite3
from collections.abc import Container, Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from auctioneer.entries import Entry, Kind, source_of
from protocol import limits
from protocol.messages import Fields
from scenarios.errors import InputError, RunError

APPLICATION_ID = int.from_bytes(b"watt", "big")
JOURNAL_VERSION = 1
BUSY_SECONDS = 2.0
# A statement gives up the interpreter lock and must win it back from a busy event loop, so rows go
# in many at a time. 7 columns of these stay within old SQLite's 999 variables.
ROWS_PER_INSERT = 128

_SCHEMA = (
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {JOURNAL_VERSION}",
    """CREATE TABLE entries (
        id INTEGER PRIMARY KEY, at TEXT NOT NULL, kind TEXT NOT NULL, round INTEGER NOT NULL,
        seat TEXT NOT NULL, body TEXT NOT NULL, digest TEXT NOT NULL)""",
    # Round first: new rows then land at the index's end, however long the auction has run.
    "CREATE INDEX by_round ON entries (round, seat)",
    "CREATE INDEX calls ON entries (round) WHERE kind = 'round'",
)
_HISTORY = """
    SELECT call.round, call.body, offer.body FROM entries AS call JOIN entries AS offer
    ON offer.id = (SELECT max(id) FROM entries WHERE round = call.round AND seat = ?)
    WHERE call.kind = 'round' AND call.round <= ? ORDER BY call.round DESC"""


class Disagreement(RunError):
    """The journal is not what the auctioneer would have written, or a file is not what it gives."""


def link_digest(previous: str, number: int, at: str, entry: Entry) -> str:
    text = f"{previous}\n{number}\n{at}\n{entry.kind}\n{entry.round}\n{entry.seat}\n{entry.body}"
    return hashlib.sha256(text.encode()).hexdigest()


class Journal:
    """Not thread-safe: any thread may use it, but one at a time."""

    def __init__(self, database: sqlite3.Connection, name: str) -> None:
        self._database = database
        self.name = name
        self.length, self.digest = 0, ""
        with self._reading():
            if database.execute("SELECT 1 FROM sqlite_master").fetchone():
                self._check_version()
                self._check_table()
                last = database.execute("SELECT id, digest FROM entries ORDER BY id DESC LIMIT 1")
                self.length, self.digest = last.fetchone() or (0, "")
                if not self.length:
                    raise Disagreement(f"{name}: its entries have been deleted")

    @classmethod
    def open(cls, path: Path, *, writable: bool) -> "Journal":
        # SQLite takes no host in a URI, so a Windows share goes into its path.
        uri = re.sub("^file://(?!/)", "file:////", path.absolute().as_uri())
        try:
            database = sqlite3.connect(
                f"{uri}?mode={'rw' if writable else 'ro'}",
                uri=True,
                timeout=BUSY_SECONDS,
                isolation_level=None,
                check_same_thread=False,
                cached_statements=2 * ROWS_PER_INSERT,
            )
        except sqlite3.Error as error:
            raise InputError(f"{path}: cannot be opened: {error}") from None
        try:
            return cls(database, str(path))
        except BaseException:
            database.close()
            raise

    def begin_writing(self) -> None:
        with self._writing():
            self._database.execute("PRAGMA journal_mode = WAL")  # one sync for each commit
            self._database.execute("PRAGMA synchronous = FULL")
            self._database.execute("PRAGMA fullfsync = ON")  # macOS's plain fsync may not flush

    def append(self, entries: Sequence[Entry]) -> None:
        """All or none of the entries are on disk when this returns."""
        at = datetime.now(UTC).isoformat(timespec="milliseconds")
        number, digest = self.length, self.digest
        with self._writing(), self._database:
            self._database.execute("BEGIN IMMEDIATE")
            for statement in () if self.length else _SCHEMA:
                self._database.execute(statement)
            for first in range(0, len(entries), ROWS_PER_INSERT):
                chunk = entries[first : first + ROWS_PER_INSERT]
                values: list[object] = []
                for entry in chunk:
                    number += 1
                    digest = link_digest(digest, number, at, entry)
                    values += (number, at, *entry, digest)
                rows = ",".join(["(?,?,?,?,?,?,?)"] * len(chunk))
                self._database.execute(f"INSERT INTO entries VALUES {rows}", values)
        self.length, self.digest = number, digest

    def checked_entries(self) -> Iterator[tuple[int, Entry]]:
        """Every entry with its number, each seen to continue the chain of digests."""
        previous = ""
        rows = self._rows("SELECT * FROM entries WHERE id <= ? ORDER BY id", self.length)
        for expected, (number, at, kind, round_number, seat, body, digest) in enumerate(rows, 1):
            entry = Entry(kind, round_number, seat, body)
            if number != expected:
                raise Disagreement(f"{self.name}: entry {expected} is missing")
            if digest != link_digest(previous, number, at, entry):
                raise Disagreement(f"{self.name}: entry {number} ({kind}) has been altered")
            previous = digest
            yield number, entry

    def entries(self, *kinds: Kind, after: int = 0) -> Iterator[Entry]:
        """`after` is a number of entries to pass over."""
        return (entry for _, entry in self.timed_entries(*kinds, after=after))

    def timed_entries(self, *kinds: Kind, after: int = 0) -> Iterator[tuple[str, Entry]]:
        marks = ",".join("?" * len(kinds))
        # No further than `checked_entries` reads: a row outside the chain must reach no result.
        query = (
            "SELECT at, kind, round, seat, body FROM entries NOT INDEXED "
            f"WHERE id > ? AND id <= ? AND kind IN ({marks}) ORDER BY id"
        )
        rows = self._rows(query, after, self.length, *kinds)
        return ((row[0], Entry._make(row[1:])) for row in rows)

    def history(self, seat: str, last_round: int, voided: Container[int] = ()) -> list[Fields]:
        """A seat's own closed rounds: as many of the latest as fit in a welcome."""
        rows, size = [], 0
        for number, call, stood in self._rows(_HISTORY, seat, last_round):
            if number in voided:
                continue
            size += len(call) + len(stood)
            if size > limits.HISTORY_BYTES:
                break
            rows.append(f"[{number},{call},{stood}]")
        parsed = json.loads(f"[{','.join(reversed(rows))}]")  # one parse is quicker than many
        return [
            {"round": number, "call": call, "offer": stood["offer"], "source": source_of(stood)}
            for number, call, stood in parsed
        ]

    def consolidate(self) -> bool:
        """Folds the write-ahead log in. False if the one file cannot stand alone yet."""
        folded = False
        with contextlib.suppress(sqlite3.Error):  # a reader or a full disk: the log stays
            _, logged, moved = self._database.execute("PRAGMA wal_checkpoint(FULL)").fetchone()
            folded = logged == moved
            self._database.execute("PRAGMA journal_mode = DELETE")
        return folded

    def close(self) -> None:
        self._database.close()

    def _rows(self, query: str, *values: object) -> Iterator[Any]:
        with self._reading():
            cursor = self._database.execute(query, values)
            while rows := cursor.fetchmany(256):
                yield from rows

    def _check_version(self) -> None:
        (application,) = self._database.execute("PRAGMA application_id").fetchone()
        (version,) = self._database.execute("PRAGMA user_version").fetchone()
        if application != APPLICATION_ID or version < 1:
            raise InputError(f"{self.name}: is a database, but not a wattclock journal")
        if version > JOURNAL_VERSION:
            raise InputError(
                f"{self.name}: has journal version {version}, from a newer wattclock; this one "
                f"reads version {JOURNAL_VERSION}. Upgrade wattclock to open it"
            )

    def _check_table(self) -> None:
        """A view, or a table with a looser key, could show two queries different entries."""
        key = self._database.execute("SELECT name, type FROM pragma_table_info('entries') WHERE pk")
        if key.fetchall() != [("id", "INTEGER")]:
            raise Disagreement(f"{self.name}: its table of entries is missing, or has been rebuilt")

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise Disagreement(f"{self.name}: cannot be read as a journal: {error}") from None

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise RunError(
                f"{self.name}: cannot be written: {error}. The auction has stopped, and no bid "
                "that missed the disk was acknowledged"
            ) from None
