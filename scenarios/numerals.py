"""Cells as numbers. One decimal mark holds for a whole file, and is never guessed."""

import itertools
import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import Doubt, shown
from scenarios.grid import Cell, Grid, Row, as_text

LARGEST_VALUE = 1e12

DecimalMark = Literal[".", ","]
About = Callable[[Row, int], str]  # a cell's month or scenario, for a message

_EITHER = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_CURRENCY = re.compile(r"^(?:R|US)?[$€£] *| *[$€£]$")
_GROUPED = {
    mark: re.compile(
        rf"-?[1-9]\d{{0,2}}([{other} '\u2019\u202f\u2009])\d{{3}}(?:\1\d{{3}})*(?:[{mark}]\d*)?"
    )
    for mark, other in (".,", ",.")
}
_PLAIN = {mark: re.compile(rf"-?(?:\d+[{mark}]?\d*|[{mark}]\d+)(?:[eE][+-]?\d+)?") for mark in ".,"}
_OTHER = {".": ",", ",": "."}


def read_numbers(
    grid: Grid,
    rows: Sequence[Row],
    columns: Sequence[int],
    decimal: DecimalMark | None,
    about: About,
) -> NDArray[np.float64]:
    """Rows x columns. With no `decimal` mark, the cells must settle it."""
    mark = decimal or _decimal_mark(grid, rows, columns)
    first, width = columns[0], len(columns)
    adjacent = list(columns) == list(range(first, first + width))
    values = np.empty((len(rows), width))
    for row, numbers in zip(rows, values, strict=True):
        cells = row.cells[first : first + width] if adjacent else [_cell(row, c) for c in columns]
        try:
            numbers[:] = _quickly(cells, mark, width)
        except (ValueError, TypeError):
            numbers[:] = [number_in(_cell(row, column), mark) for column in columns]
    for at, index in np.argwhere(~(np.abs(values) <= LARGEST_VALUE))[:1].tolist():
        row, column = rows[at], columns[index]
        raise grid.fault(row, column, _problem(row.text(column), mark), about(row, column))
    return values


def number_in(cell: Cell, mark: DecimalMark) -> float:
    """NaN if there is none."""
    if not isinstance(cell, str):
        return cell
    text = _bare(cell)
    if grouped := _GROUPED[mark].fullmatch(text):
        text = text.replace(grouped[1], "")
    return float(text.replace(",", ".")) if _PLAIN[mark].fullmatch(text) else math.nan


def is_number(cell: Cell) -> bool:
    return not (math.isnan(number_in(cell, ".")) and math.isnan(number_in(cell, ",")))


def _quickly(cells: list[Cell], mark: DecimalMark, width: int) -> NDArray[np.float64]:
    """Raises ValueError, or TypeError for a workbook's numbers, unless all are plain."""
    joined = "\n".join(cells)  # type: ignore[arg-type]
    if "_" in joined or _OTHER[mark] in joined or joined.count("\n") != width - 1:
        raise ValueError
    texts = cells if mark == "." else joined.replace(",", ".").split("\n")
    return np.fromiter(map(float, texts), np.float64, width)


def _cell(row: Row, column: int) -> Cell:
    return row.cells[column] if column < len(row.cells) else ""


def _bare(text: str) -> str:
    """Without what a spreadsheet's formats add: a currency, and other ways to write a minus."""
    text = text.strip().replace("\u2212", "-").replace("\u2013", "-").removeprefix("+")
    sign = ""
    if text.startswith("(") and text.endswith(")"):
        sign, text = "-", text[1:-1]
    elif text.startswith("-"):
        sign, text = "-", text[1:]
    return sign + _CURRENCY.sub("", text)


def _decimal_mark(grid: Grid, rows: Sequence[Row], columns: Sequence[int]) -> DecimalMark:
    doubtful: tuple[Row, int] | None = None
    for row, column in itertools.chain.from_iterable(_marked(row, columns) for row in rows):
        text = _bare(row.text(column))
        # Where commas part the cells, a point is a decimal point.
        if _EITHER.fullmatch(text) and not (grid.delimiter == "," and "." in text):
            doubtful = doubtful or (row, column)
        elif is_number(text):
            return "," if math.isnan(number_in(text, ".")) else "."
    if doubtful is None:
        return "."
    row, column = doubtful
    problem = f"{row.text(column)} could have decimals or thousands; give the decimal mark"
    raise Doubt(str(grid.fault(row, column, problem)), "decimal", ".", ",")


def _marked(row: Row, columns: Sequence[int]) -> Iterable[tuple[Row, int]]:
    """The cells of text that have a point or a comma."""
    try:
        joined = "".join(row.cells[columns[0] :] if len(columns) > 20 else ".")  # type: ignore[arg-type]
    except TypeError:
        joined = "."
    if "." in joined or "," in joined:
        for column in columns:
            if isinstance(cell := _cell(row, column), str) and ("." in cell or "," in cell):
                yield row, column


def _problem(text: str, mark: DecimalMark) -> str:
    if not math.isnan(number_in(text, mark)):
        return f"{text} is over the limit of {LARGEST_VALUE:g}"
    if not text:
        return "the cell is empty; fill it in, with 0 if that is meant"
    if is_number(text):
        return (
            f"{shown(text)} has another decimal mark than the file's ({mark}); write it as the rest"
        )
    return f"{shown(as_text(text))} is not a number; write one like 1234{mark}5"
