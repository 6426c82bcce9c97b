"""Runs as the rows of `runs.csv`."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from scenarios.errors import RunError
from scenarios.sheets import csv_lines, write_csv
from wattclock.sweeps.run import Run

RUNS = "runs.csv"

Row = dict[str, Any]


def row_of(settings: Mapping[str, object], seed: int, run: Run) -> Row:
    outcome = {"seed": seed, "status": run.status, "rounds": run.rounds}
    return {**settings, **outcome, **run.figures, "reason": run.reason}


def write_rows(path: Path, rows: Callable[[], Iterable[Row]], decimal_comma: bool) -> None:
    """`rows` is read twice, since a failed run has no figures, and none need stay in memory."""
    columns = sorted({column: None for row in rows() for column in row}, key="reason".__eq__)
    cells = ([row.get(column) for column in columns] for row in rows())
    write_csv(path, csv_lines(columns, cells, decimal_comma))


def successes(rows: list[Row], written_to: Path) -> list[Row]:
    if played := [row for row in rows if not row["reason"]]:
        return played
    raise RunError(f"every run failed, as {written_to} says. The first: {rows[0]['reason']}")
