"""The paper's Monte Carlo (Figs. 6 and 7), in batches, so that memory does not grow with it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bidder.strategies.bayes.curve import Curve
from bidder.strategies.bayes.equilibrium import Equilibrium
from bidder.strategies.bayes.market import Floats, Market
from protocol.sealed import Payment
from wattclock.studies.sealed.exact import Means

BATCH = 1 << 15


class Batch(NamedTuple):
    """Auctions: each one's spot price, and the two signals that decide it."""

    spots: Floats
    lowest: Floats
    second: Floats


def batches(market: Market, trials: int, seed: int) -> Iterator[Batch]:
    """Small at first, so that the running mean can be followed from the start."""
    random, done = np.random.default_rng(seed), 0
    while size := min(max(10, done // 2), BATCH, trials - done):
        yield _draw(market, size, random)
        done += size


def _draw(market: Market, size: int, random: np.random.Generator) -> Batch:
    spots = random.normal(market.mean, market.sd, size)
    while (negative := spots <= 0).any():
        spots[negative] = random.normal(market.mean, market.sd, int(negative.sum()))
    # The least of n uniforms, then the least of the others: the rest need never be drawn.
    above_lowest = random.random(size) ** (1 / market.bidders)
    above_second = above_lowest * random.random(size) ** (1 / (market.bidders - 1))
    lowest, second = (
        spots * (1 + market.noise * (1 - 2 * above)) for above in (above_lowest, above_second)
    )
    order = np.argsort(lowest)  # curves are then read in order, which is several times faster
    return Batch(spots[order], lowest[order], second[order])


class Average:
    def __init__(self) -> None:
        self.count = 0
        self._mean = self._squares = 0.0

    def add(self, values: Floats) -> None:
        if size := len(values):
            mean = float(values.mean())
            gaps, shift = values - mean, mean - self._mean
            self.count += size
            self._mean += shift * size / self.count
            self._squares += float(np.einsum("i,i", gaps, gaps))
            self._squares += shift**2 * size * (self.count - size) / self.count

    @property
    def mean(self) -> float | None:
        return self._mean if self.count else None

    @property
    def error(self) -> float | None:
        """The standard error of the mean."""
        return math.sqrt(self._squares / (self.count - 1) / self.count) if self.count > 1 else None


class Sample:
    """One design's auctions so far."""

    def __init__(self, game: Equilibrium, curve: Curve, payment: Payment, no_bid_cost: float):
        self._game, self._curve, self._no_bid_cost = game, curve, no_bid_cost
        self._payment: Payment = payment
        self._price, self._sale_price, self._profit = Average(), Average(), Average()
        self.course: list[tuple[int, float]] = []  # the mean price, by the number of auctions

    def play(self, batch: Batch) -> Floats:
        """Returns the prices of the auctions that had a bid."""
        cutoff = self._game.cutoff
        sales = int(np.searchsorted(batch.lowest, cutoff, side="right"))
        deciding = (batch.lowest if self._payment == "first" else batch.second)[:sales]
        prices = self._curve.at(deciding, self._payment)
        prices[deciding > cutoff] = self._game.reserve or 0  # a lone bidder's second price
        self._sale_price.add(prices)
        self._profit.add(prices - batch.spots[:sales])
        self._price.add(prices)
        self._price.add(np.full(len(batch.spots) - sales, self._no_bid_cost))
        self.course.append((self._price.count, self._price.mean or 0.0))
        return prices

    @property
    def means(self) -> Means:
        no_bid = 1 - self._sale_price.count / self._price.count
        return Means(no_bid, self._sale_price.mean, self._profit.mean, self._price.mean or 0.0)

    @property
    def errors(self) -> Means:
        no_bid = self.means.no_bid
        spread = math.sqrt(no_bid * (1 - no_bid) / self._price.count)
        return Means(spread, self._sale_price.error, self._profit.error, self._price.error or 0.0)
