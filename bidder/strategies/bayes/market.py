"""What a signal says about the spot price, and about the rivals' signals.

The spot price p is normal, and above 0. Each bidder's signal is uniform within `noise` of it.
Every integral over p is one Gauss-Legendre rule in log p, for many signals at once.
"""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

TAIL_SDS = 8  # beyond these, no spot price is ever drawn
OUTLANDISH = 50  # times the highest likely signal: up to there the integrals keep their digits


class Beliefs(NamedTuple):
    """For each of some signals. Y is the lowest of the rivals' signals."""

    value: Floats  # E[p | x], the paper's Va
    value_if_tied: Floats  # E[p | x, Y = x]
    value_if_lowest: Floats  # E[p | x, Y > x]
    hazard: Floats  # f(x|x) / (1 - F(x|x))
    # That the lowest of all the signals, or the second lowest, is x. Both lack the same factor.
    lowest_density: Floats
    second_density: Floats


@functools.cache
def unit_rule(nodes: int) -> tuple[Floats, Floats]:
    """Gauss-Legendre on [0, 1]."""
    points, weights = np.polynomial.legendre.leggauss(nodes)
    return (points + 1) / 2, weights / 2


@dataclass(frozen=True)
class Market:
    mean: float
    sd: float
    noise: float
    bidders: int

    @property
    def spot_span(self) -> tuple[float, float]:
        reach = TAIL_SDS * self.sd
        return max(self.mean - reach, 1e-7 * self.mean), self.mean + reach

    @property
    def signal_span(self) -> tuple[float, float]:
        low, high = self.spot_span
        return low * (1 - self.noise), high * (1 + self.noise)

    def beliefs(self, signals: Floats) -> Beliefs:
        x, n, k = signals[:, None], self.bidders, self.noise
        low, peak, high = self._window(x / (1 + k), x / (1 - k))
        spots, weights = self._nodes(low, peak, high)
        above = self._chance_above(x, spots)
        most = above[:, -1]  # taken out of the powers, which would underflow
        tied = weights * (above / most[:, None]) ** (n - 2)
        lowest = tied * above
        tied_mass, lowest_mass = tied.sum(axis=1), lowest.sum(axis=1)
        tie_density = (tied / spots).sum(axis=1)
        scale = n * np.exp(-(((peak[:, 0] - self.mean) / self.sd) ** 2) / 2) * most ** (n - 2)
        return Beliefs(
            value=_mean(spots, weights),
            value_if_tied=tied_mass / tie_density,
            value_if_lowest=_mean(spots, lowest),
            hazard=(n - 1) * tie_density / (2 * k * lowest_mass),
            lowest_density=scale * lowest_mass,
            second_density=scale * (n - 1) * (tied_mass - lowest_mass),
        )

    def value_after_silence(self, signals: Floats, cutoff: float) -> Floats:
        """E[p | x, Y > cutoff]."""
        x, k = signals[:, None], self.noise
        # A very low signal rules the silence out. It then believes the most that it can.
        floor = np.minimum(cutoff, x * (1 + k) / (1 - k) * (1 - 1e-6))
        low, peak, high = self._window(np.maximum(x, floor) / (1 + k), x / (1 - k))
        kink = np.clip(floor / (1 - k), low, high)  # from here on, silence is certain
        halves = self._nodes(low, peak, kink), self._nodes(kink, peak, high)
        spots, weights = (np.hstack(pair) for pair in zip(*halves, strict=True))
        above = self._chance_above(floor, spots)
        return _mean(spots, weights * (above / above[:, -1:]) ** (self.bidders - 1))

    def _chance_above(self, signal: Floats, spots: Floats) -> Floats:
        """S(y|p): that one rival's signal is above this one."""
        return ((1 + self.noise - signal / spots) / (2 * self.noise)).clip(0, 1)

    def _window(self, low: Floats, high: Floats) -> tuple[Floats, Floats, Floats]:
        """The part of a range that holds its mass, with the likeliest price between its ends."""
        peak = np.minimum(np.maximum(self.mean, low), high)
        depth = 30 + 2.5 * self.bidders  # in log density; each rival moves the mass outwards
        reach = np.hypot(peak - self.mean, math.sqrt(2 * depth) * self.sd)
        return np.maximum(low, self.mean - reach), peak, np.minimum(high, self.mean + reach)

    def _nodes(self, low: Floats, peak: Floats, high: Floats) -> tuple[Floats, Floats]:
        """Weights for normpdf(p) dp / p, relative to the peak's, so that no tail underflows."""
        points, weights = unit_rule(32 + self.bidders + round(60 * self.noise**2))
        width = np.log(high / low)
        spots = low * np.exp(width * points)
        density = np.exp((peak - spots) * (spots + peak - 2 * self.mean) / (2 * self.sd**2))
        return spots, density * weights * width


def _mean(spots: Floats, weights: Floats) -> Floats:
    mean: Floats = np.einsum("ij,ij->i", spots, weights) / weights.sum(axis=1)
    return mean
