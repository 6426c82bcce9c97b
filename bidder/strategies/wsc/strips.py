"""An index of the kinks of monthly utility, so that a bid visits only a few hundred of them.

Per hour, a month's kink has the height `offset + income - spot x sold`, where income and lots sold
are the same for all months with the same products. So kinks are grouped by those products, cut into
strips of nearly equal spot price, and sorted into bins by level. Within a strip, the kinks that are
below are then a prefix, and running sums give their total in one look-up.
"""

import numpy as np
from numpy.typing import NDArray

from bidder.strategies.wsc.kinks import Band
from bidder.strategies.wsc.model import Model
from scenarios.tables import Floats

BINS = 256
MOST_STRIPS_PER_GROUP = 200  # x BINS must fit the 16 bits of the sort
KINKS_PER_STRIP = 100

_WINDOW_EDGES = np.array([[-1.0], [0.0], [1.0]])
_BAND_EDGES = np.array([[-1.0], [1.0]])


class StripKinks:
    def __init__(self, model: Model) -> None:
        self.model = model
        patterns, group_of_month = np.unique(model.delivers, axis=0, return_inverse=True)
        groups = [
            _Group(model, pattern, group_of_month.ravel() == number)
            for number, pattern in enumerate(patterns)
            if pattern.any()
        ]

        def joined(name: str) -> np.ndarray:
            return np.concatenate([getattr(group, name) for group in groups])

        # By kink, sorted by strip and then by bin.
        self.spot: Floats = joined("spot")
        self.offsets: Floats = joined("offsets")
        self.weights: Floats = joined("weights")
        # By strip.
        self.delivers: Floats = joined("delivers").T.copy()  # products x strips
        self.products: Floats = self.delivers.sum(axis=0)
        self.centre: Floats = joined("centre")
        self.half_width: Floats = joined("half_width")
        self.trend: Floats = joined("trend")
        self.bin_height: Floats = joined("bin_height")
        # Where level 0 lies among the bins, and a half to round it to an edge.
        self.zero_edge: Floats = 0.5 - joined("lowest_level") / self.bin_height
        # By strip and bin edge, flattened: totals over the strip's kinks under that edge.
        self.first_edge = np.arange(len(self.centre)) * (BINS + 1)
        self.weight_under: Floats = joined("weight_under").ravel()
        self.weighted_spot_under: Floats = joined("weighted_spot_under").ravel()
        # The position of the first kink over each edge.
        self.first_over: NDArray[np.intp] = joined("counts").cumsum()

    def at(self, prices: Floats) -> "StripLandscape":
        return StripLandscape(self, prices)


