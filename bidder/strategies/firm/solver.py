"""HiGHS on a firm's matrix: a relaxation that starts from its last basis, and a fresh MILP."""

from typing import Any

import highspy
import numpy as np

from bidder.strategies.base import StrategyFailed
from bidder.strategies.firm.horizon import Floats
from bidder.strategies.firm.matrix import Columns, Matrix

MOST_NODES = 200  # not seconds, which would make the result depend on the machine

_STATUS: Any = highspy.HighsModelStatus
_INFEASIBLE = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible)
# The relaxation is nearly whole, and on it these cost several times more than they save.
_SEARCHES = (
    "mip_heuristic_run_rins",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_root_reduced_cost",
    "mip_allow_restart",
    "mip_detect_symmetry",
)


class Relaxation:
    def __init__(self, matrix: Matrix) -> None:
        self._matrix, self._highs = matrix, matrix.loaded()
        self._row_bounds = np.stack([matrix.row_lower, matrix.row_upper])

    def solve(self) -> Floats | None:
        """The matrix as it stands now. None if it is infeasible."""
        matrix, highs = self._matrix, self._highs
        every = np.arange(len(matrix.worth), dtype=np.int32)
        highs.changeColsCost(len(every), every, matrix.worth)
        highs.changeColsBounds(len(every), every, matrix.lower, matrix.upper)
        bounds = np.stack([matrix.row_lower, matrix.row_upper])
        for row in np.flatnonzero((bounds != self._row_bounds).any(axis=0)):
            highs.changeRowBounds(row, *bounds[:, row])
        self._row_bounds = bounds
        highs.run()
        if highs.getModelStatus() not in (_STATUS.kOptimal, *_INFEASIBLE):
            highs.clearSolver()  # now and then an old basis leads HiGHS nowhere
            highs.run()
        return _solution(highs)


def solve_whole(matrix: Matrix, whole: Columns, gap: float) -> Floats | None:
    """Within `gap` of the best, unless the nodes run out first. None if it finds nothing."""
    highs = matrix.loaded()
    highs.changeColsIntegrality(whole.size, whole.ravel(), np.ones(whole.size, np.uint8))
    options = {"mip_rel_gap": 0.0, "mip_abs_gap": gap, "mip_max_nodes": MOST_NODES}
    for name, value in (options | dict.fromkeys(_SEARCHES, False)).items():
        highs.setOptionValue(name, value)  # an older HiGHS lacks some, and does without
    highs.run()
    return _solution(highs)


def _solution(highs: Any) -> Floats | None:
    status = highs.getModelStatus()
    if status in _INFEASIBLE:
        return None
    if status not in (_STATUS.kOptimal, _STATUS.kSolutionLimit):
        raise StrategyFailed(
            f"HiGHS found no plan ({highs.modelStatusToString(status)}); "
            "look for a cost or a size that is millions of times the others"
        )
    solution = highs.getSolution()
    return np.array(solution.col_value) if solution.value_valid else None
