"""A linear programme, gathered in blocks of columns and rows."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

Columns = NDArray[np.int32]
Term = tuple[ArrayLike, Columns]  # coefficients, and the columns that they multiply


class Matrix:
    """It maximises. `worth` and the bounds are arrays that may be changed between solves."""

    def __init__(self) -> None:
        self.worth, self.lower, self.upper = np.zeros(0), np.zeros(0), np.zeros(0)
        self.row_lower, self.row_upper = np.zeros(0), np.zeros(0)
        self._entries: list[tuple[Columns, Columns, NDArray[np.float64]]] = []

    def columns(
        self, shape: tuple[int, ...], upper: ArrayLike = np.inf, worth: ArrayLike = 0.0
    ) -> Columns:
        """From 0 up."""
        first = len(self.worth)
        self.worth = np.append(self.worth, np.broadcast_to(worth, shape))
        self.lower = np.append(self.lower, np.zeros(shape))
        self.upper = np.append(self.upper, np.broadcast_to(upper, shape))
        return np.arange(first, len(self.worth), dtype=np.int32).reshape(shape)

    def rows(
        self,
        shape: tuple[int, ...],
        *terms: Term,
        least: ArrayLike = -np.inf,
        most: ArrayLike = np.inf,
    ) -> Columns:
        """A term's last axes are the rows'. It is summed over any axes before those."""
        first = len(self.row_lower)
        self.row_lower = np.append(self.row_lower, np.broadcast_to(least, shape))
        self.row_upper = np.append(self.row_upper, np.broadcast_to(most, shape))
        rows = np.arange(first, len(self.row_lower), dtype=np.int32).reshape(shape)
        for term in terms:
            self.add(rows, term)
        return rows

    def add(self, rows: Columns, term: Term) -> None:
        at, values, columns = np.broadcast_arrays(rows, np.asarray(term[0], float), term[1])
        self._entries.append((at[values != 0], columns[values != 0], values[values != 0]))

    def loaded(self) -> Any:
        """A new solver, which holds the programme as it stands."""
        programme: Any = highspy.HighsLp()
        programme.sense_ = highspy.ObjSense.kMaximize
        programme.num_col_, programme.num_row_ = len(self.worth), len(self.row_lower)
        programme.col_cost_ = self.worth
        programme.col_lower_, programme.col_upper_ = self.lower, self.upper
        programme.row_lower_, programme.row_upper_ = self.row_lower, self.row_upper
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        order, matrix = np.argsort(columns, kind="stable"), programme.a_matrix_
        matrix.start_ = np.searchsorted(columns[order], np.arange(len(self.worth) + 1))
        matrix.index_, matrix.value_ = rows[order], values[order]
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.passModel(programme)
        return highs
