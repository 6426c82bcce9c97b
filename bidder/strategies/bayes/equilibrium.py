"""The symmetric equilibrium: who bids, and how much, for each signal."""

import functools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bidder.strategies.bayes.curve import Curve, solve
from bidder.strategies.bayes.market import OUTLANDISH, Floats, Market
from protocol.sealed import Payment

Model = Literal["paper", "common-value"]

TOLERANCE = 2e-4  # of a curve's bids: a fiftieth of a cent
_SHARES = np.linspace(0, 1, 33)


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
            return float(self._terms(np.array([signal]))[0][0])
        return float(self.curve(signal).bids[payment][0])

    def curve(self, lowest: float, tolerance: float = TOLERANCE) -> Curve:
        """From the signal `lowest` up to the cut-off, where the first-price bid is the reserve."""
        # Finer in a narrow market, and coarser where prices are so large that floats demand it.
        tolerance = max(tolerance * min(1, self.market.sd / 4), 1e-8 * self.market.spot_span[1])
        if math.isfinite(self.cutoff):
            return solve(self._terms, lowest, self.cutoff, self.reserve, tolerance)
        return solve(self._terms, lowest, self.market.signal_span[1], None, tolerance)

    def _terms(self, signals: Floats) -> tuple[Floats, Floats]:
        """What equation (4) needs: the second-price bid, and the hazard."""
        beliefs = self.market.beliefs(signals)
        values = beliefs.value if self.model == "paper" else beliefs.value_if_tied
        return self.cost(signals) if self.silent_below else values, beliefs.hazard


@functools.lru_cache(maxsize=1024)
def _cutoff(game: Equilibrium) -> float:
    """Where the cost meets the reserve. That signal is within the noise of the reserve."""
    market, reserve = game.market, game.reserve
    if reserve is None or reserve > OUTLANDISH * market.signal_span[1]:
        return math.inf
    if reserve <= 0:
        return 0.0
    low, high = reserve * (1 - market.noise), reserve * (1 + market.noise)
    while True:
        signals = low + (high - low) * _SHARES
        costs = game.cost(signals)
        at = int(np.count_nonzero(costs[1:-1] <= reserve))
        low, high = signals[at : at + 2].tolist()
        # So narrow that a straight line will do.
        if high - low < max(0.01 * min(market.sd, market.noise * low), 1e-12 * low):
            return float(np.interp(reserve, costs[at : at + 2], [low, high]))
