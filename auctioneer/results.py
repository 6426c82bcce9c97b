"""The result files. They derive from the journal alone."""

import contextlib
import itertools
import json
from collections.abc import Iterable, Iterator
from pathlib import Path

from auctioneer.entries import source_of
from auctioneer.formats import FORMATS
from auctioneer.journal import Disagreement
from auctioneer.record import Record, offers_by_round
from protocol.messages import Fields
from scenarios.errors import shown
from scenarios.files import replace_file
from scenarios.sheets import csv_lines, write_csv

RESULT_VERSION = 1
RESULT_NAMES = ("rounds.csv", "bids.csv", "awards.csv", "contracts.csv", "result.json")

_AWARD_COLUMNS = ("bidder", "product", "quantity", "price")
_CONTRACT_COLUMNS = ("seller", "buyer", "product", "quantity", "price")


def write_results(record: Record, folder: Path, decimal_comma: bool = False) -> None:
    """Writes the files that are not there yet. `result.json` comes last: it vouches for all."""
    for name, lines in _result_files(record, decimal_comma).items():
        if not (folder / name).exists():
            (write_csv if name.endswith(".csv") else replace_file)(folder / name, lines)


def compare_results(record: Record, folder: Path) -> None:
    """Raises `Disagreement` unless the folder has exactly the files that the journal gives."""
    for name in RESULT_NAMES:
        path = folder / name
        files = _result_files(record, _has_decimal_commas(path))
        if name in files:
            _compare(path, files[name])
        elif path.exists():
            reason = "" if files else ", as it ends before the close"
            raise Disagreement(f"{path}: is there, but the journal gives no such file{reason}")


def _has_decimal_commas(path: Path) -> bool:
    with contextlib.suppress(OSError), path.open("rb") as file:
        return b";" in file.readline(20)
    return False


def _result_files(record: Record, decimal_comma: bool) -> dict[str, Iterable[str]]:
    if record.outcome is None:
        return {}
    case, outcome = record.case, dict(record.outcome)
    contracts = outcome.pop("contracts", None)
    result = {"version": RESULT_VERSION, "format": case.format, "rounds": record.rounds, **outcome}
    result["voided_rounds"] = sorted(record.voided)
    tally_columns = ("round", *FORMATS[case.format].tally_columns(case), "voided")
    files: dict[str, Iterable[str]] = {
        "rounds.csv": _lines(tally_columns, _round_rows(record), decimal_comma),
        "bids.csv": csv_lines(
            ("round", "bidder", *FORMATS[case.format].bid_columns(case), "source", "voided"),
            _bid_rows(record),
            decimal_comma,
        ),
        "awards.csv": _lines(_AWARD_COLUMNS, outcome["awards"], decimal_comma),
    }
    if contracts is not None:
        files["contracts.csv"] = _lines(_CONTRACT_COLUMNS, contracts, decimal_comma)
    files["result.json"] = [json.dumps(result, indent=2), "\n"]
    return files


def _lines(columns: tuple[str, ...], rows: Iterable[Fields], decimal_comma: bool) -> Iterator[str]:
    return csv_lines(columns, ([row[column] for column in columns] for row in rows), decimal_comma)


def _round_rows(record: Record) -> Iterator[Fields]:
    for tally in record.journal.entries("tally"):
        for row in tally.fields["products"]:
            yield {"round": tally.round, **row, "voided": _flag(tally.round in record.voided)}


def _bid_rows(record: Record) -> Iterator[tuple[object, ...]]:
    case = record.case
    for number, offers in offers_by_round(record.journal):
        voided = _flag(number in record.voided)
        for seat in case.seats:
            if stood := offers.get(seat.name):  # a round that never closed has only what was sent
                for row in FORMATS[case.format].bid_rows(case, stood["offer"]):
                    yield number, seat.name, *row, source_of(stood), voided


def _flag(value: bool) -> str:
    return "true" if value else "false"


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
