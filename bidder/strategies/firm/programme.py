"""The firm's problem: what each unit should offer, at the last prices and dispatch.

Its rows and columns are the same in every round. Only their worth and their bounds change.
"""

import math

import numpy as np

from bidder.strategies.firm.fleet import Fleet
from bidder.strategies.firm.horizon import Flags, Floats
from bidder.strategies.firm.matrix import Columns, Matrix
from bidder.strategies.firm.position import Position
from bidder.strategies.firm.withdrawal import stuck, withdrawal_costs

INERTIA = 0.001  # per MWh above the last dispatch, so that equal plans do not take turns
TIE_BREAK = INERTIA / 2
SEGMENTS = 5


class Programme:
    def __init__(self, fleet: Fleet, decrement: float) -> None:
        self.fleet, self.matrix = fleet, Matrix()
        self._theta, self._decrement = fleet.settings.theta, decrement
        # Money and energy are per step of mean length, which keeps them near the prices and the MW.
        self.hour = float(fleet.horizon.hours.mean())
        self._weights = fleet.horizon.hours / self.hour
        shape = fleet.capacity.shape
        # What a unit offers, up to its last dispatch and beyond it.
        self.offered = self.matrix.columns((2, *shape))
        # A little different everywhere: the best plan is then one, whatever the solver did before.
        self._leaning = TIE_BREAK * np.random.RandomState(0).random_sample(shape)
        self._pumps = fleet.pump[:, 0] > 0
        self._generated, self._pumped = self._add_pumps()
        self.on = self._add_commitment()
        self._add_water()
        self._add_obligations()
        self._add_capacity_payments()
        self._share_row = self._add_share_target()
        if self._theta:
            self._add_cournot_limit()

    def update(self, position: Position) -> None:
        fleet, matrix, weights, theta = self.fleet, self.matrix, self._weights, self._theta
        held, extra = self.offered
        most = fleet.capacity + fleet.pump
        matrix.upper[held] = np.minimum(position.accepted, most)
        matrix.upper[extra] = most - matrix.upper[held]
        loads = fleet.pump.sum()
        sold = position.accepted.sum(axis=0) - loads
        exposed = sold - fleet.contracted(position.prices)[0]
        over = (exposed < 0) * (self._decrement if theta else 0.0)
        value = position.prices + theta * np.maximum(-exposed, 0) + over
        margin = value - np.where(self._pumps[:, None], 0, fleet.column("cost"))
        margin += self._leaning
        by_unit, by_step = withdrawal_costs(fleet, position)
        matrix.worth[held] = weights * (margin + by_unit)
        # Each price taker pays the decrement on its own extra MW, and a firm on its total's.
        matrix.worth[extra] = weights * (margin - INERTIA - self._decrement * (not theta))
        if target := fleet.settings.market_share:
            demand = fleet.horizon.demand(position.prices)
            matrix.row_lower[self._share_row] = weights @ (target.target * demand + loads)
        if theta:
            loss = theta * np.maximum(exposed, 0)
            limit = sold + loads - stuck(position)
            matrix.row_lower[self._limit_rows] = matrix.row_upper[self._limit_rows] = limit
            matrix.worth[self._given_up] = -weights * by_step
            matrix.worth[self._raised] = -weights * (self._cuts * self._decrement + loss)
            matrix.worth[self._raised[0]] -= weights * over
            matrix.worth[self._slack] = -weights * (2 * position.opening_price + theta * abs(sold))

    def _output(self, units: Flags) -> list[Columns]:
        """Columns by unit and step, which add up to these units' generation."""
        plain = self.offered[:, units & ~self._pumps]
        return [plain[0], plain[1], self._generated[units[self._pumps]]]

    def _add_pumps(self) -> tuple[Columns, Columns]:
        fleet, matrix, pumps = self.fleet, self.matrix, self._pumps
        shape, load = fleet.capacity[pumps].shape, fleet.pump[pumps]
        cost = fleet.column("cost")[pumps] * self._weights
        generated = matrix.columns(shape, fleet.capacity[pumps], -cost)
        pumped = matrix.columns(shape, load * fleet.availability[pumps])
        terms = (1, self.offered[:, pumps]), (-1, generated), (1, pumped)
        matrix.rows(shape, *terms, least=load, most=load)
        return generated, pumped

    def _add_commitment(self) -> Columns:
        fleet, matrix, units = self.fleet, self.matrix, self.fleet.commits
        capacity, offered = fleet.capacity[units], self.offered[:, units]
        no_load = fleet.column("no_load_cost")[units] * self._weights
        on = matrix.columns(capacity.shape, 1.0, TIE_BREAK - no_load)  # on, if that is free
        matrix.upper[on[(capacity == 0) & (fleet.minimum[units] > 0)]] = 0
        matrix.rows(on.shape, (1, offered), (-capacity, on), most=0)
        matrix.rows(on.shape, (1, offered), (-fleet.minimum[units], on), least=0)
        starts = matrix.columns(on.shape, 1.0, -fleet.column("start_cost")[units] / self.hour)
        before = np.zeros(on.shape)
        before[:, :1] = fleet.column("starts_on")[units]
        rises = matrix.rows(on.shape, (1, on), (-1, starts), most=before)
        matrix.add(rises[:, 1:], (-1, on[:, :-1]))
        return on

    def _add_water(self) -> None:
        """What does not fit in a reservoir is spilt."""
        fleet, matrix, weights = self.fleet, self.matrix, self._weights
        units, pumps = fleet.stores, self._pumps[fleet.stores]
        room = [[np.inf if u.reservoir is None else u.reservoir] for u in fleet.units if u.stores]
        gained = fleet.inflow[units] * weights
        gained[:, :1] += fleet.column("energy")[units] / self.hour
        level = matrix.columns(gained.shape, np.reshape(room, (-1, 1)) / self.hour)
        matrix.lower[level[:, -1:]] = fleet.column("final_energy")[units] / self.hour
        balance = matrix.rows(level.shape, (1, level), most=gained)
        matrix.add(balance[:, 1:], (-1, level[:, :-1]))
        matrix.add(balance[~pumps], (weights, self.offered[:, units & ~self._pumps]))
        matrix.add(balance[pumps], (weights, self._generated))
        efficiency = fleet.column("efficiency")[self._pumps]
        matrix.add(balance[pumps], (-weights * efficiency, self._pumped))

    def _add_obligations(self) -> None:
        for fuel, mwh in self.fleet.settings.fuel_minimums.items():
            burnt = [(self._weights, part) for part in self._output(self.fleet.burning(fuel))]
            self.matrix.rows((), *burnt, least=mwh / self.hour)
        for area in self.fleet.areas:
            output = [(1, part) for part in self._output(area.units)]
            self.matrix.rows(area.least.shape, *output, least=area.least, most=area.most)

    def _add_capacity_payments(self) -> None:
        """Only one that must be earned by running has a say in the offers."""
        payments, mwh = self.fleet.capacity_payments()
        for unit in np.flatnonzero(payments * mwh):
            earned = self.matrix.columns((), mwh[unit] / self.hour, payments[unit] / mwh[unit])
            output = self._output(np.arange(len(mwh)) == unit)
            self.matrix.rows((), (-1, earned), *((self._weights, p) for p in output), least=0)

    def _add_share_target(self) -> Columns:
        if (target := self.fleet.settings.market_share) is None:
            return self.matrix.rows((0,))
        short = self.matrix.columns((), worth=-target.penalty)
        return self.matrix.rows((), (1, short), (self._weights, self.offered))

    def _add_cournot_limit(self) -> None:
        """The firm's total may rise by what it expects to lower the price by one decrement."""
        fleet, steps = self.fleet, (len(self._weights),)
        step_mw = self._decrement / self._theta
        # A unit with a larger minimum could never start, but for wider and dearer segments.
        needed = float(fleet.minimum.max()) / step_mw
        wide = 2.0 ** np.arange(max(SEGMENTS, math.ceil(math.log2(needed))) if needed > 1 else 0)
        self._cuts: Floats = np.append(1, 3 * wide)[:, None]
        widths = step_mw * np.append(1, wide)[:, None]
        self._raised = self.matrix.columns((len(widths), *steps), widths)
        # An obligation comes before the limit, and a pump that is out must not be made to run.
        obliged = (
            any(fleet.settings.fuel_minimums.values())
            or any(area.least.any() for area in fleet.areas)
            or (fleet.availability[self._pumps] < 1).any()
        )
        self._slack = self.matrix.columns(steps, np.inf if obliged else 0)
        self._given_up = self.matrix.columns(steps)
        terms = (1, self.offered), (-1, self._raised), (-1, self._slack), (1, self._given_up)
        self._limit_rows = self.matrix.rows(steps, *terms)
