"""The master of column-and-constraint generation: the best bid against the patterns so far.

For a fixed pattern the worst case is a linear programme, whose rows and costs hold our bid. Its
dual is a maximum, and so joins the master. There the bid multiplies some duals: the bid is
written in bits, and each product of a bit and a dual has McCormick's envelope. No row is an
equation, because the envelope of a dual of either sign bounds nothing until every bit is fixed.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bidder.strategies.robust.milp import Milp
from bidder.strategies.robust.problem import Bid, OwnStep, Patience, Problem
from bidder.strategies.robust.worst_case import Pattern, State

Terms = list[tuple[float, int]]


class _Whole(NamedTuple):
    """A price or a quantity of ours."""

    variable: int
    bits: tuple[int, ...]
    most: int


class _Row(NamedTuple):
    """terms >= constant + own."""

    terms: Terms
    constant: float
    own: Sequence[tuple[float, _Whole]] = ()

    def reversed(self) -> "_Row":
        own = [(-sign, whole) for sign, whole in self.own]
        return _Row([(-factor, variable) for factor, variable in self.terms], -self.constant, own)


@dataclass
class _Programme:
    """A minimum over variables of at least 0. A cost is a constant, and terms of the master."""

    rows: list[_Row] = field(default_factory=list)
    costs: list[tuple[float, Terms]] = field(default_factory=list)
    offset: Terms = field(default_factory=list)

    def variable(self, most: float, cost: float = 0.0, own_cost: Terms | None = None) -> int:
        self.costs.append((cost, own_cost or []))
        self.rows.append(_Row([(-1, len(self.costs) - 1)], -most))
        return len(self.costs) - 1


class Master:
    def __init__(self, problem: Problem, dual_bound: float) -> None:
        self._problem, self._dual_bound = problem, dual_bound
        self._milp = milp = Milp()
        never_sells, all_demand = math.floor(problem.highest_price) + 1, math.ceil(problem.demand)
        self._prices = [self._whole(min(u.max_price, never_sells)) for u in problem.units]
        self._quantities = [
            self._whole(min(u.max_quantity, all_demand), u.bid_cost) for u in problem.units
        ]
        self._sums: dict[tuple[_Whole, ...], _Whole] = {(q,): q for q in self._quantities}
        self._profit = milp.variable(-math.inf, math.inf, cost=-1)
        # With no pattern yet, only this bounds the profit.
        margins = (
            (min(unit.cost - problem.highest_price, 0), quantity.variable)
            for unit, quantity in zip(problem.units, self._quantities, strict=True)
        )
        milp.row([(1, self._profit), *margins], high=0)

    def solve(self, patience: Patience) -> tuple[Bid, float]:
        values, objective = self._milp.solve(patience)
        bid = tuple(
            OwnStep(round(values[price.variable]), round(values[quantity.variable]))
            for price, quantity in zip(self._prices, self._quantities, strict=True)
        )
        return bid, -objective

    def add(self, pattern: Pattern) -> None:
        """Bounding a dual turns its row into a penalty, so only the rows with our bid have one."""
        milp, programme = self._milp, self._programme(pattern)
        columns: dict[int, Terms] = defaultdict(list)
        value = list(programme.offset)
        for row in programme.rows:
            dual = milp.variable(0, self._dual_bound if row.own else math.inf)
            value.append((row.constant, dual))
            for sign, whole in row.own:
                value += self._product(sign, dual, whole)
            for factor, variable in row.terms:
                columns[variable].append((factor, dual))
        for variable, (cost, own_cost) in enumerate(programme.costs):
            milp.row([*columns[variable], *((-f, v) for f, v in own_cost)], high=cost)
        milp.row([*value, (-1, self._profit)], low=0)

    def _whole(self, most: int, cost: float = 0.0) -> _Whole:
        milp = self._milp
        variable = milp.variable(0, most, cost)
        bits = tuple(milp.variable(0, 1, whole=True) for _ in range(most.bit_length()))
        milp.row([(-1, variable), *((2**place, bit) for place, bit in enumerate(bits))], 0, 0)
        return _Whole(variable, bits, most)

    def _sum(self, parts: tuple[_Whole, ...]) -> _Whole:
        """With bits of its own, so that the solver can branch on it."""
        if parts not in self._sums:
            self._sums[parts] = whole = self._whole(sum(part.most for part in parts))
            self._milp.row([(-1, whole.variable), *((1, part.variable) for part in parts)], 0, 0)
        return self._sums[parts]

    def _product(self, sign: float, dual: int, whole: _Whole) -> Terms:
        """Of sign x dual x whole. The master wants it large, so the upper envelope is enough."""
        milp, (low, high), terms = self._milp, sorted((0, sign * self._dual_bound)), []
        for place, bit in enumerate(whole.bits):
            part = milp.variable(low, high)
            milp.row([(1, part), (-high, bit)], high=0)
            milp.row([(1, part), (-sign, dual), (-low, bit)], high=-low)
            terms.append((2.0**place, part))
        return terms

    def _programme(self, pattern: Pattern) -> _Programme:
        """The KKT system with the rents put in terms of the price, which counts from the lowest."""
        problem, programme = self._problem, _Programme()
        lowest, rows = problem.lowest_price, programme.rows
        own = list(zip(problem.units, self._prices, self._quantities, pattern.units, strict=True))
        sold_out = [(unit, quantity) for unit, _, quantity, state in own if state == State.SOLD_OUT]
        price = programme.variable(
            problem.highest_price - lowest, 0, [(1, quantity.variable) for _, quantity in sold_out]
        )
        programme.offset += ((lowest - u.cost, quantity.variable) for u, quantity in sold_out)
        sold: Terms = []
        for unit, own_price, quantity, state in own:
            rows += _ranked(state, _Row([(1, price)], -lowest, [(1, own_price)]))
            if state == State.MARGINAL:
                part = programme.variable(unit.max_quantity, -unit.cost, [(1, own_price.variable)])
                rows.append(_Row([(-1, part)], 0, [(-1, quantity)]))
                sold.append((1, part))
        shares: Terms = []

        def deviation(up: float, down: float) -> Terms:
            terms = [(limit, programme.variable(1)) for limit in (up, -down) if limit]
            shares.extend((-1, share) for _, share in terms)
            return terms

        demand, spare = problem.demand, 0.0
        more: Terms = []
        for rival, state in zip(problem.rivals, pattern.rivals, strict=True):
            cheaper = deviation(-rival.price_up, -rival.price_down)
            rows += _ranked(state, _Row([(1, price), *cheaper], rival.price - lowest))
            if state == State.SOLD_OUT:
                sold += deviation(rival.quantity_up, rival.quantity_down)
                demand -= rival.quantity
            elif state == State.MARGINAL:
                more += deviation(rival.quantity_up, 0)
                spare += rival.quantity
        rows.append(_Row(shares, -problem.gamma))
        # Marginal rivals sell anything from none to all, so the balance is two inequalities.
        ours = [(-1, self._sum(tuple(quantity for _, quantity in sold_out)))] if sold_out else []
        rows += _Row([*sold, *more], demand - spare, ours), _Row(sold, demand, ours).reversed()
        return programme


def _ranked(state: State, row: _Row) -> list[_Row]:
    """From the row that puts the market's price at or above a step's."""
    return [row] * (state != State.REJECTED) + [row.reversed()] * (state != State.SOLD_OUT)
