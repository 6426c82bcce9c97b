"""The proxy phase: the cheapest cover, and the core payments that are nearest to Vickrey's."""

from collections.abc import Mapping

import numpy as np

from auctioneer.formats.zonal import cover as covers
from auctioneer.formats.zonal.cover import Packages
from auctioneer.formats.zonal.decisions import Cover
from auctioneer.formats.zonal.settings import ZonalCase
from auctioneer.formats.zonal.solvers.grid import Grid, Lines
from scenarios.zonal.linear import Budget, Programme
from scenarios.zonal.quadratic import Array, Quadratic

UNDERCUT = 1e-3  # the least by which a coalition must block
# On these knapsacks plain branching is twice as quick. An older HiGHS skips what it lacks.
BRANCHING = {
    **{f"mip_heuristic_run_{kind}": False for kind in ("rins", "rens", "root_reduced_cost")},
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_effort": 0.0,
    "mip_allow_restart": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
}


class Proxy:
    def __init__(self, case: ZonalCase, grid: Grid, packages: Packages) -> None:
        self._case, self._packages = case, packages
        self._budget, self._proven = Budget(case.rules.solve_seconds), True
        cheapest: dict[tuple[str, tuple[int, ...]], tuple[float, int]] = {}
        for seat, own in packages.items():
            for index, (lots, cost) in enumerate(own):
                if any(lots.values()):
                    key = seat, tuple(lots.values())
                    cheapest[key] = min(cheapest.get(key, (cost, index)), (cost, index))
        self._names = [(seat, index) for (seat, _), (_, index) in cheapest.items()]
        self._costs = np.array([cost for cost, _ in cheapest.values()])
        size, spread = len(grid.demand), grid.incidence.T
        self._supply = np.array([lots for _, lots in cheapest], float).reshape(-1, size).T
        self._grid, self._programme = grid, Programme(mip_abs_gap=UNDERCUT / 10, **BRANCHING)
        programme, unit = self._programme, np.eye(size)
        self._lines = Lines(grid, programme, np.zeros(grid.size))
        self._chosen = programme.columns(self._costs, 0, 1)
        self._short = programme.columns(
            [case.reserve_price(p) for p in case.products], 0, grid.demand
        )
        programme.make_whole(np.append(self._chosen, self._short))
        every = np.concatenate([self._chosen, self._short, self._lines.columns])
        programme.rows(every, np.hstack([self._supply, unit, -spread]), grid.demand, np.inf)
        programme.rows(every[len(self._chosen) :], np.hstack([unit, -spread]), -np.inf, grid.demand)
        for seat in packages:
            programme.rows(self._chosen, self._of({seat: 1}), 0, 1)

    def cheapest(self) -> Cover:
        """With no payments yet. If time runs out at once, the reserve supplier has it all."""
        demand = [round(lots) for lots in self._grid.demand]
        found = self._solve({}) or self._cover({}, demand, np.zeros(self._grid.size))
        return found.model_copy(
            update={"exports": self._least_exports(found), "proven": self._proven}
        )

    def paid(self, cover: Cover) -> Cover:
        """By core constraint generation, in the winners' profits."""
        won, least = covers.won(self._packages, cover), self._cost(cover)
        seats = list(won)
        vickrey = np.array([self._profit_alone(seat, cover) for seat in seats])
        coalitions, limits, profits = np.eye(len(seats)), vickrey, vickrey
        while seats and (rival := self._solve(dict(zip(seats, profits, strict=True)))):
            left_out = np.array([seat not in rival.winners for seat in seats], float)
            most = max(self._cost(rival) - least, 0.0)
            if left_out @ profits <= most + UNDERCUT:
                break
            coalitions, limits = np.vstack([coalitions, left_out]), np.append(limits, most)
            profits = _nearest(vickrey, coalitions, limits)

        def with_cost(gains: Array) -> dict[str, float]:
            return {
                s: round(won[s].cost + g, 2) for s, g in zip(seats, gains.tolist(), strict=True)
            }

        proven = cover.proven and self._proven
        return cover.model_copy(
            update={"vickrey": with_cost(vickrey), "payments": with_cost(profits), "proven": proven}
        )

    def _profit_alone(self, seat: str, cover: Cover) -> float:
        """Vickrey's: what the cover would cost more without the seat. 0 if time ran out."""
        self._programme.set_bounds(self._chosen, 0, 1 - self._of({seat: 1}))
        rival = self._solve({})
        self._programme.set_bounds(self._chosen, 0, 1)
        return max(self._cost(rival) - self._cost(cover), 0.0) if rival else 0.0

    def _solve(self, profits: Mapping[str, float]) -> Cover | None:
        """The cheapest cover, if each seat asks its profit on top of any package."""
        self._programme.set_costs(self._chosen, self._costs + self._of(profits))
        solution = self._lines.solve(self._budget)
        self._proven &= bool(solution and solution.proven)
        if not solution:
            return None
        values = solution.values
        winners = dict(self._names[index] for index in np.flatnonzero(values[self._chosen] > 0.5))
        shortfall = [round(lots) for lots in values[self._short]]
        return self._cover(winners, shortfall, values[self._lines.columns])

    def _cover(self, winners: dict[str, int], shortfall: list[int], flows: Array) -> Cover:
        exports = (self._grid.incidence.T @ flows).tolist()
        return Cover(
            winners=winners,
            shortfall=shortfall,
            exports=exports,
            vickrey={},
            payments={},
            proven=False,
        )

    def _least_exports(self, cover: Cover) -> list[float]:
        """A surplus leaves the flows open. It stays in the zone that has it, where it can."""
        grid, programme = self._grid, Programme()
        supply = self._supply @ [cover.winners.get(seat) == index for seat, index in self._names]
        lines, unit = Lines(grid, programme, np.zeros(grid.size)), np.eye(len(supply))
        spread, least = grid.incidence.T, cover.shortfall - grid.demand
        exported = programme.columns(np.ones(len(supply)), 0, np.inf)
        programme.rows(lines.columns, spread, least, least + supply)
        programme.rows(np.append(lines.columns, exported), np.hstack([-spread, unit]), 0, np.inf)
        found = lines.solve()
        exports = (spread @ found.values[lines.columns]).tolist() if found else cover.exports
        return [round(export, 7) + 0.0 for export in exports]

    def _of(self, by_seat: Mapping[str, float]) -> Array:
        return np.array([by_seat.get(seat, 0) for seat, _ in self._names], float)

    def _cost(self, cover: Cover) -> float:
        return covers.cost(self._case, self._packages, cover)


def _nearest(vickrey: Array, coalitions: Array, limits: Array) -> Array:
    """Of the profits with the largest total, those nearest to Vickrey's."""
    programme, unit, ones = Programme(), np.eye(len(vickrey)), np.ones(len(vickrey))
    programme.rows(programme.columns(-ones, 0, np.inf), coalitions, -np.inf, limits)
    best = programme.solve()
    assert best, "profits of 0 are in the core"
    bounds = np.concatenate([limits, 0 * ones, [best.cost]]) + 1e-6
    nearest = Quadratic(unit, np.vstack([coalitions, -unit, -ones])).solve(-vickrey, bounds)
    return np.clip(best.values if nearest is None else nearest, 0, vickrey)
