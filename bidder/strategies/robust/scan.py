"""The exact best bid, for costs of at least 0 and no bid cost.

A best bid either leaves the price to the rivals, and offers a whole quantity at 0; or it sets a
whole price with one unit, and sells what the rivals cannot be made to offer at that price.
"""

import heapq
import math
from collections.abc import Callable

from bidder.strategies.robust.problem import Bid, OwnStep, Patience, Problem, Solution
from bidder.strategies.robust.reach import NOISE, Reach
from scenarios.steps.amounts import cost_of


class Scan:
    def __init__(self, problem: Problem, patience: Patience, rough: bool = False) -> None:
        """A `rough` one finds a bid that is sure of its profit, but may not be the best."""
        self._problem = problem
        self._reach = Reach(problem, patience, rough)
        self.best = Solution(problem.nothing, 0.0)  # so far; it is guaranteed even if `run` fails

    def run(self) -> Solution:
        """Raises `TooLarge`."""
        problem = self._problem
        if problem.demand:
            self._search(
                min(problem.capacity, math.ceil(problem.demand) - 1),
                self._take_the_price,
                self._most_profit,
            )
            self._search(
                min(max(u.max_price for u in problem.units), math.floor(problem.highest_price)),
                self._set_the_price,
                lambda sold, first, last: self._most_profit(last, 0, sold),
            )
        return self.best

    def _search(
        self,
        last: int,
        attempt: Callable[[int], float],
        bound: Callable[[float, int, int], float],
    ) -> None:
        """Attempts 1 to `last`, but for the stretches that cannot beat the best bid so far.

        What `attempt` returns never rises, so it bounds the profit of the stretch that follows.
        """
        stretches = [(-math.inf, 1, last, math.inf)] if last > 0 else []
        while stretches and -stretches[0][0] > self.best.profit + NOISE:
            _, first, last, level = heapq.heappop(stretches)
            middle = first if level == math.inf else (first + last) // 2
            for low, high, before in (
                (first, middle - 1, level),
                (middle + 1, last, attempt(middle)),
            ):
                if low <= high:
                    heapq.heappush(stretches, (-bound(before, low, high), low, high, before))

    def _take_the_price(self, total: int) -> float:
        price = self._reach.lowest_price(self._problem.demand - total)
        bid = self._problem.at_zero(total)
        self._consider(bid, price * total - self._problem.running_cost(bid))
        return price

    def _set_the_price(self, price: int) -> float:
        problem = self._problem
        sold = problem.demand - self._reach.most_supply(price)
        whole = math.ceil(sold - self._reach.noise)
        for number, unit in enumerate(problem.units):
            # The others stay strictly below what is sold, or a rival could set a lower price.
            least = max(whole - unit.max_quantity, 0)
            most = min(whole - 1, problem.capacity - unit.max_quantity)
            if least <= most and unit.cost <= price <= unit.max_price:
                others = min(max(self._cheaper_than(unit.cost), least), most)
                bid = problem.at_zero(others, without=number)
                profit = price * sold - problem.running_cost(bid) - unit.cost * (sold - others)
                marginal = OwnStep(price, whole - others)
                self._consider((*bid[:number], marginal, *bid[number + 1 :]), profit)
        return sold

    def _most_profit(self, price: float, least: float, most: float) -> float:
        """From selling between `least` and `most` at this price."""
        sold = max(min(self._cheaper_than(price), most), least)
        return price * sold - cost_of(((u.cost, u.max_quantity) for u in self._problem.units), sold)

    def _cheaper_than(self, price: float) -> int:
        return sum(unit.max_quantity for unit in self._problem.units if unit.cost < price)

    def _consider(self, bid: Bid, profit: float) -> None:
        if profit > self.best.profit + NOISE:
            self.best = Solution(bid, profit)
