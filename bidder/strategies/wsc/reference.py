"""The paper's linear programme as written, through cvxpy: what the fast solver is held against."""

import threading
import warnings
from typing import Any

import cvxpy
import numpy as np

from bidder.strategies.wsc.kinks import PlainKinks
from bidder.strategies.wsc.model import Model
from bidder.strategies.wsc.region import Limits, Region
from bidder.strategies.wsc.rounding import best_rounding
from bidder.strategies.wsc.tails import Tails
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

    def offer(
        self, prices: Floats, restricted: Floats, eligibility: int, limits: Limits | None = None
    ) -> Floats:
        region, model = Region.of(restricted, eligibility, limits), self._model
        if region.free == 0:
            return restricted
        with _CVXPY_IN_USE:
            lots = self.optimum(prices, region)
        if model.cvar:
            return best_rounding(Tails(model).at(prices), lots, region)
        return best_rounding(PlainKinks(model).at(prices).band(lots, reach=2), lots, region)

    def optimum(self, prices: Floats, region: Region) -> Floats:
        model, eligibility = self._model, region.caps[0]
        lot_hours = model.hours[:, None, None] * model.delivers[:, None, :]
        margins = model.by_period(lot_hours * (prices - model.spot[:, :, None])) * eligibility
        base = model.by_period(model.base_revenue)
        # Interior-point solvers need numbers near 1: lots as shares, money in typical revenues.
        unit = np.abs(base).mean() + np.abs(margins).mean() or 1.0
        shares = cvxpy.Variable(len(prices))
        revenue = (base.ravel() / unit) + (margins.reshape(base.size, -1) / unit) @ shares
        objective, constraints = self._cvar(revenue) if model.cvar else self._utility(revenue, unit)
        allowed = [
            shares >= region.restricted / eligibility,
            region.rows @ shares <= region.caps / eligibility,
        ]
        problem = cvxpy.Problem(
            cvxpy.Maximize(objective / model.weights.mean()), [*constraints, *allowed]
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
        lots: Floats = np.maximum(shares.value * eligibility, region.restricted)
        return lots

    def _utility(self, revenue: Any, unit: float) -> tuple[Any, list[Any]]:
        """Equation (3): utility is the largest value that lies under each segment's line."""
        model = self._model
        utility = cvxpy.Variable(model.weights.size)
        intercepts = np.cumsum(np.insert(model.thresholds * model.drops, 0, 0, axis=1), axis=1)
        under_each_line = [
            utility <= slope * revenue + np.repeat(intercept / unit, model.weights.shape[1])
            for slope, intercept in zip(model.slopes, intercepts.T, strict=True)
        ]
        return model.weights.ravel() @ utility, under_each_line

    def _cvar(self, revenue: Any) -> tuple[Any, list[Any]]:
        """Rockafellar and Uryasev's form: a threshold for each period, and shortfalls below it."""
        weights, cvar = self._model.weights, self._model.cvar
        assert cvar
        periods, scenarios = weights.shape
        thresholds, shortfalls = cvxpy.Variable(periods), cvxpy.Variable(weights.size, nonneg=True)
        worst = weights.sum(axis=1) @ thresholds - weights.ravel() @ shortfalls / (1 - cvar.level)
        objective = (1 - cvar.weight) * (weights.ravel() @ revenue) + cvar.weight * worst
        return objective, [shortfalls >= thresholds[np.arange(periods).repeat(scenarios)] - revenue]
