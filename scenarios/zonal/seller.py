"""The best bid in whole lots of a seller with a convex cost, by branch and bound.

Rounding the continuous optimum would not do: it can break the activity rule.
"""

import heapq
import itertools
from collections.abc import Mapping, Sequence

import numpy as np

from scenarios.clock.allowance import Bound, Prices
from scenarios.zonal.activity import MOST_LOTS, Called, Leeway
from scenarios.zonal.costs import Costs
from scenarios.zonal.quadratic import Array, Quadratic

MOST_NODES = 4000
WHOLE = 1e-5  # how far a whole number may be from one
PROVISIONAL_AND_LATEST_BIDS = 6


class Seller:
    def __init__(
        self,
        costs: Costs,
        weights: Mapping[str, Sequence[float]],
        limits: Sequence[Bound] = (),
        markup: float = 0.0,
    ) -> None:
        """`weights` has each product's hours. `limits` are the desk's own, in every round."""
        self._costs, self._markup, self._own_limits = costs, markup, limits
        self._products = costs.products
        unit = np.eye(len(self._products))
        hessian = np.array(costs.quadratic)
        # A flat cost gets a slope of at most a tenth of a cent over its capacity, to break ties.
        least = 1e-3 / max(costs.capacity, 1000)
        self._hessian = hessian + max(least - np.linalg.eigvalsh(hessian)[0], 0) * unit
        self._hours = np.unique(np.array([weights[p] for p in self._products], float).T, axis=0)
        own_rows, own_limits = self._as_rows(limits)
        self._rows = np.vstack([unit, -unit, self._hours, own_rows])
        self._limits = np.concatenate([np.full(len(self._hours), costs.capacity), own_limits])
        self._programme = Quadratic(self._hessian, self._rows)

    def offer(self, call: Called) -> dict[str, object]:
        if call.phase == 2:
            return {"packages": self._packages(call)}
        return {"quantities": self._bid(call)}

    def _bid(self, call: Called) -> dict[str, int]:
        """Its best bid obeys the rule, unless somebody else made the seat's earlier ones."""
        leeway = Leeway.of(call)
        gradient = self._gradient(call.prices)
        best = self._search(self._programme, gradient, self._limits) or {}
        if not leeway.allows(best):
            rows, limits = self._as_rows(leeway.bounds)
            programme = Quadratic(self._hessian, np.vstack([self._rows, rows]))
            best = self._search(programme, gradient, np.concatenate([self._limits, limits])) or best
        return leeway.nearest(best, self._own_limits) or leeway.nearest(best) or leeway.last()

    def _packages(self, call: Called) -> list[dict[str, object]]:
        """What it was about to win and its latest bids, each at its cost."""
        packages: list[dict[str, int]] = []
        for lots in (call.provisional, *(then.quantities for then in reversed(call.earlier))):
            package = {product: quantity for product, quantity in lots.items() if quantity}
            if package and package not in packages and self._can_deliver(package):
                packages.append(package)
        return [
            {"quantities": lots, "cost": max(round(self._asking(lots), 2), 0.0)}
            for lots in packages[:PROVISIONAL_AND_LATEST_BIDS]
        ]

    def _asking(self, lots: Mapping[str, int]) -> float:
        return self._costs.cost(lots) + self._markup * sum(lots.values())

    def _can_deliver(self, lots: Mapping[str, int]) -> bool:
        load = self._hours @ [lots.get(product, 0) for product in self._products]
        return lots.keys() <= set(self._products) and load.max() <= self._costs.capacity + WHOLE

    def _gradient(self, prices: Prices) -> Array:
        called = zip(self._products, self._costs.linear, strict=True)
        return np.array([first + self._markup - prices[p] for p, first in called])

    def _as_rows(self, bounds: Sequence[Bound]) -> tuple[Array, Array]:
        rows = [[bound.weights.get(p, 0) for p in self._products] for bound in bounds]
        shaped = np.array(rows, float).reshape(len(bounds), len(self._products))
        return shaped, np.array([bound.most for bound in bounds], float)

    def _search(
        self, programme: Quadratic, gradient: Array, limits: Array
    ) -> dict[str, int] | None:
        """The most promising box comes first, so the first whole optimum is the best of all."""
        size, order = len(gradient), itertools.count()
        boxes: list[tuple[float, int, Array, Array]] = []

        def consider(box: Array) -> None:  # its highest lots, and then its lowest, negated
            if (x := programme.solve(gradient, np.concatenate([box, limits]))) is not None:
                loss = x @ (self._hessian @ x / 2 + gradient)
                heapq.heappush(boxes, (loss, -next(order), x, box))

        consider(np.repeat([float(MOST_LOTS), 0.0], size))
        for node in itertools.count():
            if not boxes:
                return None
            *_, x, box = heapq.heappop(boxes)
            off = np.abs(x - np.rint(x))
            if off.max() <= WHOLE or node == MOST_NODES:  # fewer lots always fit the capacity
                whole = np.maximum(np.floor(x + WHOLE), 0)
                return {p: int(lots) for p, lots in zip(self._products, whole, strict=True)}
            product = int((off * np.diag(self._hessian) ** 0.5 * (off > WHOLE)).argmax())
            for side, edge in (
                (product, np.floor(x[product])),
                (size + product, -np.ceil(x[product])),
            ):
                half = box.copy()
                half[side] = edge
                consider(half)
        raise AssertionError
