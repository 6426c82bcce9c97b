"""Utility as a sum of kinks, and the plain way to find the ones that matter.

Up to a constant, expected utility is

    gradient . lots + sum over kinks of weight x min(0, offset + normal . lots)

with a kink for each period, scenario and breakpoint. A kink is "below" where its minimum bites.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from bidder.strategies.wsc.model import Model
from scenarios.tables import Floats

CELLS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Band:
    """The kinks near a point. The others are folded into `gradient`, each on its present side.

    So a band equals utility nearby, and is never less than utility elsewhere.
    """

    gradient: Floats
    normals: Floats  # products x kinks: numpy is quickest along a long last axis
    offsets: Floats
    weights: Floats

    def narrowed(self, lots: Floats, reach: float) -> "Band":
        """Keeps the kinks that a move of up to `reach` lots in every product could cross."""
        heights = self.offsets + lots @ self.normals
        margins = np.full(len(lots), reach) @ np.abs(self.normals)
        near = (np.abs(heights) < margins).nonzero()[0]
        folded = self.normals @ (self.weights * (heights <= -margins))
        return Band(
            self.gradient + folded,
            self.normals.take(near, axis=1),
            self.offsets.take(near),
            self.weights.take(near),
        )

    def over_cube(self, floor: Floats) -> "Band":
        return self.narrowed(floor + 0.5, 0.5)

    def worth(self, floor: Floats, moves: Floats) -> Floats:
        cube = self.over_cube(floor)
        heights, worths = cube.offsets + floor @ cube.normals, moves @ cube.gradient
        batch = max(1, CELLS_AT_ONCE // (len(heights) + 1))
        for first in range(0, len(moves), batch):
            moved = heights + moves[first : first + batch] @ cube.normals
            worths[first : first + batch] += np.minimum(moved, 0) @ cube.weights
        return worths


class Slopes(Protocol):
    """The objective over lots, at one set of prices."""

    def slope(self, lots: Floats, window: float) -> tuple[Floats, Floats]:
        """Roughly, the gradient, and minus the curvature over `window` lots either way."""


class Landscape(Slopes, Protocol):
    def band(self, lots: Floats, reach: float) -> Band:
        """Exactly, utility within `reach` lots of `lots` in every product."""


class Kinks(Protocol):
    def at(self, prices: Floats) -> Landscape: ...


class PlainKinks:
    """Visits every kink at every step. Enough for yearly utility, which has few."""

    def __init__(self, model: Model) -> None:
        self._model = model
        bends = model.drops > 0
        lot_hours = model.hours[:, None] * model.delivers
        spot_cost = model.by_period(model.spot[:, :, None] * lot_hours[:, None, :])
        shape = (int(bends.sum()), *spot_cost.shape)  # breakpoints, periods, scenarios, products
        products = shape[-1]
        self._spot_cost = np.broadcast_to(spot_cost, shape).reshape(-1, products).T.copy()
        hours = model.by_period(lot_hours)[:, None, :]
        self._hours = np.broadcast_to(hours, shape).reshape(-1, products).T.copy()
        thresholds = model.thresholds.T[bends, :, None]
        self._offsets = (model.by_period(model.base_revenue) - thresholds).ravel()
        self._weights = (model.drops[bends, None, None] * model.weights).ravel()

    def at(self, prices: Floats) -> "PlainLandscape":
        gradient = self._model.last_segment_gradient(prices)
        normals = self._hours * prices[:, None] - self._spot_cost
        return PlainLandscape(Band(gradient, normals, self._offsets, self._weights))


class PlainLandscape:
    def __init__(self, every_kink: Band) -> None:
        self.whole = every_kink

    @cached_property
    def _lengths(self) -> Floats:
        lengths: Floats = np.sqrt(np.einsum("pk,pk->k", self.whole.normals, self.whole.normals))
        return lengths

    def slope(self, lots: Floats, window: float) -> tuple[Floats, Floats]:
        kinks = self.whole
        heights = kinks.offsets + lots @ kinks.normals
        near = (np.abs(heights) < window * self._lengths).nonzero()[0]
        density = kinks.weights[near] / (2 * window * self._lengths[near])
        normals = kinks.normals[:, near]
        gradient = kinks.gradient + kinks.normals @ (kinks.weights * (heights < 0))
        return gradient, (normals * density) @ normals.T

    def band(self, lots: Floats, reach: float) -> Band:
        return self.whole.narrowed(lots, reach)
