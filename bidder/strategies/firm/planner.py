"""Chooses a firm's quantities: quickly while prices fall, and with whole states at the end."""

from typing import NamedTuple

import numpy as np

from bidder.strategies.base import StrategyFailed
from bidder.strategies.firm.fleet import Fleet
from bidder.strategies.firm.horizon import Floats
from bidder.strategies.firm.position import Position
from bidder.strategies.firm.programme import Programme
from bidder.strategies.firm.solver import Relaxation, solve_whole
from protocol.spot import KW

WHOLE = 1e-6
MARGIN = 0.01  # of a decrement on each MWh of capacity: by so much, new states must beat the old
CRUMB = 5e-6  # of the firm's capacity. Rivals would trade smaller changes for hundreds of rounds.


class Plan(NamedTuple):
    quantities: Floats
    provisional: bool  # some unit is partly on


class Planner:
    def __init__(self, fleet: Fleet, decrement: float) -> None:
        self.decrement = decrement
        self._fleet, self._programme = fleet, Programme(fleet, decrement)
        self._matrix, self._on = self._programme.matrix, self._programme.on
        self._may_run = self._matrix.upper[self._on]
        self._relaxation = Relaxation(self._matrix)
        capacity = fleet.capacity.sum(axis=0)
        self._margin = MARGIN * decrement * capacity @ fleet.horizon.hours / self._programme.hour
        self._crumb = max(CRUMB * capacity.max(), 1.5 / KW)

    def plan(self, position: Position) -> Plan:
        self._programme.update(position)
        self._bound_states(0, self._may_run)
        if self._fleet.settings.commitment == "milp":
            solution = self._whole()
        else:
            solution = self._committed(position) if position.final else self._relaxation.solve()
        if solution is None:
            raise StrategyFailed(
                "no plan was found that keeps all of the firm's fuel minimums, area limits, "
                "reservoirs and minimum outputs together; loosen one of them"
            )
        # Rounded twice, or the solver's residue would decide which way half a kW goes.
        quantities = (solution[self._programme.offered].sum(axis=0) * KW).round(2).round() / KW
        accepted, fleet = position.accepted, self._fleet
        possible = (accepted >= fleet.minimum) & (accepted <= fleet.capacity + fleet.pump)
        stays = possible & (quantities > 0) & (abs(quantities - accepted) < self._crumb)
        return Plan(np.where(stays, accepted, quantities), self._is_partly_on(solution))

    def _committed(self, position: Position) -> Floats | None:
        """A unit that has sold its minimum stays on. The MILP decides only what is in doubt."""
        units = self._fleet.commits
        sold = np.minimum(position.offered, position.accepted)[units]
        running = ((sold > 0) & (sold >= self._fleet.minimum[units])) * self._may_run
        self._bound_states(running, self._may_run)
        relaxed = self._relaxation.solve()
        if relaxed is not None and not self._is_partly_on(relaxed):
            return relaxed
        before = (position.offered[units] > 0) * self._may_run
        self._bound_states(before, before)
        kept = self._relaxation.solve()
        if relaxed is None or kept is None:
            self._bound_states(0 if relaxed is None else running, self._may_run)
            return self._whole()
        to_beat = self._matrix.worth @ kept + self._margin
        if self._matrix.worth @ relaxed <= to_beat:
            return kept
        agreed = abs(relaxed[self._on] - before) <= WHOLE
        self._bound_states(before * agreed, np.where(agreed, before, 1))
        best = self._whole()
        return kept if best is None or self._matrix.worth @ best <= to_beat else best

    def _whole(self) -> Floats | None:
        return solve_whole(self._matrix, self._on, self._margin)

    def _bound_states(self, lower: Floats | float, upper: Floats) -> None:
        self._matrix.lower[self._on], self._matrix.upper[self._on] = lower, upper

    def _is_partly_on(self, solution: Floats) -> bool:
        states = solution[self._on]
        return bool((abs(states - states.round()) > WHOLE).any())
