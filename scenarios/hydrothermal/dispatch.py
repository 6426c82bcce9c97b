"""Least-cost operation of one reservoir beside a thermal merit order.

Water has three uses: it displaces thermal plant or deficit now, is stored, or is spilt. The worth
of each use is concave, so the best decision hands water to the uses in order of worth. Stochastic
dynamic programming gives the worth of stored water, and needs no search over decisions.
"""

from dataclasses import dataclass, fields

import numpy as np

from scenarios.hydrothermal.inflows import InflowChain
from scenarios.hydrothermal.system import PowerSystem
from scenarios.months import parse_month
from scenarios.tables import Floats


@dataclass(frozen=True)
class Operation:
    """Each field is months x scenarios. `storage` is at the month's end."""

    demand: Floats
    inflow: Floats
    hydro: Floats
    thermal: Floats
    deficit: Floats
    spill: Floats
    storage: Floats
    cost: Floats
    marginal_cost: Floats


class Stack:
    """The blocks that meet one month's demand when no water is used, cheapest first."""

    def __init__(self, system: PowerSystem, months_from_start: int) -> None:
        merit, demand = system.merit_order, system.demand
        month = parse_month(system.start) + months_from_start
        growth = (1 + demand.growth) ** (months_from_start / 12)
        self.demand: float = demand.by_month[month % 12] * demand.scale * growth
        self.must_run = min(merit.must_run, self.demand)
        blocks = [(step.cost, step.capacity, False) for step in merit.thermal]
        blocks += [(step.cost, step.share * self.demand, True) for step in merit.deficit]
        costs, self._capacities, self.is_deficit = map(np.array, zip(*sorted(blocks), strict=True))
        self.costs: Floats = costs * merit.cost_scale
        self._below = np.cumsum(self._capacities) - self._capacities
        self.load = self.demand - self.must_run
        # What lies beyond the turbines' reach runs however much water there is.
        self.unavoidable = self.running(np.array(self.load - system.reservoir.turbines))
        self.displaceable = self.running(np.array(self.load)) - self.unavoidable

    def running(self, load: Floats) -> Floats:
        """How much of each block a `load` needs, along a new last axis."""
        running: Floats = np.clip(load[..., None] - self._below, 0, self._capacities)
        return running

    def dearest(self, running: Floats) -> float:
        return float(self.costs[running > 0].max(initial=0))


class Uses:
    """The uses of water in one month, most valuable first: a row for each inflow state."""

    def __init__(self, stack: Stack, water_values: Floats, layer: float) -> None:
        states, layers = water_values.shape
        worth = np.hstack([np.tile(stack.costs, (states, 1)), water_values])
        sizes = np.concatenate([stack.displaceable, np.full(layers, layer)])
        order = np.argsort(-worth, axis=1, kind="stable")
        worth, sizes = np.take_along_axis(worth, order, axis=1), sizes[order]
        self._worth = np.hstack([worth, np.zeros((states, 1))])  # spilling is worth nothing
        self._water = _running_total(sizes)
        self._turbined = _running_total(sizes * (order < len(stack.costs)))
        self._saving = _running_total(sizes * worth)

    def saving(self, state: int, water: Floats) -> Floats:
        return np.asarray(np.interp(water, self._water[state], self._saving[state]))

    def turbined(self, state: int, water: Floats) -> Floats:
        return np.asarray(np.interp(water, self._water[state], self._turbined[state]))

    def marginal_worth(self, state: int, water: Floats) -> Floats:
        last_use = np.searchsorted(self._water[state, 1:], water, side="right")
        worth: Floats = self._worth[state, last_use]
        return worth


class Dispatcher:
    def __init__(self, system: PowerSystem) -> None:
        self._system = system
        self._first_month = parse_month(system.start)
        self.chain = InflowChain(system.inflow, system.policy.inflow_states)
        self._plans: list[tuple[Stack, Uses]] = []
        self._plan_backwards()

    def _plan_backwards(self) -> None:
        system, policy = self._system, self._system.policy
        storages = np.linspace(0, system.reservoir.capacity, policy.storage_states)
        layer = float(storages[1])
        discount = (1 + policy.discount_rate) ** (-1 / 12)
        water_values = np.zeros((policy.inflow_states, policy.storage_states - 1))
        # The extra months keep the reservoir from being emptied as the tables end.
        for step in reversed(range(system.months + policy.extra_months)):
            month = self._first_month + step
            stack = Stack(system, step)
            uses = Uses(stack, water_values, layer)
            inflows = self.chain.levels(month)
            saving = [uses.saving(state, storages + flow) for state, flow in enumerate(inflows)]
            water_values = discount * self.chain.transition_into(month) @ np.diff(saving) / layer
            if step < system.months:
                self._plans.insert(0, (stack, uses))

    def draw_states(self, draws: Floats) -> np.ndarray:
        """Paths of inflow states, from uniform `draws` (months x scenarios)."""
        paths = np.empty(draws.shape, dtype=np.intp)
        chances = self.chain.long_run[None, :]
        for step, draw in enumerate(draws):
            paths[step] = (np.cumsum(chances, axis=1)[:, :-1] < draw[:, None]).sum(axis=1)
            chances = self.chain.transition_into(self._first_month + step + 1)[paths[step]]
        return paths

    def operate(self, paths: np.ndarray) -> Operation:
        """Follow the policy along paths of inflow states (months x scenarios)."""
        reservoir = self._system.reservoir
        storage = np.full(paths.shape[1], reservoir.capacity * reservoir.initial_share)
        months = []
        for step, states in enumerate(paths):
            months.append(self._operate_month(step, states, storage))
            storage = months[-1].storage
        return Operation(
            *(np.array([getattr(month, f.name) for month in months]) for f in fields(Operation))
        )

    def _operate_month(self, step: int, states: np.ndarray, storage: Floats) -> Operation:
        stack, uses = self._plans[step]
        inflow = self.chain.levels(self._first_month + step)[states]
        water = storage + inflow
        hydro, worth = np.empty_like(water), np.empty_like(water)
        for state in set(states.tolist()):
            here = states == state
            hydro[here] = uses.turbined(state, water[here])
            worth[here] = uses.marginal_worth(state, water[here])
        kept = np.clip(water - hydro, 0, self._system.reservoir.capacity)
        running = stack.running(stack.load - hydro)
        # Water sets the price, unless the turbines are flat out or stand still.
        lowest = stack.dearest(stack.unavoidable)
        highest = max(lowest, stack.dearest(stack.displaceable))
        return Operation(
            demand=np.full_like(water, stack.demand),
            inflow=inflow,
            hydro=hydro,
            thermal=stack.must_run + running @ ~stack.is_deficit,
            deficit=running @ stack.is_deficit,
            spill=water - hydro - kept,
            storage=kept,
            cost=running @ stack.costs,
            marginal_cost=np.clip(worth, lowest, highest),
        )


def _running_total(values: Floats) -> Floats:
    return np.hstack([np.zeros((len(values), 1)), np.cumsum(values, axis=1)])
