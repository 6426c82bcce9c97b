"""The paper's linear programme as written, through cvxpy: what the fast solver is held against."""

import threading
import warnings

import cvxpy
import numpy as np

from bidder.strategies.wsc.kinks import PlainKinks
from bidder.strategies.wsc.model import Model
from bidder.strategies.wsc.rounding import best_rounding
from scenarios.errors import RunError
from scenarios.tables import Floats

OPTIONS = {
    "ecos": {"abstol": 1e-10, "reltol": 1e-10, "max_iters": 300},
    "clarabel": {"tol_gap_abs": 1e-10, "tol_gap_rel": 1e-10},
}
_CVXPY_IN_USE = threading.Lock()  # it keeps global state, and seats think on threads


class ReferenceSolver:
    def __init__(self, model: Model, solver: str) -> None:
        self._model = model
        self._solver = solver
        self._kinks = PlainKinks(model)

    def offer(self, prices: Floats, restricted: Floats, eligibility: int) -> Floats:
        if eligibility == restricted.sum():
            return restricted
        with _CVXPY_IN_USE:
            lots = self.optimum(prices, restricted, eligibility)
        band = self._kinks.at(prices).band(lots, reach=2)
        return best_rounding(band, lots, restricted, eligibility)

    def optimum(self, prices: Floats, restricted: Floats, eligibility: int) -> Floats:
        """Equation (3): utility is the largest value that lies under each segment's line."""
        model = self._model
        lot_hours = model.hours[:, None, None] * model.delivers[:, None, :]
        margins = model.by_period(lot_hours * (prices - model.spot[:, :, None])) * eligibility
        base = model.by_period(model.base_revenue)
        # Interior-point solvers need numbers near 1: lots as shares, money in typical revenues.
        unit = np.abs(base).mean() + np.abs(margins).mean() or 1.0
        shares = cvxpy.Variable(len(prices))
        utility = cvxpy.Variable(base.size)
        revenue = (base.ravel() / unit) + (margins.reshape(base.size, -1) / unit) @ shares
        intercepts = np.cumsum(np.insert(model.thresholds * model.drops, 0, 0, axis=1), axis=1)
        under_each_line = [
            utility <= slope * revenue + np.repeat(intercept / unit, base.shape[1])
            for slope, intercept in zip(model.slopes, intercepts.T, strict=True)
        ]
        problem = cvxpy.Problem(
            cvxpy.Maximize((model.weights.ravel() / model.weights.mean()) @ utility),
            [*under_each_line, shares >= restricted / eligibility, cvxpy.sum(shares) <= 1],
        )
        try:
            with warnings.catch_warnings():
                # The tolerances are tight, so "inaccurate" is still well within a lot.
                warnings.filterwarnings("ignore", "Solution may be inaccurate")
                problem.solve(solver=self._solver.upper(), **OPTIONS[self._solver])
        except cvxpy.SolverError:
            status = "in a numerical failure"
        else:
            status = problem.status
        if status not in (cvxpy.OPTIMAL, cvxpy.OPTIMAL_INACCURATE):
            raise RunError(f'{self._solver} ended {status}; try solver = "fast"')
        lots: Floats = np.maximum(shares.value * eligibility, restricted)
        return lots
