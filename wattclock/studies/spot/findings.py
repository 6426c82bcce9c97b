"""The figures that a study draws from its markets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from auctioneer.formats.spot.settings import SpotCase
from bidder.strategies.wsc.measures import conditional_value, quantile
from wattclock.sweeps.run import Run


class Period(NamedTuple):
    name: str
    price: float  # the mean over its hours
    shares: dict[str, float]


class Risk(NamedTuple):
    bidder: str
    scenarios: int
    mean: float
    sd: float
    least: float
    median: float
    most: float
    profit_at_risk: float  # the profit that only the worst scenarios, 1 - level of all, do not beat
    value_at_risk: float  # how far that is below the mean
    cvar: float  # the mean profit of those scenarios


@dataclass(frozen=True)
class Findings:
    case: SpotCase
    conducts: dict[str, Run]
    drawn: list[dict[str, float]]
    runs: list[Run]  # one for each of `drawn`
    level: float

    @property
    def seats(self) -> list[str]:
        return [seat.name for seat in self.case.seats]

    def periods(self, run: Run) -> Iterator[Period]:
        """A product with no period is its own."""
        sold = {(award["bidder"], award["product"]): award["quantity"] for award in run.awards}
        groups = defaultdict(list)
        for product in self.case.products:
            groups[product.period or product.name].append(product)
        for name, products in groups.items():
            prices = [run.figures[f"price_{p.name}"] or 0.0 for p in products]
            mwh = {s: sum(p.hours * sold.get((s, p.name), 0) for p in products) for s in self.seats}
            total = sum(mwh.values()) or np.inf
            price = float(np.average(prices, weights=[p.hours for p in products]))
            yield Period(name, round(price, 4), {s: round(mwh[s] / total, 6) for s in mwh})

    def profits(self) -> dict[str, list[float]]:
        """Of the seats whose costs are known."""
        found = {
            seat: [run.figures.get(f"profit_{seat}") for run in self.runs] for seat in self.seats
        }
        known = {seat: [p for p in own if p is not None] for seat, own in found.items()}
        return {seat: own for seat, own in known.items() if own}

    def risks(self) -> list[Risk]:
        return [risk_of(seat, profits, self.level) for seat, profits in self.profits().items()]


def risk_of(seat: str, profits: Sequence[float], level: float) -> Risk:
    values, chances = np.array(profits), np.full(len(profits), 1 / len(profits))
    mean, at_risk = values.mean(), quantile(values, chances, 1 - level)
    spread = values.std(ddof=1 if len(values) > 1 else 0), values.min(), np.median(values)
    tail = at_risk, mean - at_risk, conditional_value(values, chances, 1 - level)
    figures = (round(float(figure), 2) for figure in (mean, *spread, values.max(), *tail))
    return Risk(seat, len(values), *figures)
