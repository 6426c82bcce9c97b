"""One product's bidding problem, an answer to it, and the time that a search may take."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from bidder.strategies.robust.settings import Rival, Unit
from scenarios.steps.amounts import Steps, cheapest_first


class OwnStep(NamedTuple):
    price: int
    quantity: int


Bid = tuple[OwnStep, ...]  # a step for each unit


@dataclass(frozen=True)
class Problem:
    units: Sequence[Unit]
    rivals: Sequence[Rival]
    gamma: float
    demand: float

    @property
    def nothing(self) -> Bid:
        return (OwnStep(0, 0),) * len(self.units)

    @property
    def capacity(self) -> int:
        return sum(unit.max_quantity for unit in self.units)

    @property
    def lowest_price(self) -> float:
        return min([0.0, *(rival.price - rival.price_down for rival in self.rivals)])

    @property
    def highest_price(self) -> float:
        """Rivals cover the demand, so no dearer step ever sells."""
        return max([0.0, *(rival.price + rival.price_up for rival in self.rivals)])

    def least_supply(self) -> Fraction:
        """Of the rivals, when the whole budget goes on withholding."""
        supply = sum((Fraction(repr(rival.quantity)) for rival in self.rivals), Fraction())
        budget = Fraction(repr(self.gamma))
        for fall in sorted((rival.quantity_down for rival in self.rivals), reverse=True):
            spent = min(budget, Fraction(1))
            supply, budget = supply - Fraction(repr(fall)) * spent, budget - spent
        return supply

    def is_covered(self) -> bool:
        return self.least_supply() >= Fraction(repr(self.demand))

    def most_profit_against(self, offers: Steps) -> float:
        """No bid earns more: at any price, the rivals who are cheaper have sold all they offer."""
        costs = [(unit.cost + unit.bid_cost, unit.max_quantity) for unit in self.units]
        most, left = 0.0, self.demand
        for price, quantity in sorted(offers):
            if left > 0:
                sold = cheapest_first(costs, left)
                most = max(most, sum(max(price - cost, 0) * size for cost, size in sold))
            left -= quantity
        return most

    def bid_cost(self, bid: Bid) -> float:
        return sum(u.bid_cost * step.quantity for u, step in zip(self.units, bid, strict=True))

    def at_zero(self, total: int, without: int | None = None) -> Bid:
        """So much at a price of 0, from the cheapest units."""
        steps = list(self.nothing)
        for number, unit in sorted(enumerate(self.units), key=lambda pair: pair[1].cost):
            if number != without:
                steps[number] = OwnStep(0, min(total, unit.max_quantity))
                total -= steps[number].quantity
        return tuple(steps)

    def running_cost(self, bid: Bid) -> float:
        """If all of it sells."""
        return sum(u.cost * step.quantity for u, step in zip(self.units, bid, strict=True))


class Iteration(NamedTuple):
    dual_bound: float
    lower: float
    upper: float


Ending = Literal["exact", "converged", "out of time", "unsettled"]


@dataclass(frozen=True)
class Solution:
    bid: Bid
    profit: float  # guaranteed, net of the bid's cost
    ending: Ending = "exact"
    gap: float = 0.0  # by which a better bid might beat it
    iterations: list[Iteration] = field(default_factory=list)


class OutOfTime(Exception):
    pass


class Patience:
    def __init__(self, seconds: float = math.inf, abandoned: Callable[[], bool] = bool) -> None:
        self._deadline = time.monotonic() + seconds
        self.abandoned = abandoned

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.abandoned() else max(self._deadline - time.monotonic(), 0.0)

    def share(self, parts: int) -> "Patience":
        return Patience(self.seconds_left / parts, self.abandoned)
