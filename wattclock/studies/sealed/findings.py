"""Every design of a plan, worked out exactly and by Monte Carlo."""

import itertools
from dataclasses import dataclass, replace
from typing import NamedTuple, get_args

import numpy as np

from bidder.strategies.bayes.curve import Curve
from bidder.strategies.bayes.equilibrium import Equilibrium, Model
from bidder.strategies.bayes.market import Floats, Market
from protocol.sealed import Payment
from wattclock.studies.sealed.exact import Means, Quadrature
from wattclock.studies.sealed.plan import Plan
from wattclock.studies.sealed.trials import Sample, batches

MODELS: tuple[Model, ...] = get_args(Model)
PAYMENTS: tuple[Payment, ...] = get_args(Payment)
TOLERANCE = 1e-5  # finer than a bid needs: a break-even cost divides it by a small chance
BINS = 30
CURVE_POINTS = 120


class Design(NamedTuple):
    model: Model
    bidders: int
    reserve: float | None
    payment: Payment


@dataclass(frozen=True)
class Finding:
    game: Equilibrium
    curve: Curve
    quadrature: Quadrature
    exact: Means
    sample: Sample


class Findings:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.by_design: dict[Design, Finding] = {}
        for model, bidders, reserve in itertools.product(MODELS, plan.bidders, plan.reserves):
            game = Equilibrium(self._market(bidders), model, reserve)
            curve = game.curve(game.market.signal_span[0], TOLERANCE)
            quadrature = Quadrature(game, curve)
            for payment in PAYMENTS:
                self.by_design[Design(model, bidders, reserve, payment)] = Finding(
                    game,
                    curve,
                    quadrature,
                    quadrature.means(payment, plan.no_bid_cost),
                    Sample(game, curve, payment, plan.no_bid_cost),
                )
        tails = [self.of(n).quadrature.quantiles(np.array([0.001, 0.999])) for n in plan.bidders]
        self.bin_edges = np.linspace(
            np.min(tails), max(np.max(tails), np.min(tails) + 0.1), BINS + 1
        )
        self.sampled_shares = {bidders: self._play(bidders) for bidders in plan.bidders}

    def of(
        self,
        bidders: int,
        reserve: float | None = None,
        payment: Payment = "first",
        model: Model | None = None,
    ) -> Finding:
        return self.by_design[Design(model or self.plan.model, bidders, reserve, payment)]

    def exact_shares(self, bidders: int) -> Floats:
        """Of the first prices with no reserve, by bin."""
        return np.diff(self.of(bidders).quadrature.chance_below(self.bin_edges))

    def bid_curve(self, finding: Finding) -> tuple[Floats, Floats]:
        """The signals that bid, over the likely range and up to the cut-off, and their Va."""
        market = self.plan.market
        low = max(market.mean - 1.5 * market.sd, market.mean / 100) * (1 - market.noise)
        high = (market.mean + 3.5 * market.sd) * (1 + market.noise)
        signals, cutoff = np.linspace(low, high, CURVE_POINTS), finding.game.cutoff
        if cutoff < high:
            signals = np.append(signals[signals < cutoff], [cutoff] if cutoff > low else [])
        return signals, market.beliefs(signals).value

    def _market(self, bidders: int) -> Market:
        return replace(self.plan.market, bidders=bidders)

    def _play(self, bidders: int) -> Floats:
        """Every design meets the same auctions, so that their differences are not noise."""
        plan, counts, binned = self.plan, np.zeros(BINS), self.of(bidders).sample
        samples = [f.sample for design, f in self.by_design.items() if design.bidders == bidders]
        for batch in batches(self._market(bidders), plan.trials, plan.seed):
            for sample in samples:
                prices = sample.play(batch)
                if sample is binned:
                    counts += np.histogram(prices, self.bin_edges)[0]
        return counts / plan.trials
