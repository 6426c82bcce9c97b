"""A generator's revenue and its utility: equations (1) and (3) of the paper."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bidder.strategies.wsc.measures import conditional_value
from scenarios.tables import Floats


class Cvar(NamedTuple):
    level: float
    weight: float  # the mean has the rest


@dataclass(frozen=True, eq=False)
class Model:
    """Revenue is reckoned by month, and summed into periods for its utility."""

    spot: Floats  # months x scenarios
    hours: Floats  # months
    base_revenue: Floats  # months x scenarios, with no lot sold in this auction
    delivers: Floats  # months x products: 1 where the product delivers
    period_starts: NDArray[np.intp]  # the first month of each period
    weights: Floats  # periods x scenarios: discount factor x probability
    thresholds: Floats  # periods x breakpoints: the revenues at which utility bends
    slopes: Floats  # one more than the breakpoints
    cvar: Cvar | None = None  # only with one slope, of 1

    @cached_property
    def probabilities(self) -> Floats:
        chances: Floats = self.weights[0] / self.weights[0].sum()
        return chances

    @property
    def monthly(self) -> bool:
        return len(self.period_starts) == len(self.hours)

    @cached_property
    def drops(self) -> Floats:
        """How far the slope falls at each breakpoint."""
        return -np.diff(self.slopes)

    def by_period(self, by_month: Floats) -> Floats:
        return by_month if self.monthly else np.add.reduceat(by_month, self.period_starts)

    def revenue(self, prices: Floats, lots: Floats) -> Floats:
        """Periods x scenarios."""
        revenue = self.spot * (self.hours * -(self.delivers @ lots))[:, None]
        revenue += (self.hours * (self.delivers @ (prices * lots)))[:, None]
        revenue += self.base_revenue
        return self.by_period(revenue)

    def expected_utility(self, prices: Floats, lots: Floats) -> float:
        """In currency units: the first segment passes through the origin."""
        revenue = self.revenue(prices, lots)
        utility = self.slopes[-1] * np.vdot(self.weights, revenue)
        for drop, threshold in zip(self.drops, self.thresholds.T, strict=True):
            utility += drop * np.vdot(self.weights, np.minimum(revenue, threshold[:, None]))
        if self.cvar:
            worst = conditional_value(revenue, self.probabilities, 1 - self.cvar.level)
            utility += self.cvar.weight * (worst @ self.weights.sum(axis=1) - utility)
        return float(utility)

    @cached_property
    def monthly_weights(self) -> Floats:
        """Months x scenarios: the weight of one average MW in the month."""
        lengths = np.diff(self.period_starts, append=len(self.hours))
        return np.repeat(self.weights, lengths, axis=0) * self.hours[:, None]

    @cached_property
    def _lot_totals(self) -> tuple[Floats, Floats]:
        weights = self.monthly_weights
        return weights.sum(axis=1) @ self.delivers, (weights * self.spot).sum(
            axis=1
        ) @ self.delivers

    def indifference_prices(self) -> Floats:
        """Above which a risk-neutral bidder would rather sell a product than wait for the spot."""
        hours, spot_cost = self._lot_totals
        return spot_cost / hours

    def last_segment_gradient(self, prices: Floats) -> Floats:
        """What a lot of each product adds to utility where revenue is above every threshold."""
        hours, spot_cost = self._lot_totals
        gradient: Floats = self.slopes[-1] * (prices * hours - spot_cost)
        return gradient
