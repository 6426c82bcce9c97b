"""Joins a portfolio to a solver."""

from typing import Protocol

import numpy as np

from bidder.strategies.base import Origin
from bidder.strategies.clock import ClockStrategy
from bidder.strategies.wsc.fast import FastSolver
from bidder.strategies.wsc.model import Model
from bidder.strategies.wsc.portfolio import Portfolio
from bidder.strategies.wsc.settings import WscSettings
from protocol.clock import Call, Product
from scenarios.sources import Shelf
from scenarios.tables import Floats


class Solver(Protocol):
    def offer(self, prices: Floats, restricted: Floats, eligibility: int) -> Floats: ...


class Wsc(ClockStrategy):
    model: Model
    _solver: Solver

    settings_model = WscSettings

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self._settings = origin.validate(WscSettings, table)
        self._portfolio = Portfolio(self._settings, origin, origin.shared(Shelf))

    def describe(self) -> list[str]:
        utility = self._settings.utility
        attitude = "risk-neutral"
        if utility:
            bends = ", ".join(f"{share:,.0%}" for share in utility.breakpoints) or "no share"
            attitude = f"utility bends at {bends} of {utility.target:,.0f} a year"
        return [f"wsc, {attitude}, {self._settings.solver} solver", *self._portfolio.notes]

    def study(self, products: list[Product]) -> None:
        self.model = self._portfolio.model(products)
        if self._settings.solver == "fast":
            self._solver = FastSolver(self.model)
        else:
            from bidder.strategies.wsc.reference import ReferenceSolver  # cvxpy loads slowly

            self._solver = ReferenceSolver(self.model, self._settings.solver)

    def quantities(self, round_number: int, call: Call) -> dict[str, int]:
        prices, restricted = self._vector(call.prices), self._vector(call.restricted)
        lots = self._solver.offer(prices, restricted, call.eligibility)
        return dict(zip(self.product_names, map(int, lots.tolist()), strict=True))

    def expected_utility(self, prices: dict[str, float], quantities: dict[str, int]) -> float:
        return self.model.expected_utility(self._vector(prices), self._vector(quantities))

    def _vector(self, by_product: dict[str, float] | dict[str, int]) -> Floats:
        return np.array([by_product.get(name, 0) for name in self.product_names], dtype=np.float64)
