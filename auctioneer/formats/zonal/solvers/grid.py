"""The set T of the exports that the lines allow, as matrices."""

from collections.abc import Sequence

import numpy as np

from auctioneer.formats.zonal import network
from auctioneer.formats.zonal.network import Toll
from auctioneer.formats.zonal.settings import ZonalCase
from scenarios.errors import RunError
from scenarios.zonal.linear import Budget, Columns, Programme, Solution
from scenarios.zonal.quadratic import Array, Quadratic

SLACK_MW = 1e-5
MOST_NODES = 200


class Grid:
    """I has the net export of every product but its profile's reference, and y = A'I has all."""

    def __init__(self, case: ZonalCase) -> None:
        products, references = case.products, np.array(network.references(case))
        free, unit = references != np.arange(len(products)), np.eye(len(products))
        self.incidence: Array = unit[free] - unit[references[free]]
        self.size = len(self.incidence)
        self.widest = float(network.widest_export(case))
        self.demand = np.array([product.demand for product in products], float)
        weights = np.array([case.profiles[product.profile] for product in products], float).T
        kinds, kind_of = _kinds(weights)
        rows, limits, self._places = [np.empty((0, self.size))], [np.empty(0)], []
        self._ways: list[slice] = []
        for number, line in enumerate(case.lines):
            factors = np.array([line.factors.get(product.zone, 0.0) for product in products])
            for sign, hourly in zip((1, -1), np.array(line.limits(case.hours)), strict=True):
                # Of the hours with the same weights, only the tightest can bind.
                order = np.lexsort((hourly, kind_of))
                hours = order[np.searchsorted(kind_of[order], np.arange(len(kinds)))]
                rows.append(sign * (kinds * factors) @ self.incidence.T)
                limits.append(hourly[hours])
                self._ways.append(
                    slice(len(self._ways) * len(kinds), (len(self._ways) + 1) * len(kinds))
                )
                self._places.append((number, sign, hours))
        self.rows, self.limits = np.vstack(rows), np.concatenate(limits)
        self.rows[np.abs(self.rows) < 1e-9] = 0

    def minimise(self, hessian: Array, gradient: Array) -> Array:
        """Over I in T, and any further variables that follow it, which must not be below 0."""
        unit, more = np.eye(len(gradient)), len(gradient) - self.size
        if not len(gradient):
            return gradient
        rows = np.vstack([np.pad(self.rows, ((0, 0), (0, more))), unit[: self.size], -unit])
        limits = np.concatenate([self.limits, np.full(2 * self.size, self.widest), np.zeros(more)])
        # Lines with a limit of 0 leave T no interior, and rounding must not empty it.
        found = Quadratic(hessian, rows).solve(gradient, limits + 1e-6, rounding=1e-3)
        if found is None:
            raise RunError("no flows fit the lines; are their factors of very unlike size?")
        return found

    def project(self, exports: Array) -> Array:
        return self.minimise(np.eye(self.size), -exports)

    def best_exports(self, prices: Sequence[float] | Array) -> tuple[Array, list[Toll]]:
        """The I that minimises p . A'I, and the lines' prices."""
        programme = Programme()
        lines = Lines(self, programme, self.incidence @ prices)
        solution = lines.solve()
        assert solution, "no trade at all is always possible"
        tolls, kinds = [], len(self.limits) // max(len(self._ways), 1)
        for row, dual in zip(lines.held, programme.duals(), strict=True):
            if dual < -1e-12:
                number, sign, hours = self._places[row // kinds]
                tolls.append(Toll(number, int(hours[row % kinds]), float(-dual * sign)))
        return solution.values, tolls

    def stranded_rent(self, prices: Sequence[float], negligible: float) -> float:
        """What the lines could earn, but for a last fraction of a lot that no award can use."""
        costs = self.incidence @ prices
        least = float(costs @ self.best_exports(prices)[0])
        programme = Programme(mip_max_nodes=MOST_NODES, objective_target=least + negligible)
        lines = Lines(self, programme, costs)
        programme.make_whole(lines.columns)
        whole = lines.solve()
        return max(whole.cost - least, 0.0) if whole and whole.proven else 0.0

    def overloaded(self, exports: Array) -> list[int]:
        """The worst row of each line and direction that is overloaded."""
        excess = self.rows @ exports - self.limits
        worst = (way.start + int(excess[way].argmax()) for way in self._ways)
        return [row for row in worst if excess[row] > SLACK_MW]


class Lines:
    """I in a programme. Few hours ever bind, so a limit is added only once it is broken."""

    def __init__(self, grid: Grid, programme: Programme, costs: Array) -> None:
        self._grid, self._programme = grid, programme
        self.columns: Columns = programme.columns(costs, -grid.widest, grid.widest)
        self.held: list[int] = []

    def solve(self, budget: Budget | None = None) -> Solution | None:
        grid = self._grid
        while solution := self._programme.solve(budget):
            broken = grid.overloaded(solution.values[self.columns])
            if not (new := [row for row in broken if row not in self.held]):
                return solution
            self._programme.rows(self.columns, grid.rows[new], -np.inf, grid.limits[new])
            self.held += new
        return None


def _kinds(weights: Array) -> tuple[Array, Columns]:
    """The distinct rows, and which of them each row is. It is `numpy.unique`, many times faster."""
    order = np.lexsort(weights.T)
    is_new = np.append(True, np.diff(weights[order], axis=0).any(axis=1))
    kind_of = np.empty(len(weights), np.int32)
    kind_of[order] = np.cumsum(is_new) - 1
    return weights[order][is_new], kind_of
