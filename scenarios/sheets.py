"""CSV files as rows of cells: read as people save them, written so that text stays text."""

import csv
import io
import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from scenarios.errors import InputError, shown
from scenarios.text import MIB, read_text

SHEET_BYTES = 256 * MIB
SHEET_CELLS = 10_000_000
DecimalMark = Literal[".", ","]

_FORMULA = re.compile(r"'*[=+\-@]")
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Sheet:
    """A header and the rows under it, all of one width, with no blank row."""

    path: Path
    header: list[str]
    rows: list[Row]
    delimiter: str

    def fault(self, row: Row, column: int, problem: str) -> InputError:
        title = f" ({self.header[column][:40]})" if self.header[column] else ""
        return InputError(f"{self.path}: line {row.line}, column {column + 1}{title}: {problem}")

    def numbers(self, columns: Sequence[int], decimal: DecimalMark | None) -> list[list[float]]:
        """The `columns` of every row. With no `decimal` mark, the cells must settle it."""
        mark = decimal or self._decimal_mark(columns)
        return [[self._number(row, column, mark) for column in columns] for row in self.rows]

    def _number(self, row: Row, column: int, mark: DecimalMark) -> float:
        cell = row.cells[column].replace("\u2212", "-")
        try:
            number = float(cell if mark == "." else cell.replace(".", "?").replace(",", "."))
        except ValueError:
            number = math.nan
        if math.isfinite(number) and "_" not in cell:
            return number
        found = f"{shown(cell)} is not a number" if cell else "the cell is empty"
        raise self.fault(row, column, f"{found}; write one like 1234{mark}5")

    def _decimal_mark(self, columns: Sequence[int]) -> DecimalMark:
        doubtful: tuple[Row, int] | None = None
        for row, column in itertools.product(self.rows, columns):
            cell = row.cells[column]
            if "," in cell and _MAYBE_THOUSANDS.fullmatch(cell):
                doubtful = doubtful or (row, column)
            elif "," in cell:
                return "." if "." in cell else ","
            elif "." in cell:
                # Where commas part the cells, a point is a decimal point.
                if self.delimiter in (",", "") or not _MAYBE_THOUSANDS.fullmatch(cell):
                    return "."
                doubtful = doubtful or (row, column)
        if doubtful:
            row, column = doubtful
            raise self.fault(
                row,
                column,
                f"{row.cells[column]} could have decimals or thousands; remove thousands "
                'separators, or give the decimal mark (for a table: decimal = "." or ",")',
            )
        return "."


def read_sheet(path: Path) -> Sheet:
    text = read_text(path, SHEET_BYTES)
    if re.match(r"sep=.\n", text):  # Excel's hint
        delimiter, text = text[4], text[5:]
    else:
        first_line = re.sub(r'"[^"]*"', "", text.lstrip("\n ").partition("\n")[0])
        delimiter = next((mark for mark in "\t;," if mark in first_line), "")
    # One column has no delimiter, so a comma below its header is a decimal comma.
    if text.count(delimiter or ";") + text.count("\n") > SHEET_CELLS:
        raise InputError(f"{path}: is over the limit of {SHEET_CELLS:,} cells")
    rows = list(_rows(path, text, delimiter or ";"))
    if len(rows) < 2:
        raise InputError(f"{path}: needs a header row, and at least one row under it")
    header, *body = rows
    width = len(header.cells)
    for row in body:
        if len(row.cells) > width:
            raise InputError(
                f"{path}: line {row.line} has {len(row.cells)} cells, but the header on line "
                f"{header.line} has {width}; the header must come first and name every column"
            )
        row.cells.extend([""] * (width - len(row.cells)))
    return Sheet(path, header.cells, body, delimiter)


def _rows(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(reader.line_num, cells)
    except csv.Error as error:
        raise InputError(f"{path}: line {reader.line_num}: is not CSV: {error}") from None


def csv_lines(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """Lines of CSV. Text that a spreadsheet would run as a formula gets an apostrophe."""
    line = io.StringIO()
    writer = csv.writer(line, lineterminator="\n")
    for row in itertools.chain([header], rows):
        writer.writerow(f"'{c}" if isinstance(c, str) and _FORMULA.match(c) else c for c in row)
        yield line.getvalue()
        line.seek(0)
        line.truncate()


def unguarded(cell: str) -> str:
    """A cell's text, without the apostrophe that `csv_lines` gave it."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
