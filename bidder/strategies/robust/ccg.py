"""Column-and-constraint generation: the master proposes a bid, and the worst case answers it.

The master's bound holds only if its bound on the duals is large enough, which cannot be known
beforehand. So that rises tenfold until two converged profits agree. That is a heuristic: the
returned bid's profit is certain, but not that it is the best.
"""

import math

from bidder.strategies.robust.master import Master
from bidder.strategies.robust.milp import Unsolved
from bidder.strategies.robust.problem import (
    Bid,
    Ending,
    Iteration,
    OutOfTime,
    Patience,
    Problem,
    Solution,
)
from bidder.strategies.robust.worst_case import Pattern, worst_case

TOLERANCE = 1e-4  # of a profit
MOST_DUAL_BOUNDS = 5


class Ccg:
    def __init__(self, problem: Problem, patience: Patience) -> None:
        self._problem, self._patience = problem, patience
        self._bid, self._lower = problem.nothing, 0.0
        # Far tighter than the master's bound until that has every pattern, and always valid.
        self._ceiling = problem.most_profit_against([(r.price, r.quantity) for r in problem.rivals])
        self._upper = math.inf
        self._patterns: list[Pattern] = []  # they are valid under any dual bound
        self._iterations: list[Iteration] = []

    def run(self, hint: Solution | None = None) -> Solution:
        """A `hint` is a bid to start from, with a profit that it is known to guarantee."""
        ending: Ending
        try:
            if hint:
                if hint.profit > self._lower:
                    self._bid, self._lower = hint.bid, hint.profit
                self._patterns.append(self._try(hint.bid))
            ending = "converged" if self._settle() else "unsettled"
        except OutOfTime:
            ending = "out of time"
        except Unsolved:
            ending = "unsettled"
        gap = min(self._upper, self._ceiling) - self._lower
        gap = 0.0 if ending == "converged" else max(gap, 0.0)
        return Solution(self._bid, self._lower, ending, gap, self._iterations)

    def _settle(self) -> bool:
        problem, earlier = self._problem, None
        first = max(problem.highest_price - problem.lowest_price, 1) * max(problem.capacity, 1)
        for power in range(MOST_DUAL_BOUNDS):
            value = self._lower if self._converges(first * 10.0**power) else None
            if value is not None and earlier is not None and value - earlier <= TOLERANCE:
                return True
            earlier = value
        return False

    def _converges(self, dual_bound: float) -> bool:
        master = Master(self._problem, dual_bound)
        for pattern in self._patterns:
            master.add(pattern)
        while True:
            bid, upper = master.solve(self._patience)
            self._upper = upper
            pattern = self._try(bid)
            self._iterations.append(Iteration(dual_bound, self._lower, min(upper, self._ceiling)))
            if upper < self._lower - TOLERANCE:  # the dual bound has cut off a better bid
                self._upper = math.inf
                return False
            if upper <= self._lower + TOLERANCE:
                return True
            if pattern in self._patterns:  # only rounding lets the master past a pattern it has
                return False
            self._patterns.append(pattern)
            master.add(pattern)

    def _try(self, bid: Bid) -> Pattern:
        worst = worst_case(self._problem, bid, self._patience)
        if worst.profit > self._lower + TOLERANCE / 100:
            self._bid, self._lower = bid, worst.profit
        self._ceiling = min(self._ceiling, self._problem.most_profit_against(worst.rivals))
        return worst.pattern
