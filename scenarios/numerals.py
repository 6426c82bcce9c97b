"""A block of cells as an array of numbers."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from scenarios.cells import (
    LARGEST_VALUE,
    DecimalMark,
    cell_at,
    decimal_mark,
    number_in,
    problem_with,
)
from scenarios.grid import Cell, Grid, Row

About = Callable[[Row, int], str]  # a cell's month or scenario, for a message

_OTHER = {".": ",", ",": "."}


def read_numbers(
    grid: Grid,
    rows: Sequence[Row],
    columns: Sequence[int],
    decimal: DecimalMark | None,
    about: About,
) -> NDArray[np.float64]:
    """Rows x columns. With no `decimal` mark, the cells must settle it."""
    mark = decimal or decimal_mark(grid, rows, columns)
    first, width = columns[0], len(columns)
    adjacent = list(columns) == list(range(first, first + width))
    values = np.empty((len(rows), width))
    for row, numbers in zip(rows, values, strict=True):
        cells = row.cells[first : first + width] if adjacent else [cell_at(row, c) for c in columns]
        try:
            numbers[:] = _quickly(cells, mark, width)
        except (ValueError, TypeError):
            numbers[:] = [number_in(cell_at(row, column), mark) for column in columns]
    for at, index in np.argwhere(~(np.abs(values) <= LARGEST_VALUE))[:1].tolist():
        row, column = rows[at], columns[index]
        raise grid.fault(row, column, problem_with(row.text(column), mark), about(row, column))
    return values


def _quickly(cells: list[Cell], mark: DecimalMark, width: int) -> NDArray[np.float64]:
    """Raises ValueError, or TypeError for a workbook's numbers, unless all are plain."""
    joined = "\n".join(cells)  # type: ignore[arg-type]
    if "_" in joined or _OTHER[mark] in joined or joined.count("\n") != width - 1:
        raise ValueError
    texts = cells if mark == "." else joined.replace(",", ".").split("\n")
    return np.fromiter(map(float, texts), np.float64, width)
