"""What a generator's model says beyond one offer: its revenue's risk, and its offer's moods."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bidder.strategies.wsc.fast import FastSolver
from bidder.strategies.wsc.measures import conditional_value, quantile
from bidder.strategies.wsc.model import Model
from bidder.strategies.wsc.portfolio import HOURS_A_YEAR
from bidder.strategies.wsc.settings import CvarSettings
from bidder.strategies.wsc.strategy import Wsc
from scenarios.tables import Floats

AVERSIONS = (0, 0.25, 0.5, 1, 2, 4)
CVAR_WEIGHTS = (0, 0.2, 0.4, 0.6, 0.8, 1)
FAN_SHARES = (0.05, 0.25, 0.5, 0.75, 0.95)


@dataclass(frozen=True)
class Risk:
    """Each has a figure for every year, and last one for the sum of all years."""

    mean: Floats
    var: Floats
    cvar: Floats
    fan: Floats  # FAN_SHARES x years
    chance_of_missing: Floats | None


class Analysis:
    """It always uses the fast solver, since it asks for hundreds of offers."""

    def __init__(self, bidder: Wsc, eligibility: int) -> None:
        self._bidder = bidder
        self._eligibility = eligibility
        self.model = bidder.model
        years, starts = np.unique(bidder.portfolio.months // 12, return_index=True)
        self.years: list[int] = years.tolist()
        self._yearly = replace(self.model, period_starts=starts)
        self.year_shares: Floats = np.add.reduceat(self.model.hours, starts) / HOURS_A_YEAR

    @property
    def neutral(self) -> Model:
        return replace(
            self.model, thresholds=self.model.thresholds[:, :0], slopes=np.ones(1), cvar=None
        )

    def risk(self, prices: Floats, lots: Floats, level: float, target: float | None) -> Risk:
        revenue, chances = self._yearly.revenue(prices, lots), self.model.probabilities
        revenue = np.vstack([revenue, revenue.sum(axis=0)])
        shares = np.append(self.year_shares, self.year_shares.sum())
        return Risk(
            revenue @ chances,
            quantile(revenue, chances, 1 - level),
            conditional_value(revenue, chances, 1 - level),
            np.array([quantile(revenue, chances, share) for share in FAN_SHARES]),
            None if target is None else (revenue < target * shares[:, None]) @ chances,
        )

    def offers(self, model: Model, prices: Sequence[Floats], barred: Sequence[int]) -> Floats:
        """From full eligibility, with the `barred` products not on sale."""
        solver, none = FastSolver(model), np.zeros(model.delivers.shape[1])
        limits_at = self._bidder.limits_at
        return np.array(
            [solver.offer(row, none, self._eligibility, limits_at(row, barred)) for row in prices]
        )

    @property
    def aversion_name(self) -> str:
        return (
            "Aversion, as a multiple of the seat's" if self.model.drops.any() else "Weight of CVaR"
        )

    def aversions(self) -> Iterator[tuple[float, Model]]:
        """A utility's bends are scaled. Any other seat is given more and more weight on CVaR."""
        model, bidder = self.model, self._bidder
        if model.drops.any():
            for times in AVERSIONS:
                slopes = model.slopes[-1] + times * (model.slopes - model.slopes[-1])
                yield times, replace(model, slopes=slopes) if times else self.neutral
            return
        cvar = bidder.settings.cvar or CvarSettings(period="year", weight=0)
        for weight in sorted({*CVAR_WEIGHTS, cvar.weight}):
            yield (
                weight,
                bidder.portfolio.model(bidder.products, cvar.model_copy(update={"weight": weight})),
            )

    def resamples(self, count: int, seed: int) -> Iterator[Model]:
        """As many scenarios, drawn from the seat's own with replacement."""
        model, draw = self.model, np.random.default_rng(seed)
        scenarios = len(model.probabilities)
        for counts in draw.multinomial(scenarios, model.probabilities, count):
            yield replace(model, weights=np.outer(model.weights.sum(axis=1), counts / scenarios))
