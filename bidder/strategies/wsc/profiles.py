"""An index of CVaR, for periods whose products all deliver in the same months.

Such a period's revenues depend on the lots only through their sum, so its CVaR is a concave broken
line in that sum. The line's corners are found once. They are then kinks like those of a utility,
with no threshold left to solve for. A month is always such a period.
"""

import numpy as np

from bidder.strategies.wsc.kinks import CELLS_AT_ONCE, Band, PlainLandscape
from bidder.strategies.wsc.measures import tail_shares
from bidder.strategies.wsc.tails import Indices, Tails
from scenarios.settings import MOST_LOTS
from scenarios.tables import Floats

MOST_WORK = 1e8  # periods x scenarios x scenarios in the tail; about as many steps find the corners
ROUNDING = 1e-13


class Profiles:
    def __init__(self, tails: Tails) -> None:
        self._tails = tails
        self._delivers = (tails.lot_hours > 0).astype(np.float64)  # periods x products
        costs = tails.costs.reshape(-1, *tails.base.shape)
        self._costs = costs[self._delivers.argmax(axis=1), np.arange(len(tails.base))]
        period, corner, drop, last_slopes = self._corners()
        # Left of a corner, the line is steeper than its last piece by that corner's drop.
        self._gradient = (tails.worths * last_slopes) @ self._delivers
        self._kinks = self._delivers[period].T.copy(), -corner, drop * tails.worths[period]

    @staticmethod
    def suit(tails: Tails) -> bool:
        hours = tails.lot_hours
        in_step = ((hours == 0) | (hours == tails.delivery_hours[:, None])).all()
        return bool(in_step) and tails.base.size * tails.depth <= MOST_WORK

    def at(self, prices: Floats) -> PlainLandscape:
        return PlainLandscape(
            Band(self._tails.riskless_gradient(prices) + self._gradient, *self._kinks)
        )

    def _corners(self) -> tuple[Indices, Floats, Floats, Floats]:
        """Two tangents meet above the line, or at a corner. If above, a third goes between them."""
        period = np.arange(len(self._costs))
        left, right = (
            self._tangents(period, np.full(len(period), end)) for end in (0.0, MOST_LOTS)
        )
        last_slopes, found = right[1], []
        while True:
            drop = left[1] - right[1]
            apart = drop > ROUNDING * self._tails.unit
            period, left, right, drop = period[apart], left[:, apart], right[:, apart], drop[apart]
            meeting = ((right[0] - left[0]) / drop).clip(0, MOST_LOTS)
            middle = self._tangents(period, meeting)
            gap = left[0] - middle[0] + (left[1] - middle[1]) * meeting
            noise = ROUNDING * (np.abs(left[0]) + np.abs(left[1]) * meeting)
            between = (gap > noise) & (left[1] > middle[1]) & (middle[1] > right[1])
            found.append((period[~between], meeting[~between], drop[~between]))
            if not between.any():
                periods, corners, drops = (
                    np.concatenate(part) for part in zip(*found, strict=True)
                )
                return periods, corners, drops, last_slopes
            period, middle = np.tile(period[between], 2), middle[:, between]
            left, right = (
                np.hstack([left[:, between], middle]),
                np.hstack([middle, right[:, between]]),
            )

    def _tangents(self, period: Indices, sold: Floats) -> Floats:
        """The intercept and the slope of each period's CVaR, at so many lots."""
        tails, lines = self._tails, np.empty((2, len(period)))
        depth, batch = (
            min(tails.depth, tails.base.shape[1]),
            max(1, CELLS_AT_ONCE // 10 // tails.base.shape[1]),
        )
        for first in range(0, len(period), batch):
            part = slice(first, first + batch)
            base, costs = tails.base[period[part]], self._costs[period[part]]
            revenue = base - sold[part, None] * costs
            worst = revenue.argpartition(depth - 1, axis=1)[:, :depth]
            worst = np.take_along_axis(
                worst, np.take_along_axis(revenue, worst, 1).argsort(axis=1), 1
            )
            shares = tail_shares(tails.probabilities.take(worst), tails.tail) / tails.tail
            for line, values in zip(lines, (base, -costs), strict=True):
                line[part] = (shares * np.take_along_axis(values, worst, 1)).sum(axis=1)
        return lines
