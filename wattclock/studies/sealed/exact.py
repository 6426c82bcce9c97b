"""What an auction comes to on average, by quadrature over its two lowest signals."""

from typing import NamedTuple

import numpy as np

from bidder.strategies.bayes.curve import Curve
from bidder.strategies.bayes.equilibrium import Equilibrium
from bidder.strategies.bayes.market import Floats, unit_rule
from protocol.sealed import Payment

PANELS = 64
LEAST_CHANCE = 1e-9  # of a sale, for its mean price to have any digits


class Means(NamedTuple):
    no_bid: float  # the chance
    price_given_sale: float | None
    profit_given_sale: float | None  # the winner's, per MWh
    price: float  # with the cost of no bid


def _panel_ends(game: Equilibrium) -> Floats:
    """Crowded at the edges of the noise, where densities bend. Payments jump at the cut-off."""
    market, (low, high) = game.market, game.market.signal_span
    edges = np.outer([1 - market.noise, 1 + market.noise], np.linspace(*market.spot_span, PANELS))
    ends = np.concatenate([np.geomspace(low, high, PANELS), edges.ravel(), [game.cutoff]])
    return np.unique(ends.clip(low, high))


class Quadrature:
    def __init__(self, game: Equilibrium, curve: Curve) -> None:
        self._game, self._curve = game, curve
        ends = _panel_ends(game)
        points, weights = unit_rule(8)
        self._signals = (ends[:-1, None] + np.outer(np.diff(ends), points)).ravel()
        widths = np.outer(np.diff(ends), weights).ravel()
        beliefs = game.market.beliefs(self._signals)
        whole = widths @ beliefs.lowest_density
        self._lowest = widths * beliefs.lowest_density / whole
        self._second = widths * beliefs.second_density / whole
        self._spots = beliefs.value_if_lowest
        self._bids = self._signals <= game.cutoff

    def means(self, payment: Payment, no_bid_cost: float) -> Means:
        bidding, prices = self._bids, self._curve.at(self._signals, payment)
        lowest, no_bid = self._lowest * bidding, float(self._lowest[~bidding].sum())
        sale = float(lowest.sum())
        if payment == "first":
            paid = float(lowest @ prices)
        else:
            second = self._second * bidding
            # That there is one bid alone. Taken from the tails, it is 0 where they are.
            lone = self._second[~bidding].sum() - no_bid
            paid = float(second @ prices + lone * (self._game.reserve or 0))
        price = paid + no_bid * no_bid_cost
        if sale < LEAST_CHANCE:
            return Means(no_bid, None, None, price)
        return Means(no_bid, paid / sale, (paid - float(lowest @ self._spots)) / sale, price)

    def chance_below(self, prices: Floats) -> Floats:
        """That the lowest first-price bid is under each of these, with no reserve."""
        return np.interp(prices, *self._distribution())

    def quantiles(self, chances: Floats) -> Floats:
        prices, below = self._distribution()
        return np.interp(chances, below, prices)

    def _distribution(self) -> tuple[Floats, Floats]:
        return self._curve.at(self._signals, "first"), np.cumsum(self._lowest) - self._lowest / 2
