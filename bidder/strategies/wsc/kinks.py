"""Utility as a sum of kinks, and the plain way to find the ones that matter.

Up to a constant, expected utility is

    gradient . lots + sum over kinks of weight x min(0, offset + normal . lots)

with a kink for each period, scenario and breakpoint. A kink is "below" where its minimum bites.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from bidder.strategies.wsc.model import Model
from scenarios.tables import Floats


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


class Landscape(Protocol):
    """Utility over lots, at one set of prices."""

    def slope(self, lots: Floats, window: float) -> tuple[Floats, Floats]:
        """Roughly, the gradient, and minus the curvature over `window` lots either way."""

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
        self._all = every_kink
        self._lengths = np.sqrt(np.einsum("pk,pk->k", every_kink.normals, every_kink.normals))

    def slope(self, lots: Floats, window: float) -> tuple[Floats, Floats]:
        kinks = self._all
        heights = kinks.offsets + lots @ kinks.normals
        near = (np.abs(heights) < window * self._lengths).nonzero()[0]
        density = kinks.weights[near] / (2 * window * self._lengths[near])
        normals = kinks.normals[:, near]
        gradient = kinks.gradient + kinks.normals @ (kinks.weights * (heights < 0))
        return gradient, (normals * density) @ normals.T

    def band(self, lots: Floats, reach: float) -> Band:
        return self._all.narrowed(lots, reach)
