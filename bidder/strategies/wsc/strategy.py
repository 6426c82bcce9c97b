"""Joins a portfolio to a solver."""

from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import Protocol

import numpy as np

from bidder.strategies.base import Origin
from bidder.strategies.robot import Robot
from bidder.strategies.wsc.fast import FastSolver
from bidder.strategies.wsc.model import Model
from bidder.strategies.wsc.portfolio import Portfolio
from bidder.strategies.wsc.region import Limits
from bidder.strategies.wsc.settings import WscSettings
from protocol.clock import Product
from scenarios.clock.allowance import Allowance, Bound, Lots, Prices
from scenarios.sources import Shelf
from scenarios.tables import Floats

EXIT_QUESTIONS = 15
OFFERS_REMEMBERED = 256  # the runs of a sweep share many of their rounds


class Solver(Protocol):
    def offer(
        self, prices: Floats, restricted: Floats, eligibility: int, limits: Limits | None
    ) -> Floats: ...


class Wsc(Robot):
    settings: WscSettings
    products: list[Product]
    model: Model
    _limits: Limits
    _solver: Solver

    settings_model = WscSettings

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self.settings = origin.validate(WscSettings, table)
        self.portfolio = Portfolio(self.settings, origin, origin.shared(Shelf))

    def describe(self) -> list[str]:
        return [f"wsc, {self.attitude()}, {self.settings.solver} solver", *self.portfolio.notes]

    def attitude(self) -> str:
        if utility := self.settings.utility:
            bends = ", ".join(f"{share:,.0%}" for share in utility.breakpoints) or "no share"
            return f"utility bends at {bends} of {utility.target:,.0f} a year"
        if cvar := self.settings.cvar:
            measure = f"CVaR at {100 * cvar.level:g}% by {cvar.period}"
            return f"{cvar.weight:.0%} {measure}, and the rest the mean"
        return "risk-neutral"

    def study(self, products: list[Product]) -> None:
        self.products = products
        if len(products) > 1:  # lots then switch in every round, and each question is a solve
            self.exit_questions = EXIT_QUESTIONS
        self.model = self.portfolio.model(products, self.settings.utility or self.settings.cvar)
        self._limits = self._standing_limits()
        self._remembered = lru_cache(OFFERS_REMEMBERED)(self._solve)
        if self.settings.solver == "fast":
            self._solver = FastSolver(self.model)
        else:
            from bidder.strategies.wsc.reference import ReferenceSolver  # cvxpy loads slowly

            self._solver = ReferenceSolver(self.model, self.settings.solver)

    def wishes(self, prices: Prices, allowance: Allowance) -> dict[str, int]:
        """The rules may have thousands of bounds, of which few bind: those join as they break."""
        price, restricted = (
            tuple(by_product.get(name, 0) for name in self.product_names)
            for by_product in (prices, allowance.restricted)
        )
        lots, bounds = dict(self._remembered(price, restricted, allowance.eligibility)), []
        while broken := allowance.broken(lots):
            bounds.append(broken)
            lots = self._solve(price, restricted, allowance.eligibility, *bounds)
        return lots

    def _solve(
        self, price: Sequence[float], restricted: Sequence[float], eligibility: int, *bounds: Bound
    ) -> dict[str, int]:
        prices, least = np.array([price, restricted], dtype=np.float64)
        limits = reduce(self._with, bounds, self.limits_at(prices + self.settings.markup))
        best = self._solver.offer(prices, least, eligibility, limits)
        return dict(zip(self.product_names, map(int, best.tolist()), strict=True))

    def gain(self, prices: Prices, lots: Lots) -> float:
        return self.expected_utility(prices, lots) - self.expected_utility(prices, {})

    def _with(self, limits: Limits | None, bound: Bound) -> Limits:
        rows, caps = limits or self._limits
        return Limits(np.vstack([rows, self._vector(bound.weights)]), np.append(caps, bound.most))

    def limits_at(self, prices: Floats, barred: Sequence[int] = ()) -> Limits | None:
        """The station would cut an offer to the safeguards. Knowing them, we place lots better."""
        if self.origin.safeguards.lowest_price is not None:
            lowest = np.array([*map(self.origin.safeguards.lowest_in, self.product_names)])
            barred = [*barred, *(prices < lowest - 1e-9).nonzero()[0]]
        rows, caps = self._limits
        if barred:
            rows, caps = (
                np.vstack([rows, np.eye(len(prices))[list(barred)]]),
                np.append(caps, [0] * len(barred)),
            )
        return Limits(rows, caps) if len(caps) else None

    def _standing_limits(self) -> Limits:
        rows, caps = self.portfolio.firm_energy_limits(self.model)
        most, names = self.origin.safeguards.most_lots, self.product_names
        if most is None:
            return Limits(rows, caps)
        if isinstance(most, int):
            return Limits(np.vstack([rows, np.ones(len(names))]), np.append(caps, most))
        each = np.eye(len(names))[[names.index(name) for name in most]]
        return Limits(np.vstack([rows, each]), np.append(caps, list(most.values())))

    def expected_utility(self, prices: Prices, quantities: Lots) -> float:
        return self.model.expected_utility(self._vector(prices), self._vector(quantities))

    def _vector(self, by_product: Prices) -> Floats:
        return np.array([by_product.get(name, 0) for name in self.product_names], dtype=np.float64)
