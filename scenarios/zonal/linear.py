"""Linear and mixed-integer programmes, built a block at a time and solved by HiGHS."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from scenarios.zonal.quadratic import Array

Columns = NDArray[np.int32]

OPTIONS: Mapping[str, object] = {"output_flag": False, "random_seed": 0, "mip_rel_gap": 0.0}


@dataclass
class Budget:
    """The solver's time that one decision has left."""

    seconds: float = math.inf


class Solution(NamedTuple):
    values: Array
    cost: float
    proven: bool  # to be the best


class Programme:
    """It minimises."""

    def __init__(self, **options: object) -> None:
        self._highs: Any = highspy.Highs()
        for name, value in {**OPTIONS, **options}.items():
            self._highs.setOptionValue(name, value)

    def columns(self, costs: ArrayLike, lowest: ArrayLike, highest: ArrayLike) -> Columns:
        costs, lowest, highest = _alike(costs, lowest, highest)
        first, none = self._highs.getNumCol(), np.empty(0, np.int32)
        self._highs.addCols(len(costs), costs, lowest, highest, 0, none, none, np.empty(0))
        return np.arange(first, first + len(costs), dtype=np.int32)

    def rows(
        self, columns: ArrayLike, matrix: ArrayLike, lowest: ArrayLike, highest: ArrayLike
    ) -> None:
        """`matrix` has a column for each of `columns`."""
        dense = np.atleast_2d(np.asarray(matrix, float))
        _, lowest, highest = _alike(np.zeros(len(dense)), lowest, highest)
        row, column = np.nonzero(dense)
        starts = np.searchsorted(row, np.arange(len(dense))).astype(np.int32)
        places = np.asarray(columns, np.int32)[column]
        self._highs.addRows(
            len(dense), lowest, highest, len(row), starts, places, dense[row, column]
        )

    def make_whole(self, columns: Columns) -> None:
        self._highs.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))

    def set_costs(self, columns: Columns, costs: ArrayLike) -> None:
        self._highs.changeColsCost(len(columns), columns, _alike(columns, costs)[1])

    def set_bounds(self, columns: Columns, lowest: ArrayLike, highest: ArrayLike) -> None:
        self._highs.changeColsBounds(len(columns), columns, *_alike(columns, lowest, highest)[1:])

    def solve(self, budget: Budget | None = None) -> Solution | None:
        """None if there is no solution, or none was found in time."""
        highs, budget, statuses = self._highs, budget or Budget(), highspy.HighsModelStatus
        before = highs.getRunTime()
        highs.setOptionValue("time_limit", max(budget.seconds, 0.0))
        highs.run()
        budget.seconds -= highs.getRunTime() - before
        status, info = highs.getModelStatus(), highs.getInfo()
        ran_out = status not in (statuses.kOptimal, statuses.kInfeasible, statuses.kModelEmpty)
        if status == statuses.kModelEmpty:
            return Solution(np.empty(0), 0.0, True)
        if status != statuses.kOptimal and (
            not ran_out or info.primal_solution_status != highspy.kSolutionStatusFeasible
        ):
            return None
        values = np.array(highs.getSolution().col_value)
        return Solution(values, info.objective_function_value, not ran_out)

    def duals(self) -> Array:
        """Of the rows, after a linear programme."""
        return np.array(self._highs.getSolution().row_dual)


def _alike(*arrays: ArrayLike) -> list[Array]:
    return [np.array(array, float) for array in np.broadcast_arrays(*arrays)]
