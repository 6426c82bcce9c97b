"""A mixed-integer programme, written a row at a time and minimised by HiGHS."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import highspy

from bidder.strategies.robust.problem import OutOfTime, Patience

Terms = Iterable[tuple[float, int]]  # each a factor and a variable

_OPTIONS = {
    "output_flag": False,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-6,
    # A binary that is off by the default 1e-6 lets a big M through.
    "mip_feasibility_tolerance": 1e-9,
    # With big Ms, the solver's heuristics, restarts and cuts cost far more than they save.
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
}


class Unsolved(Exception):
    """The solver lost its way in the numbers."""


class Answer(NamedTuple):
    values: list[float]
    objective: float


class Milp:
    def __init__(self) -> None:
        self._highs: Any = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._variables = 0

    def variable(self, low: float, high: float, cost: float = 0.0, whole: bool = False) -> int:
        self._highs.addCol(cost, low, high, 0, [], [])
        if whole:
            self._highs.changeColIntegrality(self._variables, highspy.HighsVarType.kInteger)
        self._variables += 1
        return self._variables - 1

    def row(self, terms: Terms, low: float = -math.inf, high: float = math.inf) -> None:
        factors: dict[int, float] = defaultdict(float)
        for factor, variable in terms:
            if factor:
                factors[variable] += factor
        self._highs.addRow(low, high, len(factors), list(factors), list(factors.values()))

    def solve(self, patience: Patience) -> Answer:
        """Raises `OutOfTime` or `Unsolved`."""
        highs, statuses = self._highs, highspy.HighsModelStatus
        if not (seconds := patience.seconds_left):
            raise OutOfTime

        def look_up(event: Any) -> None:
            event.interrupt(not patience.seconds_left)

        highs.setOptionValue("time_limit", seconds)
        highs.cbMipInterrupt.subscribe(look_up)
        try:
            highs.run()
        finally:
            highs.cbMipInterrupt.unsubscribe(look_up)
        if (status := highs.getModelStatus()) in (statuses.kTimeLimit, statuses.kInterrupt):
            raise OutOfTime
        if status != statuses.kOptimal:
            raise Unsolved(highs.modelStatusToString(status))
        return Answer(list(highs.getSolution().col_value), highs.getObjectiveValue())
