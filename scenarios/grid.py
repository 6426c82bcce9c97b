"""A file of cells, whether text or a workbook, as rows that know where they came from."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from scenarios.errors import InputError
from scenarios.text import MIB, WORKBOOK_MARKS, decoded, read_bytes

GRID_BYTES = 256 * MIB
MOST_CELLS = 10_000_000
SAMPLE_LINES = 60
SAMPLE_LETTERS = 2000

Cell = str | float  # a workbook's numbers need no reading

_QUOTED = re.compile(r'"[^"]*"?')
_STRAY_TABS = re.compile(r"(?<=[,;]) *\t+|\t+ *(?=[,;])")
_ALIGNED_MONTHS = re.compile(r"\b1 +2 +3 +4 +5 +6 ")
_ONE_NUMBER = re.compile(r"\s*-?[\d.]+,\d+\s*")


class Row(NamedTuple):
    number: int
    cells: list[Cell]  # with their stray spaces, and with no empty ones at the end

    def text(self, column: int) -> str:
        return as_text(self.cells[column]) if column < len(self.cells) else ""

    def texts(self) -> list[str]:
        return list(map(as_text, self.cells))


def as_text(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else repr(cell).removesuffix(".0")


@dataclass(frozen=True)
class Grid:
    """It has no blank row."""

    name: str  # of the file, and of the sheet in a workbook
    rows: list[Row]
    delimiter: str | None  # empty for one column of text, and None in a workbook

    def place(self, row: Row, column: int | None = None) -> str:
        if self.delimiter is None:
            return f"row {row.number}" if column is None else f"cell {_letters(column)}{row.number}"
        return f"line {row.number}" + ("" if column is None else f", column {column + 1}")

    def fault(self, row: Row, column: int | None, problem: str, about: str = "") -> InputError:
        about = f" ({about[:60]})" if about else ""
        return InputError(f"{self.name}: {self.place(row, column)}{about}: {problem}")

    def in_words(self) -> "Grid":
        """With each word a cell: for listings whose columns are aligned by spaces."""
        rows = [
            Row(row.number, [word for cell in row.cells for word in _words(cell)])
            for row in self.rows
        ]
        _check_size(self.name, sum(len(row.cells) for row in rows))
        return Grid(self.name, rows, "")


def read_grid(path: Path, sheet: str | None = None) -> Grid:
    data = read_bytes(path, GRID_BYTES)
    if not data.startswith(WORKBOOK_MARKS):
        if sheet is not None:
            raise InputError(f"{path}: is text, so it has no sheet {sheet!r}; leave that out")
        return _of_text(str(path), decoded(data, path))
    from scenarios.workbooks import read_worksheet

    name, cells = read_worksheet(path, data, sheet, MOST_CELLS)
    rows = list(_filled(enumerate(cells, 1)))
    if all(len(row.cells) == 1 and isinstance(row.cells[0], str) for row in rows):
        # Text that a spreadsheet opened with another delimiter, and so left in one column.
        return _of_text(name, "\n".join(str(line[0]) for line in cells))
    return Grid(name, rows, None)


def _of_text(name: str, text: str, again: bool = True) -> Grid:
    if hint := re.match(r'"?sep=(.)"?[,;]*\n', text):  # Excel's
        delimiter, text = hint[1], text[hint.end() - 1 :]
    else:
        delimiter = _delimiter_of(text)
    _check_size(name, text.count("\n") + (text.count(delimiter) if delimiter else 0))
    lines: Iterable[tuple[int, list[Cell]]]
    if '"' in text:
        lines = _unquoted(name, text, delimiter or "\x1f")
    else:  # the same, and twice as quick
        lines = enumerate((line.split(delimiter or "\n") for line in text.split("\n")), 1)  # type: ignore[misc]
    rows = list(_filled(lines))
    if (delimiter or '"' in text) and rows and all(len(row.cells) == 1 for row in rows):
        # A spreadsheet that expected another delimiter saved each line as one cell.
        inner = {row.number: row.text(0) for row in rows}
        mark = _delimiter_of("\n".join(inner.values()))
        if again and mark and all(mark in line for line in inner.values()):
            numbers = range(1, rows[-1].number + 1)
            return _of_text(name, "\n".join(inner.get(n, "") for n in numbers), again=False)
    return Grid(name, rows, delimiter)


def _delimiter_of(text: str) -> str:
    """The one that most lines have, whatever a title holds. A comma may be a decimal one."""
    heads = (line[:SAMPLE_LETTERS] for line in text.split("\n", SAMPLE_LINES)[:SAMPLE_LINES])
    lines = [line for line in heads if line.strip()]
    if any(map(_ALIGNED_MONTHS.search, lines)):
        return ""
    lines = [_STRAY_TABS.sub("", _QUOTED.sub("_", line)).strip() for line in lines]
    having = {mark: [line for line in lines if mark in line] for mark in "\t;|,"}
    if len(having[","]) < len(lines) and all(map(_ONE_NUMBER.fullmatch, having[","])):
        del having[","]
    most = max(map(len, having.values()))
    return next((mark for mark in having if len(having[mark]) > 0.6 * most), "")


def _unquoted(name: str, text: str, delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            yield reader.line_num, cells  # type: ignore[misc]
    except csv.Error as error:
        raise InputError(
            f"{name}: line {reader.line_num}: is not CSV ({error}); is a quote left open?"
        ) from None


def _filled(lines: Iterable[tuple[int, list[Cell]]]) -> Iterator[Row]:
    for number, cells in lines:
        end = len(cells)
        while end and not as_text(cells[end - 1]):
            end -= 1
        if end:
            yield Row(number, cells if end == len(cells) else cells[:end])


def _words(cell: Cell) -> list[Cell]:
    return [*cell.split()] if isinstance(cell, str) else [cell]


def _check_size(name: str, cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(f"{name}: is over the limit of {MOST_CELLS:,} cells")


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
