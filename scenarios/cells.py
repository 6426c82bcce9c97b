"""One cell as a number, with no numpy. A file has one decimal mark, which is never guessed."""

import itertools
import math
import re
from collections.abc import Iterable, Sequence
from typing import Literal

from scenarios.errors import Doubt, shown
from scenarios.grid import Cell, Grid, Row, as_text

LARGEST_VALUE = 1e12

DecimalMark = Literal[".", ","]

_EITHER = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
_CURRENCY = re.compile(r"^(?:R|US)?[$€£] *| *[$€£]$")
_GROUPED = {
    mark: re.compile(
        rf"-?[1-9]\d{{0,2}}([{other} '\u2019\u202f\u2009])\d{{3}}(?:\1\d{{3}})*(?:[{mark}]\d*)?"
    )
    for mark, other in (".,", ",.")
}
_PLAIN = {mark: re.compile(rf"-?(?:\d+[{mark}]?\d*|[{mark}]\d+)(?:[eE][+-]?\d+)?") for mark in ".,"}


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


def cell_at(row: Row, column: int) -> Cell:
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


def decimal_mark(grid: Grid, rows: Sequence[Row], columns: Sequence[int]) -> DecimalMark:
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
            if isinstance(cell := cell_at(row, column), str) and ("." in cell or "," in cell):
                yield row, column


def problem_with(text: str, mark: DecimalMark) -> str:
    if not math.isnan(number_in(text, mark)):
        return f"{text} is over the limit of {LARGEST_VALUE:g}"
    if not text:
        return "the cell is empty; fill it in, with 0 if that is meant"
    if is_number(text):
        return (
            f"{shown(text)} has another decimal mark than the file's ({mark}); write it as the rest"
        )
    return f"{shown(as_text(text))} is not a number; write one like 1234{mark}5"
