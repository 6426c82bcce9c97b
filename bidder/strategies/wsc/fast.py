"""The fast solver. The paper's LP has a row for each kink, but only one unknown for each product.

Nothing is kept from one bid to the next, so an offer depends on its call alone.
"""

import numpy as np

from bidder.strategies.wsc.kinks import Band, Kinks, Landscape, PlainKinks, PlainLandscape
from bidder.strategies.wsc.model import Model
from bidder.strategies.wsc.newton import approach
from bidder.strategies.wsc.profiles import Profiles
from bidder.strategies.wsc.region import Limits, Region
from bidder.strategies.wsc.rounding import best_rounding
from bidder.strategies.wsc.strips import StripKinks
from bidder.strategies.wsc.tails import TailLandscape, Tails
from bidder.strategies.wsc.walk import walk
from scenarios.tables import Floats

LEAST_REACH_LOTS = 2.0
REACH_PER_LOT = 0.003
FEW_KINKS = 2000  # walking over so many is quicker than getting near first
NEWTON_SLACK = 2  # a Newton step leaves an error well under its own length


class FastSolver:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._tails = Tails(model) if model.cvar else None
        self._kinks: Kinks | None = None
        if model.drops.any():
            self._kinks = StripKinks(model) if model.monthly else PlainKinks(model)
        elif self._tails and Profiles.suit(self._tails):
            self._kinks = Profiles(self._tails)

    def offer(
        self, prices: Floats, restricted: Floats, eligibility: int, limits: Limits | None = None
    ) -> Floats:
        region = Region.of(restricted, eligibility, limits)
        if region.free == 0:
            return restricted
        reach = LEAST_REACH_LOTS + REACH_PER_LOT * eligibility
        if self._kinks:
            return _on_kinks(self._kinks.at(prices), region, reach)
        if self._tails:
            return _with_thresholds(self._tails.at(prices), region, reach, self._tails.spread)
        return _risk_neutral(self._model.last_segment_gradient(prices), region)


def _on_kinks(landscape: Landscape, region: Region, reach: float) -> Floats:
    if isinstance(landscape, PlainLandscape) and len(landscape.whole.weights) <= FEW_KINKS:
        band = landscape.band(region.restricted, region.free + 1)
        return best_rounding(band, _optimum(band, region.restricted, region), region)
    centre = approach(landscape, region, tolerance=NEWTON_SLACK * reach)
    while True:  # ends, at the latest, when the reach covers every feasible offer
        band = landscape.band(centre, reach + 1)  # one more, for the rounding
        lots = _optimum(band, centre, region)
        distance = np.abs(lots - centre).max()
        if distance <= reach:
            return best_rounding(band, lots, region)
        centre += (lots - centre) * (reach / distance)
        reach *= 3


def _with_thresholds(landscape: TailLandscape, region: Region, reach: float, spread: int) -> Floats:
    centre = approach(landscape, region, tolerance=NEWTON_SLACK * reach)
    while True:  # ends, at the latest, when every scenario is near
        near = landscape.near(centre, spread)
        solution = _optimum(near.band, centre, region)
        if landscape.holds(near, solution):
            return best_rounding(landscape, solution[: len(centre)], region)
        spread *= 3


def _risk_neutral(gradient: Floats, region: Region) -> Floats:
    lots = region.restricted.copy()
    if len(region.caps) > 1:
        plane = Band(gradient, np.zeros((len(lots), 0)), np.zeros(0), np.zeros(0))
        return best_rounding(plane, _optimum(plane, lots, region), region)
    if gradient.max() > 0:
        lots[gradient.argmax()] += region.free
    return lots


def _optimum(band: Band, start: Floats, region: Region) -> Floats:
    best = walk(band, start, region)
    if best is not None:
        return best
    from bidder.strategies.wsc.highs import best_move

    return best_move(band, start, region, whole=False)
