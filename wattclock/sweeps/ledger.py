"""`sweep.db`: every finished run, so that a stopped sweep goes on where it was."""

import contextlib
import hashlib
import json
import os
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from scenarios.errors import InputError, RunError, listed
from wattclock.sweeps.designs import Design, Designs
from wattclock.sweeps.dossier import AUCTION, Dossier
from wattclock.sweeps.run import Run

LEDGER = "sweep.db"
VERSION = 1

_TABLES = f"""
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = NORMAL;
    CREATE TABLE IF NOT EXISTS inputs (name TEXT PRIMARY KEY, digest TEXT NOT NULL);
    CREATE TABLE IF NOT EXISTS runs (
        design TEXT, seed INTEGER, run TEXT NOT NULL, PRIMARY KEY (design, seed)
    );
    PRAGMA user_version = {VERSION};
"""
_KEYS = "the keys that it varies"


class Ledger:
    def __init__(self, database: sqlite3.Connection, keys: list[str]) -> None:
        self._database, self._keys = database, keys

    def find(self, design: Design, seed: int) -> Run | None:
        query = "SELECT run FROM runs WHERE design = ? AND seed = ?"
        row = self._database.execute(query, (self._name(design), seed)).fetchone()
        return Run(**json.loads(row[0])) if row else None

    def keep(self, design: Design, seed: int, run: Run) -> None:
        with self._database:
            row = (self._name(design), seed, json.dumps(vars(run)))
            self._database.execute("INSERT OR REPLACE INTO runs VALUES (?, ?, ?)", row)

    def _name(self, design: Design) -> str:
        return json.dumps(dict(zip(self._keys, design.values, strict=True)), sort_keys=True)


@contextlib.contextmanager
def opened(folder: Path, dossier: Dossier, designs: Designs) -> Iterator[Ledger]:
    """A sweep may come back with other values and more seeds, but with no other change."""
    path = folder / LEDGER
    try:
        with contextlib.closing(sqlite3.connect(path)) as database:
            if database.execute("PRAGMA user_version").fetchone()[0] > VERSION:
                raise InputError(f"{path}: is from a newer wattclock")
            database.executescript(_TABLES)
            inputs = _digests(dossier, designs)
            with database:
                if not database.execute("SELECT 1 FROM runs LIMIT 1").fetchone():
                    database.execute("DELETE FROM inputs")
                before = dict(database.execute("SELECT name, digest FROM inputs").fetchall())
                if changed := [
                    name for name in inputs if before.get(name, inputs[name]) != inputs[name]
                ]:
                    raise InputError(
                        f"{folder}: holds another sweep, which differs in {listed(changed)}; "
                        "choose another --out"
                    )
                database.executemany("INSERT OR IGNORE INTO inputs VALUES (?, ?)", inputs.items())
            yield Ledger(database, designs.keys)
    except sqlite3.OperationalError as error:
        raise RunError(f"{path}: {error}") from None
    except sqlite3.DatabaseError as error:
        raise InputError(f"{path}: {error}; choose another --out") from None


def _digests(dossier: Dossier, designs: Designs) -> dict[str, str]:
    """Settings count by their values, so that a comment may change."""

    def name(path: Path) -> str:
        with contextlib.suppress(ValueError):  # on another drive
            return Path(
                os.path.relpath(path.resolve(), dossier.paths[AUCTION].resolve().parent)
            ).as_posix()
        return path.as_posix()

    digests = {_KEYS: json.dumps(sorted(designs.keys))}
    for path in {path for *_, path in dossier.named(designs.every_change)}:
        with path.open("rb") as file:
            digests[name(path)] = hashlib.file_digest(file, "sha256").hexdigest()
    for part, path in dossier.paths.items():
        digests[name(path)] = hashlib.sha256(repr(dossier.data[part]).encode()).hexdigest()
    return digests
