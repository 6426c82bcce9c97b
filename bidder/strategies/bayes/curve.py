"""Solves the paper's equation (4), b' = (b - value) hazard, for a whole curve of bids.

The value and the hazard are dear to work out, and smooth. So they are taken at a few Chebyshev
points on each panel of signals, and read from there on a fine grid. A panel that errs is halved.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebpts2, chebvander

from bidder.strategies.bayes.market import Floats
from protocol.sealed import Payment

FIRST_PANELS, MOST_PANELS = 8, 1000
DEGREE = 12
STEPS = 100  # of the fine grid, to a panel

_POINTS, _FINE = (chebpts2(DEGREE + 1) + 1) / 2, np.linspace(0, 1, STEPS + 1)
_TO_SERIES = np.linalg.inv(chebvander(2 * _POINTS - 1, DEGREE)).T
_TO_FINE = _TO_SERIES @ chebvander(2 * _FINE - 1, DEGREE).T

Terms = Callable[[Floats], tuple[Floats, Floats]]  # the value and the hazard, at some signals


@dataclass(frozen=True, eq=False)
class Curve:
    """Bids at rising signals, so close together that straight lines join them."""

    signals: Floats
    bids: dict[Payment, Floats]

    def at(self, signals: Floats, payment: Payment) -> Floats:
        return np.interp(signals, self.signals, self.bids[payment])


def solve(terms: Terms, low: float, high: float, last_bid: float | None, tolerance: float) -> Curve:
    """From `high` down to `low`, as upwards is unstable. With no `last_bid`, it is the value."""
    if high - low < 1e-9 * high:
        value = terms(np.array([low]))[0]
        return Curve(np.array([low]), {"first": np.maximum(value, last_bid or 0), "second": value})
    ends = np.linspace(low, high, FIRST_PANELS + 1)
    while True:
        starts, widths = ends[:-1, None], (ends[1:] - ends[:-1])[:, None]
        value, hazard = terms((starts + widths * _POINTS).ravel())
        sampled = np.array([value, np.log(hazard)]).reshape(2, len(starts), -1)
        values, log_hazards = sampled @ _TO_FINE
        hazards = np.exp(log_hazards)
        exposures = (hazards[:, 1:] + hazards[:, :-1]) * widths / (2 * STEPS)
        last = 0.0 if last_bid is None else last_bid - value[-1]
        markups = _markups((values[:, 1:] - values[:, :-1]).ravel(), exposures.ravel(), last)
        by_panel = np.column_stack([markups[:-1].reshape(-1, STEPS), markups[STEPS::STEPS]])
        # The last terms of a series show its error. One in the hazard counts by the mark-up.
        tails = np.abs(sampled @ _TO_SERIES[:, -2:]).sum(axis=2)
        chords = _chord_errors(np.array([values, values + by_panel, log_hazards]))
        errors = np.maximum(
            tails[0] + chords[:2].max(axis=0), (tails[1] + chords[2]) * by_panel.max(axis=1)
        )
        rough = (errors > tolerance) & (widths[:, 0] > 1e-8 * ends[1:])
        if not rough.any() or len(starts) > MOST_PANELS:
            seconds = np.append(values[:, :-1], value[-1])
            signals = np.append(starts + widths * _FINE[:-1], high)
            return Curve(signals, {"first": seconds + markups, "second": seconds})
        ends = np.sort(np.append(ends, (starts + widths / 2)[rough]))


def _markups(rises: Floats, exposures: Floats, last: float) -> Floats:
    """b - value, from each step's rise in value and its integrated hazard.

    A step is exact, however stiff, if the value is quadratic in the integrated hazard.
    """
    lost, slopes = -np.expm1(-exposures), rises / exposures
    gains = slopes * lost + _bends(slopes, exposures) * (lost - exposures * (1 - lost / 2))
    # Each mark-up is the later gains, faded by the hazard on the way: one running sum, in logs.
    fading = np.append(0, np.cumsum(np.minimum(exposures, 50)))
    logs = np.log(np.maximum(np.append(gains, last), 1e-300)) - fading
    markups: Floats = np.exp(np.logaddexp.accumulate(logs[::-1])[::-1] + fading)
    return markups


def _bends(slopes: Floats, widths: Floats) -> Floats:
    """Second derivatives: the gentler of each step's two, so that rounding is never amplified."""
    bends = 2 * (slopes[1:] - slopes[:-1]) / (widths[1:] + widths[:-1])
    before, after = np.append(bends[1], bends), np.append(bends, bends[-2])
    return np.maximum(np.minimum(before, after), np.minimum(0, np.maximum(before, after)))


def _chord_errors(y: Floats) -> Floats:
    errors: Floats = np.abs(y[..., 2:] + y[..., :-2] - 2 * y[..., 1:-1]).max(axis=-1) / 8
    return errors