class _Group:
    """The strips of the months in which the same products deliver."""

    def __init__(self, model: Model, delivers: Floats, months: NDArray[np.bool_]) -> None:
        bends = model.drops > 0
        hours = model.hours[months, None]
        spot = model.spot[months].ravel()
        thresholds = model.thresholds[months].T[bends, :, None]
        offsets = ((model.base_revenue[months] - thresholds) / hours).reshape(-1, spot.size)
        weights = np.outer(model.drops[bends], model.monthly_weights[months])

        strip = _cut(spot, min(MOST_STRIPS_PER_GROUP, 1 + offsets.size // KINKS_PER_STRIP))
        strips = int(strip.max()) + 1
        cheapest, dearest = _ranges(spot, spot, strip, strips)
        self.delivers = np.tile(delivers, (strips, 1))
        self.centre, self.half_width = (dearest + cheapest) / 2, (dearest - cheapest) / 2

        # Offsets rise with spot by about the generation, and a hedger sells about as much. With
        # that trend taken out, a strip's width hardly blurs the heights near the optimum.
        spread = spot - spot.mean()
        trend = float(offsets[0] @ spread / (spread @ spread)) if np.ptp(spot) > 0 else 0.0
        self.trend = np.full(strips, trend)
        levels = offsets - trend * (spot - self.centre[strip])
        self.lowest_level, highest = _ranges(levels.min(axis=0), levels.max(axis=0), strip, strips)
        smallest_span = 1e-6 * (1 + np.abs(highest))
        self.bin_height = np.maximum(highest - self.lowest_level, smallest_span) / (BINS - 1)
        bins = ((levels - self.lowest_level[strip]) / self.bin_height[strip]).astype(np.intp)

        edge_over = (strip * (BINS + 1) + bins + 1).ravel()
        edges = strips * (BINS + 1)
        order = np.argsort(edge_over.astype(np.uint16), kind="stable")  # 16 bits: a radix sort
        self.spot = spot.take(order % spot.size)
        self.offsets, self.weights = offsets.take(order), weights.take(order)
        self.counts = np.bincount(edge_over, minlength=edges)
        self.weight_under, self.weighted_spot_under = (
            np.bincount(edge_over, values.ravel(), edges).reshape(strips, -1).cumsum(axis=1)
            for values in (weights, weights * spot)
        )


def _cut(spot: Floats, most_strips: int) -> NDArray[np.intp]:
    """A strip number for each price: even steps of its logarithm, with no strip left empty."""
    # arcsinh is a logarithm that also takes zero and negative prices.
    scaled = np.arcsinh(spot / (np.abs(spot).mean() / 4 or 1))
    steps = ((scaled - scaled.min()) / (np.ptp(scaled) or 1) * (most_strips - 0.5)).astype(np.intp)
    numbers: NDArray[np.intp] = (np.cumsum(np.bincount(steps) > 0) - 1)[steps]
    return numbers


def _ranges(
    lows: Floats, highs: Floats, strip: NDArray[np.intp], strips: int
) -> tuple[Floats, Floats]:
    lowest, highest = np.full(strips, np.inf), np.full(strips, -np.inf)
    np.minimum.at(lowest, strip, lows)
    np.maximum.at(highest, strip, highs)
    return lowest, highest


class StripLandscape:
    def __init__(self, index: StripKinks, prices: Floats) -> None:
        self._index = index
        self._prices = prices
        self._gradient = index.model.last_segment_gradient(prices)
        self._normals = index.delivers * (prices[:, None] - index.centre)
        self._bin_normals = self._normals / index.bin_height  # the same, in bins per lot
        self._bin_sizes = np.abs(self._bin_normals).sum(axis=0)

    def slope(self, lots: Floats, window: float) -> tuple[Floats, Floats]:
        half_window = window * self._bin_sizes + 2
        edges = self._edges(lots, half_window * _WINDOW_EDGES)
        under_low, under_middle, under_high = self._index.weight_under.take(edges)
        density = (under_high - under_low) / half_window
        curvature = (self._normals * density) @ self._bin_normals.T / 2
        return self._gradient_under(edges[1], under_middle), curvature

    def band(self, lots: Floats, reach: float) -> Band:
        index = self._index
        # A strip's prices differ from its centre, which blurs both heights and normals.
        blur = np.abs(index.trend - lots @ index.delivers) + reach * index.products
        margin = reach * self._bin_sizes + blur * index.half_width / index.bin_height
        edges = self._edges(lots, (margin + 0.501) * _BAND_EDGES)  # outwards, to whole bins
        first, last = index.first_over.take(edges)
        counts = last - first
        ends = counts.cumsum()
        kinks = np.arange(ends[-1]) + (last - ends).repeat(counts)
        normals = index.delivers.repeat(counts, axis=1)
        normals *= self._prices[:, None] - index.spot.take(kinks)
        gradient = self._gradient_under(edges[0], index.weight_under.take(edges[0]))
        return Band(gradient, normals, index.offsets.take(kinks), index.weights.take(kinks))

    def _edges(self, lots: Floats, shifts: Floats) -> NDArray[np.intp]:
        """In each strip, the bin edges nearest to `shifts` bins from the kinks of height zero."""
        positions = shifts + (self._index.zero_edge - lots @ self._bin_normals)
        np.maximum(positions, 0.0, out=positions)
        np.minimum(positions, float(BINS), out=positions)
        return positions.astype(np.intp) + self._index.first_edge

    def _gradient_under(self, edges: NDArray[np.intp], weight: Floats) -> Floats:
        index = self._index
        income = self._prices * (index.delivers @ weight)
        return self._gradient + income - index.delivers @ index.weighted_spot_under.take(edges)
