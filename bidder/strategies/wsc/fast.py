"""The fast solver. The paper's LP has a row for each kink, but only one unknown for each product.

Nothing is kept from one bid to the next, so an offer depends on its call alone.
"""

import numpy as np

from bidder.strategies.wsc.kinks import Band, Kinks, PlainKinks
from bidder.strategies.wsc.model import Model
from bidder.strategies.wsc.newton import approach
from bidder.strategies.wsc.rounding import best_rounding
from bidder.strategies.wsc.strips import StripKinks
from bidder.strategies.wsc.walk import walk
from scenarios.tables import Floats

LEAST_REACH_LOTS = 2.0
REACH_PER_LOT = 0.003
NEWTON_SLACK = 2  # a Newton step leaves an error well under its own length


class FastSolver:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._kinks: Kinks | None = None
        if model.drops.any():
            self._kinks = StripKinks(model) if model.monthly else PlainKinks(model)

    def offer(self, prices: Floats, restricted: Floats, eligibility: int) -> Floats:
        free = eligibility - float(restricted.sum())
        if free == 0:
            return restricted
        if self._kinks is None:
            return self._risk_neutral(prices, restricted, free)
        landscape = self._kinks.at(prices)
        reach = LEAST_REACH_LOTS + REACH_PER_LOT * eligibility
        centre = approach(landscape, restricted, free, tolerance=NEWTON_SLACK * reach)
        while True:  # ends, at the latest, when the reach covers every feasible offer
            band = landscape.band(centre, reach + 1)  # one more, for the rounding
            lots = _optimum(band, centre, restricted, eligibility)
            distance = np.abs(lots - centre).max()
            if distance <= reach:
                return best_rounding(band, lots, restricted, eligibility)
            centre += (lots - centre) * (reach / distance)
            reach *= 3

    def _risk_neutral(self, prices: Floats, restricted: Floats, free: float) -> Floats:
        gradient = self._model.last_segment_gradient(prices)
        lots = restricted.copy()
        if gradient.max() > 0:
            lots[gradient.argmax()] += free
        return lots


def _optimum(band: Band, start: Floats, restricted: Floats, eligibility: int) -> Floats:
    lots = walk(band, start, restricted, eligibility)
    if lots is not None:
        return lots
    from bidder.strategies.wsc.highs import best_move

    no_cap = np.full(len(start), np.inf)
    return best_move(band, start, restricted, no_cap, eligibility, whole=False)
