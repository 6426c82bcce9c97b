"""The mean mixed with CVaR, as kinks.

In a period, CVaR is the most that `z + sum of p x min(0, revenue - z) / tail` can be, over a
threshold z. So each period adds one unknown, and each of its scenarios one kink. A price moves all
of a period's revenues alike, so the kinks do not depend on prices.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bidder.strategies.wsc.kinks import CELLS_AT_ONCE, Band
from bidder.strategies.wsc.measures import conditional_value, tail_shares
from bidder.strategies.wsc.model import Model
from scenarios.tables import Floats

Indices = NDArray[np.intp]


class Tails:
    def __init__(self, model: Model) -> None:
        assert model.cvar
        self.model, self.tail = model, 1 - model.cvar.level
        lot_hours = model.hours[:, None] * model.delivers
        periods, scenarios = model.by_period(lot_hours).any(axis=1), model.probabilities > 0
        kept = np.ix_(periods, scenarios)
        self.base = model.by_period(model.base_revenue)[kept]
        self.lot_hours = model.by_period(lot_hours)[periods]  # periods x products
        self.delivery_hours = model.by_period(lot_hours.max(axis=1))[periods]  # of any product
        self.probabilities = model.probabilities[scenarios]
        # Products x (periods x scenarios): what a lot costs at the spot price.
        self.costs = np.array(
            [model.by_period(model.spot * h[:, None])[kept].ravel() for h in lot_hours.T]
        )
        self.worths = model.cvar.weight * model.weights.sum(axis=1)[periods]
        self.mean_cost = self.costs @ np.outer(self.worths, self.probabilities).ravel()
        self.unit = float(np.abs(self.costs).mean()) or 1.0  # of thresholds: about a lot's worth
        self.row_starts = np.arange(0, self.base.size, self.base.shape[1])[:, None]
        # The tail never reaches past this many scenarios.
        self.depth = int(np.sort(self.probabilities).cumsum().searchsorted(self.tail)) + 1
        self.spread = max(2, round(self.depth**0.5))

    def at(self, prices: Floats) -> "TailLandscape":
        return TailLandscape(self, self.riskless_gradient(prices))

    def riskless_gradient(self, prices: Floats) -> Floats:
        """Of all but the CVaR of the revenue that the spot price moves."""
        gradient: Floats = self.model.last_segment_gradient(prices) + self.mean_cost
        return gradient


class TailLandscape:
    def __init__(self, tails: Tails, gradient: Floats) -> None:
        self._tails = tails
        self._gradient = gradient

    def slope(self, lots: Floats, window: float) -> tuple[Floats, Floats]:
        """The curvature is that of the scenarios nearest to each threshold."""
        tails = self._tails
        revenue = self._revenue(lots)
        worst, chances, pivots = self._worst(revenue, tails.spread)
        shares = tail_shares(chances, tails.tail)
        shares *= (tails.worths / tails.tail)[:, None]
        gradient = self._gradient - tails.costs.take(worst.ravel(), axis=1) @ shares.ravel()
        ranks = (pivots + np.arange(-tails.spread, tails.spread + 1)).clip(0, worst.shape[1] - 1)
        ranks += np.arange(0, worst.size, worst.shape[1])[:, None]
        near = worst.take(ranks)
        heights, normals = revenue.take(near), tails.costs.take(near, axis=1)
        normals -= normals.mean(axis=2, keepdims=True)
        span = np.maximum(heights[:, -1] - heights[:, 0], 1e-3 * window * tails.unit)
        density = chances.take(ranks) * (tails.worths / tails.tail / span)[:, None]
        normals = normals.reshape(len(lots), -1)
        return gradient, (normals * density.ravel()) @ normals.T

    def near(self, lots: Floats, spread: int) -> "Neighbourhood":
        """The scenarios within `spread` ranks of each threshold, at these lots."""
        tails = self._tails
        worst, chances, pivots = self._worst(self._revenue(lots), spread)
        above = np.arange(worst.shape[1]) - pivots  # ranks, from each period's threshold
        pivot, others = worst[above == 0], (np.abs(above) <= spread) & (above != 0)
        periods = np.arange(len(pivot))
        period = np.concatenate([periods, others.nonzero()[0]])
        kinks, base = np.concatenate([pivot, worst[others]]), tails.base.ravel()
        weights = chances * (tails.worths / tails.tail)[:, None]
        # A threshold is reckoned down from its pivot's revenue, so the pivot's kink is a bound.
        normals = np.zeros((len(lots) + len(pivot), len(kinks)))
        pivot_costs = tails.costs.take(pivot, axis=1)
        normals[: len(lots)] = pivot_costs.take(period, axis=1) - tails.costs.take(kinks, axis=1)
        normals[len(lots) + period, np.arange(len(kinks))] = tails.unit
        folded = weights * (above < -spread)
        left = tails.worths - folded.sum(axis=1)
        gradient = (
            self._gradient
            - pivot_costs @ left
            - tails.costs.take(worst.ravel(), axis=1) @ folded.ravel()
        )
        band = Band(
            np.concatenate([gradient, -tails.unit * left]),
            normals,
            base.take(kinks) - base.take(pivot).take(period),
            np.concatenate([weights[above == 0], weights[others]]),
        )
        sides = np.ones(base.size)
        sides[worst[above < -spread]], sides[kinks] = -1, 0
        return Neighbourhood(band, pivot, sides)

    def holds(self, near: "Neighbourhood", solution: Floats) -> bool:
        """Whether the scenarios left out are still on their sides, so that it is exact."""
        products, tails = len(self._gradient), self._tails
        revenue = self._revenue(solution[:products])
        thresholds = revenue.take(near.pivots) - tails.unit * solution[products:]
        heights = (revenue - thresholds[:, None]).ravel()
        return bool((heights * near.sides).min() >= -1e-9 * tails.unit)

    def over_cube(self, floor: Floats) -> Band:
        return self.near(floor, spread=self._tails.base.shape[1]).band

    def worth(self, floor: Floats, moves: Floats) -> Floats:
        tails, worths = self._tails, moves @ self._gradient
        batch = max(1, CELLS_AT_ONCE // tails.base.size)
        for first in range(0, len(moves), batch):
            revenue = self._revenue(floor + moves[first : first + batch])
            worst = conditional_value(revenue, tails.probabilities, tails.tail)
            worths[first : first + batch] += worst @ tails.worths
        return worths

    def _revenue(self, lots: Floats) -> Floats:
        """Less the contracts' income, which is the same in every scenario."""
        base = self._tails.base
        revenue: Floats = base - (lots @ self._tails.costs).reshape(*lots.shape[:-1], *base.shape)
        return revenue

    def _worst(self, revenue: Floats, spread: int) -> tuple[Indices, Floats, Indices]:
        """Each period's worst scenarios in order, their chances, and the rank of its threshold."""
        tails = self._tails
        order = revenue.argsort(axis=1)[:, : tails.depth + spread]
        chances = tails.probabilities.take(order)
        pivots = (chances.cumsum(axis=1)[:, :-1] < tails.tail).sum(axis=1, keepdims=True)
        return order + tails.row_starts, chances, pivots


class Neighbourhood(NamedTuple):
    band: Band  # its unknowns are the lots, and then a threshold for each period
    pivots: Indices  # the scenarios at the thresholds, whose kinks come first
    sides: Floats  # of every scenario: -1 below, 1 above, or 0 if it is in the band
