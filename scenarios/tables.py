"""Scenario tables: a row for each month, and a column for each scenario."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import InputError, counted, shown
from scenarios.files import replace_file
from scenarios.months import MOST_MONTHS, month_name, parse_month, span_name
from scenarios.sheets import DecimalMark, Row, Sheet, csv_lines, read_sheet

Floats = NDArray[np.float64]
LARGEST_VALUE = 1e12

_DATED = re.compile(r"(\d{4})[-/](\d\d?)(?:[-/]01(?:[ T]00:00(?::00)?)?)?")
_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_MONTH_OF_YEAR = {
    word: month for month, name in enumerate(_MONTH_NAMES) for word in (name, name[:3])
}
_SUMMARY_TITLES = frozenset(
    {"mean", "average", "avg", "total", "sum", "min", "max", "media", "média", "promedio"}
)


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    first_month: int
    values: Floats  # months x scenarios
    labels: tuple[str, ...] = ()  # of the scenarios, where a file gave them

    @property
    def months(self) -> int:
        return len(self.values)

    @property
    def scenarios(self) -> int:
        return int(self.values.shape[1])

    @property
    def extent(self) -> str:
        return f"{span_name(self.first_month, self.months)}, {counted(self.scenarios, 'scenario')}"

    def describe(self) -> str:
        low, mean, high = self.values.min(), self.values.mean(), self.values.max()
        return f"{self.extent}, from {low:,.2f} to {high:,.2f}, mean {mean:,.2f}"


def read_table(path: Path, start: str | None = None, decimal: DecimalMark | None = None) -> Table:
    sheet = read_sheet(path)
    _check_shape(sheet)
    first_month = _first_month(sheet, None if start is None else parse_month(start))
    values = np.array(sheet.numbers(range(1, len(sheet.header)), decimal))
    for row, column in np.argwhere(np.abs(values) > LARGEST_VALUE)[:1]:
        raise sheet.fault(sheet.rows[row], column + 1, f"is over the limit of {LARGEST_VALUE:g}")
    return Table(str(path), first_month, values, tuple(sheet.header[1:]))


def write_table(table: Table, path: Path) -> None:
    header = ["month", *(f"s{number}" for number in range(1, table.scenarios + 1))]
    rows = (
        [month_name(month), *values]
        for month, values in enumerate(table.values.tolist(), table.first_month)
    )
    replace_file(path, csv_lines(header, rows))


def _check_shape(sheet: Sheet) -> None:
    if len(sheet.header) < 2:
        raise InputError(f"{sheet.path}: needs a column of months, then one for each scenario")
    if _DATED.fullmatch(sheet.header[0]) or sheet.header[0].casefold() in _MONTH_OF_YEAR:
        raise InputError(f"{sheet.path}: begins with a month; add a header row, like month,s1,s2")
    if len(sheet.rows) > MOST_MONTHS:
        raise InputError(f"{sheet.path}: is over the limit of {MOST_MONTHS:,} months")
    for column, title in enumerate(sheet.header[1:], 2):
        if title.casefold() in _SUMMARY_TITLES and len(sheet.header) > 2:
            raise InputError(
                f"{sheet.path}: column {column} ({title}) is a summary, not a scenario; remove it"
            )


def _first_month(sheet: Sheet, start: int | None) -> int:
    """The table's first month, once every row is seen to follow the one before."""
    first = _month_of(sheet, sheet.rows[0], start)
    if start is not None and first != start:
        found = shown(sheet.rows[0].cells[0])
        raise sheet.fault(
            sheet.rows[0], 0, f"the table begins at {found}, but start is {month_name(start)}"
        )
    for expected, row in enumerate(sheet.rows, first):
        if _month_of(sheet, row, expected) != expected:
            raise sheet.fault(
                row,
                0,
                f"found {shown(row.cells[0])} where {month_name(expected)} should come; "
                "each month must appear once, in order",
            )
    return first


def _month_of(sheet: Sheet, row: Row, expected: int | None) -> int:
    """The row's month. One with no year takes that of the `expected` month."""
    cell = row.cells[0]
    if cell.casefold() in _MONTH_OF_YEAR:
        if expected is None:
            remedy = f'name the table as {{ file = "{sheet.path.name}", start = "YYYY-MM" }}'
            raise sheet.fault(row, 0, f"{cell!r} has no year; {remedy}")
        return expected // 12 * 12 + _MONTH_OF_YEAR[cell.casefold()]
    dated = _DATED.fullmatch(cell)
    try:
        return parse_month(f"{dated[1]}-{dated[2]:0>2}" if dated else cell)
    except ValueError as error:
        raise sheet.fault(row, 0, f"{shown(cell)} {error}") from None
