"""One robust bidder's problem, worked through for several budgets of uncertainty."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from auctioneer.formats import merit_order
from bidder.strategies.robust.ccg import TOLERANCE
from bidder.strategies.robust.milp import Unsolved
from bidder.strategies.robust.planner import best_bid, by_ccg
from bidder.strategies.robust.problem import Bid, OutOfTime, Patience, Problem, Solution
from bidder.strategies.robust.reach import Reach, TooLarge
from bidder.strategies.robust.worst_case import worst_case
from protocol.day_ahead import PriceRule
from scenarios.steps.amounts import Steps

DRAWS = 2000
DRAW_SEED = 1
CURVE_POINTS = 200

Floats = NDArray[np.floating[Any]]


@dataclass(frozen=True)
class Budget:
    gamma: float
    best: Solution
    curve: dict[int, float]  # the worst profit, by the quantity that is offered at a price of 0
    revenues: Floats  # net of costs, in each draw of the rivals' offers
    worst: float | None  # that any such draw could bring; None if the solver did not find it

    @property
    def kept(self) -> float:
        """The share of the draws in which it earns what it promised."""
        return float(np.mean(self.revenues >= self.best.profit - TOLERANCE))


@dataclass(frozen=True)
class Robustness:
    problem: Problem
    budgets: list[Budget]
    uncovered: list[float]  # the gammas under which the rivals might not cover the demand
    ccg: Solution  # at the problem's own gamma, and with no hint

    @property
    def own(self) -> Budget:
        return next(budget for budget in self.budgets if budget.gamma == self.problem.gamma)


def drawn_within(problem: Problem) -> float:
    """The seat's own gamma, unless that would leave little or nothing to draw."""
    return max(problem.gamma, 1.0)


def analyse(problem: Problem, gammas: list[float], rule: PriceRule, seconds: float) -> Robustness:
    """`seconds` are for each of four parts: best bids, their worst cases, curves, and CCG."""
    problems = [replace(problem, gamma=gamma) for gamma in sorted({*gammas, problem.gamma})]
    covered = [one for one in problems if one.is_covered()]
    budgets, each = [], seconds / len(covered)
    drawn = replace(problem, gamma=drawn_within(problem))
    for one in covered:
        best = best_bid(one, Patience(each))
        curve = profit_curve(one, sum(step.quantity for step in best.bid), Patience(each))
        earned = revenues(one, best.bid, rule, drawn.gamma)
        worst = _worst(drawn, best.bid, Patience(each))
        budgets.append(Budget(one.gamma, best, curve, earned, worst))
    uncovered = [one.gamma for one in problems if one not in covered]
    return Robustness(problem, budgets, uncovered, by_ccg(problem, Patience(seconds)))


def _worst(problem: Problem, bid: Bid, patience: Patience) -> float | None:
    """Random draws seldom come near it, and so understate what robustness buys."""
    with contextlib.suppress(OutOfTime, Unsolved):
        return worst_case(problem, bid, patience).profit if problem.is_covered() else None
    return None


def most_offered(problem: Problem) -> int:
    return min(problem.capacity, math.ceil(problem.demand))


def profit_curve(problem: Problem, through: int, patience: Patience) -> dict[int, float]:
    """As far as there is time for."""
    totals = {
        *np.linspace(0, most_offered(problem), CURVE_POINTS + 1).round().astype(int).tolist(),
        through,
    }
    curve = {0: 0.0}
    with contextlib.suppress(OutOfTime, Unsolved):
        for total in sorted(totals):
            bid, price = problem.at_zero(total), 0.0
            with contextlib.suppress(TooLarge):
                price = Reach(problem, patience).lowest_price(problem.demand - total)
            if price:  # all of it sells
                curve[total] = price * total - problem.running_cost(bid) - problem.bid_cost(bid)
            else:
                curve[total] = worst_case(problem, bid, patience).profit
    return curve


def scenarios(problem: Problem, gamma: float) -> Iterator[Steps]:
    """Deviations come in a random order, and each takes a random share until the budget is gone."""
    nominal = np.array([(rival.price, rival.quantity) for rival in problem.rivals]).ravel()
    limits = np.array(
        [((r.price_up, r.quantity_up), (-r.price_down, -r.quantity_down)) for r in problem.rivals]
    )
    up, down = limits[:, 0].ravel(), limits[:, 1].ravel()
    doubtful, draws = np.flatnonzero(up - down), np.random.default_rng(DRAW_SEED)
    for _ in range(DRAWS):
        order, offers = draws.permutation(doubtful), nominal.copy()
        shares = np.diff(np.minimum(draws.random(len(order)).cumsum(), gamma), prepend=0)
        rises = np.where(up[order] * down[order], draws.random(len(order)) < 0.5, up[order] > 0)
        offers[order] += shares * np.where(rises, up[order], down[order])
        yield offers.reshape(-1, 2).tolist()


def revenues(problem: Problem, bid: Bid, rule: PriceRule, gamma: float) -> Floats:
    """In the auction itself, against rivals that are drawn within `gamma`."""
    demand = merit_order.fixed_demand(problem.demand)
    earned = np.full(DRAWS, -problem.bid_cost(bid))
    for draw, offers in enumerate(scenarios(problem, gamma)):
        clearing = merit_order.clear([*bid, *offers], demand)
        if (price := clearing.price(rule == "first-rejected")) is not None:
            earned[draw] += sum(
                (price - unit.cost) * float(clearing.accepted([step]))
                for unit, step in zip(problem.units, bid, strict=True)
            )
    return earned
