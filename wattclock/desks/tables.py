"""Reads one scenario table as a bidder would, for a person to see what it holds."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scenarios.errors import Doubt, InputError
from scenarios.files import AnyPath
from scenarios.months import month_name
from scenarios.settings import validate
from scenarios.tables import Floats, write_table
from scenarios.tables.options import TableOptions
from scenarios.tables.reader import adjusted, read_table
from wattclock.machine.outputs import prepare_output


@dataclass(frozen=True, eq=False)
class Table:
    layout: str
    months: list[str]
    values: Floats  # months x scenarios
    notes: list[str]
    warnings: list[str]


def table(
    file: AnyPath, *, out: AnyPath | None = None, decimal_comma: bool = False, **options: Any
) -> Table:
    """The `options` are a table's keys in a bidder file. `out` gets it in the plain layout."""
    given = {
        key: str(value) if isinstance(value, Path) else value for key, value in options.items()
    }
    chosen = validate(TableOptions, given, "the options")
    path, durations = Path(file), None
    if chosen.durations:  # beside the table, if not here
        named = Path(chosen.durations)
        durations = (
            path.parent / named if (path.parent / named).exists() and not named.exists() else named
        )
    try:
        read = adjusted(read_table(path, chosen, durations), chosen)
    except Doubt as doubt:
        raise InputError(doubt.with_flag()) from None
    if out is not None:
        write_table(read, prepare_output(out, [path, durations or path], ".csv"), decimal_comma)
    months = [month_name(read.first_month + n) for n in range(read.months)]
    warnings = [read.padding.with_flag()] if read.padding else []
    return Table(read.layout, months, read.values, list(read.notes), warnings)
