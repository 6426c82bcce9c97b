"""The symmetric equilibrium: who bids, and how much, for each signal."""

import functools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bidder.strategies.bayes.market import OUTLANDISH, Floats, Market
from protocol.sealed import Payment

Model = Literal["paper", "common-value"]

TOLERANCE = 5e-7  # of the mean price: how far a curve may lie from the chords that stand for it
MOST_POINTS = 20_000


@dataclass(frozen=True, eq=False)
class Curve:
    """Bids at rising signals, so close together that straight lines join them."""

    signals: Floats
    bids: dict[Payment, Floats]

    def at(self, signals: Floats, payment: Payment) -> Floats:
        return np.interp(signals, self.signals, self.bids[payment])


@dataclass(frozen=True)
class Equilibrium:
    market: Market
    model: Model
    reserve: float | None = None
    silent_below: float = 0.0  # earlier rounds have shown that no rival's signal is under this

    @classmethod
    def after(
        cls, market: Market, model: Model, reserve: float | None, failed: Iterable[float]
    ) -> "Equilibrium":
        """Once nobody has bid at the `failed` reserves."""
        silent_below = 0.0
        # A common-value bidder already reckons that every rival's signal is above its own.
        for earlier in failed if model == "paper" else ():
            cutoff = _cutoff(cls(market, model, earlier, silent_below))
            # Silence raises values, so a small step lowers the cut-off: that round tells nothing.
            if math.isfinite(cutoff):
                silent_below = max(silent_below, cutoff)
        return cls(market, model, reserve, silent_below)

    @property
    def cutoff(self) -> float:
        """The highest signal that bids."""
        return _cutoff(self)

    def cost(self, signals: Floats) -> Floats:
        """What the bidder expects the spot price to be, should it win."""
        if self.silent_below:
            return self.market.value_after_silence(signals, self.silent_below)
        beliefs = self.market.beliefs(signals)
        return beliefs.value if self.model == "paper" else beliefs.value_if_lowest

    def bid(self, signal: float, payment: Payment) -> float | None:
        """Before rounding. None abstains."""
        if signal > self.cutoff:
            return None
        if payment == "second":
            return float(self._terms(np.array([signal]))[0, 0])
        return float(self.curve(signal).bids[payment][0])

    def curve(self, lowest: float) -> Curve:
        """From the signal `lowest` to the cut-off, with more points wherever it bends."""
        binds = math.isfinite(self.cutoff)
        top = self.cutoff if binds else self.market.signal_span[1]
        signals = self.market.landmarks(lowest, max(lowest, top), 48)
        terms = self._terms(signals)
        while True:
            values, hazards = terms
            last = self.reserve - values[-1] if binds and self.reserve else 0.0
            markups = _markups(signals, values, hazards, last)
            curvature = np.maximum.reduce(
                [
                    _curvature(signals, values),
                    _curvature(signals, values + markups),
                    _curvature(signals, hazards) / hazards[1:-1] * markups[1:-1],
                ]
            )
            added = _between(signals, curvature / (TOLERANCE * self.market.mean))
            if not len(added) or len(signals) > MOST_POINTS:
                return Curve(signals, {"first": values + markups, "second": values})
            signals, order = np.unique(np.append(signals, added), return_index=True)
            terms = np.hstack([terms, self._terms(added)])[:, order]

    def _terms(self, signals: Floats) -> Floats:
        """The two rows that equation (4) needs: the second-price bid, and the hazard."""
        beliefs = self.market.beliefs(signals)
        values = beliefs.value if self.model == "paper" else beliefs.value_if_tied
        return np.array([self.cost(signals) if self.silent_below else values, beliefs.hazard])


@functools.lru_cache(maxsize=1024)
def _cutoff(game: Equilibrium) -> float:
    """Where the cost meets the reserve. That signal is within the noise of the reserve."""
    market, reserve = game.market, game.reserve
    if reserve is None or reserve > OUTLANDISH * market.signal_span[1]:
        return math.inf
    if reserve <= 0:
        return 0.0
    low, high = reserve * (1 - market.noise), reserve * (1 + market.noise)
    for _ in range(8):  # each pass keeps one part in 32
        signals = np.linspace(low, high, 33)
        within = int(np.count_nonzero(game.cost(signals[1:-1]) <= reserve))
        low, high = signals[within : within + 2].tolist()
    return low


def _markups(signals: Floats, values: Floats, hazards: Floats, last: float) -> Floats:
    """Solves b' = (b - value) hazard for b - value, downwards, as upwards is unstable.

    Each step is exact, however stiff, for a value that is quadratic in the integrated hazard.
    """
    exposure = np.diff(signals) * (hazards[1:] + hazards[:-1]) / 2
    kept, lost, slopes = np.exp(-exposure), -np.expm1(-exposure), np.diff(values) / exposure
    gained = slopes * lost + _bends(slopes, exposure) * (lost - exposure * (kept + lost / 2))
    markups = [float(last)]
    for share, gain in zip(kept[::-1].tolist(), gained[::-1].tolist(), strict=True):
        markups.append(markups[-1] * share + gain)
    return np.array(markups[::-1])


def _bends(slopes: Floats, widths: Floats) -> Floats:
    """Second derivatives: the gentler of each step's two, so that rounding is never amplified."""
    if len(slopes) < 3:
        return np.zeros_like(slopes)
    bends = np.pad(2 * np.diff(slopes) / (widths[1:] + widths[:-1]), 1, mode="reflect")
    return np.clip(0, np.minimum(bends[1:], bends[:-1]), np.maximum(bends[1:], bends[:-1]))


def _curvature(x: Floats, y: Floats) -> Floats:
    return 2 * np.abs(np.diff(np.diff(y) / np.diff(x))) / (x[2:] - x[:-2])


def _between(signals: Floats, curvature: Floats) -> Floats:
    """New signals, wherever a chord would miss by over 1. `curvature` is at the inner points."""
    if len(signals) < 3:
        return np.empty(0)
    worst = np.maximum(np.append(curvature, 0), np.append(0, curvature)) * np.diff(signals) ** 2 / 8
    counts = np.where(worst > 1, np.minimum(1.2 * np.sqrt(worst), 15), 0).astype(int)
    counts[np.diff(signals) < 1e-11 * signals[1:]] = 0
    gap = np.repeat(np.arange(len(counts)), counts)
    place = np.arange(1, len(gap) + 1) - (np.cumsum(counts) - counts)[gap]
    added: Floats = signals[gap] + np.diff(signals)[gap] * place / (counts[gap] + 1)
    return added
