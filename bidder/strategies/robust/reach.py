"""How much the rivals can be made to offer at a price, and how low a price they can be made to set.

Neither depends on our bid. Whatever comes within float noise of a limit counts as reaching it,
which is the pessimistic side.
"""

import math
from collections.abc import Collection
from typing import NamedTuple

from bidder.strategies.robust.problem import Patience, Problem

MOST_WORK = 30_000_000  # looks at a rival, for one product: a few seconds
NOISE = 1e-9


class TooLarge(Exception):
    pass


class _Move(NamedTuple):
    """A way to spend the budget: on a rival's price, all or nothing, or on its quantity."""

    gain_per_budget: float
    budget: float
    rival: int
    pulls: bool


class _Branch(NamedTuple):
    supply: float
    budget: float
    inside: frozenset[int]  # the rivals whose price is low enough
    barred: frozenset[int]


class Reach:
    def __init__(self, problem: Problem, patience: Patience, rough: bool = False) -> None:
        """If `rough`, part of a price cut brings part of a rival: quick, and too pessimistic."""
        self._rough = rough
        self._rivals, self._gamma, self._patience = problem.rivals, problem.gamma, patience
        self._top = max((rival.price for rival in problem.rivals), default=0.0)
        self.noise = NOISE * max(1.0, problem.demand / 1000)  # of a quantity
        self._work = 0
        twins: dict[object, set[int]] = {}
        for number, rival in enumerate(self._rivals):
            twins.setdefault(rival, set()).add(number)
        self._twins = [twins[rival] for rival in self._rivals]

    def most_supply(self, price: float) -> float:
        return self._search(price, floor=-1.0, enough=math.inf)[0]

    def lowest_price(self, need: float) -> float:
        """At which they can offer `need`, which they can at some price. Never below 0."""
        if need <= self.noise or self._reaching(0.0, need):
            return 0.0
        low, high, just_below = 0.0, self._top, True
        while high - low > (hair := 100 * NOISE * max(1.0, high)):
            # Each set of rivals has an exact least price, so bisection only looks for a better set.
            probe = high - hair if just_below else (low + high) / 2
            if rivals := self._reaching(probe, need):
                high = probe if self._rough else min(probe, self._least_price_of(rivals, need))
            elif just_below:
                break
            else:
                low = probe
            just_below = not just_below and bool(rivals)
        return max(high - hair, 0.0) if self._rough else round(high, 9)

    def _reaching(self, price: float, need: float) -> Collection[int]:
        return self._search(price, floor=need - self.noise, enough=need - self.noise)[1]

    def _least_price_of(self, numbers: Collection[int], need: float) -> float:
        rivals, budget = [self._rivals[number] for number in numbers], self._gamma
        need -= sum(rival.quantity for rival in rivals)
        for rise in sorted((r.quantity_up for r in rivals if r.quantity_up), reverse=True):
            budget -= min(max(need / rise, 0.0), 1.0)
            need -= rise
        price = max(rival.price - rival.price_down for rival in rivals)
        weight = moment = 0.0
        for rival in sorted((r for r in rivals if r.price_down), key=lambda r: -r.price):
            weight += 1 / rival.price_down
            moment += rival.price / rival.price_down
            price = max(price, (moment - max(budget, 0.0)) / weight)
        return price

    def _search(self, price: float, floor: float, enough: float) -> tuple[float, Collection[int]]:
        """The most supply above `floor`, and from whom: a knapsack, by branch and bound."""
        moves, pulls, root = self._moves(price)
        best: tuple[float, Collection[int]] = floor, ()
        branches = [root]
        while branches and not (best[1] and best[0] >= enough):
            branch = branches.pop()
            self._spend(len(moves) + len(branch.inside) + len(branch.barred))
            supply, inside, doubtful = _relaxed(moves, pulls, branch)
            if supply <= best[0]:
                continue
            if doubtful is None:
                best = supply, inside
                continue
            if self._rough:
                return supply, {*inside, doubtful}
            # If this rival stays out, so may those just like it.
            barred = branch.barred | (self._twins[doubtful] - branch.inside)
            branches += (
                branch._replace(barred=barred),
                _Branch(
                    branch.supply + self._rivals[doubtful].quantity,
                    branch.budget - pulls[doubtful],
                    branch.inside | {doubtful},
                    branch.barred,
                ),
            )
        return best

    def _moves(self, price: float) -> tuple[list[_Move], dict[int, float], _Branch]:
        self._spend(len(self._rivals))
        moves, pulls, inside, supply = [], {}, [], 0.0
        for number, rival in enumerate(self._rivals):
            if (drop := rival.price - price) <= 0:
                inside.append(number)
                supply += rival.quantity
            elif drop <= rival.price_down * (min(1.0, self._gamma) + NOISE):
                pulls[number] = budget = drop / rival.price_down
                moves.append(_Move(rival.quantity / budget, budget, number, True))
            else:
                continue
            if rival.quantity_up:
                moves.append(_Move(rival.quantity_up, 1.0, number, False))
        moves.sort(reverse=True)
        return moves, pulls, _Branch(supply, self._gamma, frozenset(inside), frozenset())

    def _spend(self, work: int) -> None:
        self._work += work + 10
        if self._work > MOST_WORK:
            raise TooLarge(f"it needs over {MOST_WORK:,} steps")
        if not self._patience.seconds_left:
            raise TooLarge("it needs longer than time_limit_seconds")


def _relaxed(
    moves: list[_Move], pulls: dict[int, float], branch: _Branch
) -> tuple[float, set[int], int | None]:
    """The most supply if any part of any move were allowed, and a rival for which it is not."""
    supply, left, inside, raised = branch.supply, branch.budget, set(branch.inside), []
    for gain, budget, rival, is_pull in moves:
        if rival in branch.inside:
            if is_pull:
                continue
        elif rival in branch.barred or pulls[rival] > branch.budget + NOISE:
            continue
        if budget > left + NOISE:
            supply += gain * max(left, 0.0)
            if left > NOISE and (is_pull or rival not in inside):
                return supply, inside, rival
            break
        supply, left = supply + gain * budget, left - budget
        if is_pull:
            inside.add(rival)
        else:
            raised.append(rival)
    return supply, inside, next((rival for rival in raised if rival not in inside), None)
