"""The worst that can happen to one bid: the auction's KKT system, as a MILP."""

import enum
import itertools
from typing import NamedTuple

from bidder.strategies.robust.milp import Milp
from bidder.strategies.robust.problem import Bid, Patience, Problem
from scenarios.steps.amounts import Steps

Linear = tuple[float, list[tuple[float, int]]]  # a constant, and terms


class State(enum.Enum):
    SOLD_OUT = enum.auto()
    MARGINAL = enum.auto()
    REJECTED = enum.auto()


class Pattern(NamedTuple):
    """The MILP's binaries. With them fixed, the worst case is a linear programme."""

    units: tuple[State, ...]
    rivals: tuple[State, ...]


class WorstCase(NamedTuple):
    profit: float  # net of the bid's cost
    price: float
    pattern: Pattern
    rivals: Steps  # their offers


class _Seller(NamedTuple):
    sold: int
    sold_out: int
    rejected: int

    def state(self, values: list[float]) -> State:
        if values[self.sold_out] > 0.5:
            return State.SOLD_OUT
        return State.REJECTED if values[self.rejected] > 0.5 else State.MARGINAL


def worst_case(problem: Problem, bid: Bid, patience: Patience) -> WorstCase:
    """The price is free among the auction's duals, and so is the split of ties."""
    kkt, units, rivals, shares = _Kkt(*_price_range(problem, bid)), [], [], list[int]()
    milp, offers = kkt.milp, []
    for unit, step in zip(problem.units, bid, strict=True):
        # Price x sold is bilinear, but equals the step's price x sold + its rent x its quantity.
        costs = step.price - unit.cost, step.quantity
        units.append(kkt.seller((step.price, []), (step.quantity, []), costs))

    def deviation(up: float, down: float) -> list[tuple[float, int]]:
        terms = [(limit, milp.variable(0, 1)) for limit in (up, -down) if limit]
        shares.extend(share for _, share in terms)
        return terms

    for rival in problem.rivals:
        price = rival.price, deviation(rival.price_up, rival.price_down)
        quantity = rival.quantity, deviation(rival.quantity_up, rival.quantity_down)
        rivals.append(kkt.seller(price, quantity))
        offers.append((price, quantity))
    milp.row(((1, share) for share in shares), high=problem.gamma)
    milp.row(((1, seller.sold) for seller in (*units, *rivals)), problem.demand, problem.demand)
    values, profit = milp.solve(patience)
    pattern = Pattern(*(tuple(seller.state(values) for seller in side) for side in (units, rivals)))
    steps = [(_value(price, values), _value(quantity, values)) for price, quantity in offers]
    return WorstCase(profit - problem.bid_cost(bid), values[kkt.price], pattern, steps)


def _price_range(problem: Problem, bid: Bid) -> tuple[float, float]:
    """The prices if every deviation went one way, budget or no. They keep the big Ms small."""

    def price(offers: Steps, demand: float, otherwise: float) -> float:
        ordered = sorted([*bid, *offers])
        totals = itertools.accumulate(quantity for _, quantity in ordered)
        covering = (step[0] for step, total in zip(ordered, totals, strict=True) if total >= demand)
        return min(next(covering, otherwise), problem.highest_price)

    rivals, slack = problem.rivals, 1e-6 * max(problem.demand, 1)
    eager = [(r.price - r.price_down, r.quantity + r.quantity_up) for r in rivals]
    shy = [(r.price + r.price_up, r.quantity - r.quantity_down) for r in rivals]
    return (
        price(eager, problem.demand - slack, problem.lowest_price),
        price(shy, problem.demand + slack, problem.highest_price),
    )


class _Kkt:
    def __init__(self, lowest: float, highest: float) -> None:
        self.milp = Milp()
        self._lowest, self._highest = lowest, highest
        self.price = self.milp.variable(lowest, highest)

    def seller(
        self, price: Linear, quantity: Linear, costs: tuple[float, float] = (0.0, 0.0)
    ) -> _Seller:
        """Every big M is the most that the offer's limits allow. `costs`: of sales and of rent."""
        milp, (cheapest, dearest), (_, most) = self.milp, _range(price), _range(quantity)
        most_rent, most_loss = max(self._highest - cheapest, 0), max(dearest - self._lowest, 0)
        sold, rent = milp.variable(0, most, costs[0]), milp.variable(0, most_rent, costs[1])
        loss = milp.variable(0, most_loss)
        sold_out, rejected = milp.variable(0, 1, whole=True), milp.variable(0, 1, whole=True)
        unsold = [*quantity[1], (-1, sold)]
        milp.row(unsold, low=-quantity[0])
        milp.row([*price[1], (-1, self.price), (1, rent), (-1, loss)], -price[0], -price[0])
        milp.row([(1, rent), (-most_rent, sold_out)], high=0)
        milp.row([*unsold, (most, sold_out)], high=most - quantity[0])
        milp.row([(1, loss), (-most_loss, rejected)], high=0)
        milp.row([(1, sold), (most, rejected)], high=most)
        milp.row([(1, sold_out), (1, rejected)], high=1)
        return _Seller(sold, sold_out, rejected)


def _value(amount: Linear, values: list[float]) -> float:
    return amount[0] + sum(factor * values[variable] for factor, variable in amount[1])


def _range(amount: Linear) -> tuple[float, float]:
    constant, terms = amount
    limits = [0.0, *(limit for limit, _ in terms)]
    return constant + min(limits), constant + max(limits)
