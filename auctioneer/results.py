"""The result files. They derive from the journal alone."""

import itertools
import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from auctioneer.entries import source_of
from auctioneer.formats import FORMATS
from auctioneer.formats.base import Case
from auctioneer.journal import Disagreement, Journal
from protocol.messages import Fields
from scenarios.errors import shown
from scenarios.files import replace_file
from scenarios.sheets import csv_lines

RESULT_VERSION = 1
RESULT_NAMES = ("rounds.csv", "bids.csv", "awards.csv", "contracts.csv", "result.json")

_AWARD_COLUMNS = ("bidder", "product", "quantity", "price")
_CONTRACT_COLUMNS = ("seller", "buyer", "product", "quantity", "price")


def write_results(journal: Journal, case: Case, folder: Path) -> None:
    """Writes the files that are not there yet. `result.json` comes last: it vouches for all."""
    for name, lines in _result_files(journal, case).items():
        if not (folder / name).exists():
            replace_file(folder / name, lines)


def compare_results(journal: Journal, case: Case, folder: Path) -> None:
    """Raises `Disagreement` unless the folder has exactly the files that the journal gives."""
    files = _result_files(journal, case)
    for name in RESULT_NAMES:
        path = folder / name
        if name in files:
            _compare(path, files[name])
        elif path.exists():
            reason = "" if files else ", as it ends before the close"
            raise Disagreement(f"{path}: is there, but the journal gives no such file{reason}")


def _result_files(journal: Journal, case: Case) -> dict[str, Iterable[str]]:
    last = next(journal.entries("outcome"), None)
    if last is None:
        return {}
    outcome = last.fields
    contracts = outcome.pop("contracts", None)
    result = {"version": RESULT_VERSION, "format": case.format, "rounds": last.round, **outcome}
    files: dict[str, Iterable[str]] = {
        "rounds.csv": _round_lines(journal),
        "bids.csv": csv_lines(
            ("round", "bidder", *FORMATS[case.format].bid_columns, "source"),
            _bid_rows(journal, case),
        ),
        "awards.csv": _lines(_AWARD_COLUMNS, outcome["awards"]),
    }
    if contracts is not None:
        files["contracts.csv"] = _lines(_CONTRACT_COLUMNS, contracts)
    files["result.json"] = [json.dumps(result, indent=2), "\n"]
    return files


def _lines(columns: tuple[str, ...], rows: Iterable[Fields]) -> Iterator[str]:
    return csv_lines(columns, ([row[column] for column in columns] for row in rows))


def _round_lines(journal: Journal) -> Iterator[str]:
    rows = (
        {"round": tally.round, **row}
        for tally in journal.entries("tally")
        for row in tally.fields["products"]
    )
    first = next(rows)
    yield from _lines(tuple(first), itertools.chain([first], rows))


def _bid_rows(journal: Journal, case: Case) -> Iterator[tuple[object, ...]]:
    offers = journal.entries("bid", "unsent")
    for number, entries in itertools.groupby(offers, key=lambda entry: entry.round):
        last_of = {entry.seat: entry for entry in entries}
        for seat in case.seats:
            stood = last_of[seat.name].fields
            for row in FORMATS[case.format].bid_rows(case, stood["offer"]):
                yield number, seat.name, *row, source_of(stood)


def _compare(path: Path, lines: Iterable[str]) -> None:
    try:
        # Line endings and a byte-order mark may change on the way to an auditor. Nothing else may.
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            expected = (line for piece in lines for line in piece.split("\n") if line)
            found = (line.rstrip("\n") for line in file)
            for number, (right, line) in enumerate(itertools.zip_longest(expected, found), 1):
                if right != line:
                    has = "is missing" if line is None else f"is {shown(line.strip())}"
                    gives = "no such line" if right is None else shown(right.strip())
                    raise Disagreement(f"{path}: line {number} {has}; the journal gives {gives}")
    except OSError as error:
        raise Disagreement(f"{path}: cannot be read: {error.strerror}") from None
