"""The market's time steps, and a firm's settings spread over them."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from bidder.strategies.base import Origin
from bidder.strategies.firm.settings import Profile
from protocol.messages import Fields, parse_as
from protocol.spot import Product
from scenarios.errors import counted, suggest

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Horizon:
    def __init__(self, products: list[Fields], origin: Origin) -> None:
        steps = [parse_as(Product, product) for product in products]
        self._origin = origin
        self.names = [step.name for step in steps]
        self.places = {name: place for place, name in enumerate(self.names)}
        self.hours: Floats = np.array([step.hours for step in steps])
        self._demand: Floats = np.array([step.demand for step in steps])
        self._slope: Floats = np.array([step.slope or np.inf for step in steps])
        self._periods: dict[str, list[int]] = {}
        for place, step in enumerate(steps):
            if step.period:
                self._periods.setdefault(step.period, []).append(place)

    def __len__(self) -> int:
        return len(self.names)

    def demand(self, prices: Floats) -> Floats:
        return np.maximum(self._demand - prices / self._slope, 0)

    @property
    def most_sold(self) -> Floats:
        """Demand that answers price would take anything, at some price."""
        return np.where(np.isinf(self._slope), self._demand, np.inf)

    def covered(self, names: Iterable[str], key: str) -> Flags:
        flags = np.zeros(len(self), bool)
        for name in names:
            flags[self._steps(name, key)] = True
        return flags

    def spread(self, profile: Profile | None, key: str, default: float) -> Floats:
        """In a table, a product's own entry overrides its period's."""
        values = np.full(len(self), default)
        if isinstance(profile, dict):
            for name in sorted(profile, key=self.places.__contains__):
                values[self._steps(name, key)] = profile[name]
        elif isinstance(profile, list) and len(profile) != len(self):
            raise self._origin.fault(
                key,
                f"has {counted(len(profile), 'value')}, for {counted(len(self), 'product')}; "
                "give one for each, a single number, or a table by product or period",
            )
        elif profile is not None:
            values[:] = profile
        return values

    def _steps(self, name: str, key: str) -> list[int]:
        if name in self.places:
            return [self.places[name]]
        if name not in self._periods:
            hint = suggest(name, [*self._periods, *self.names])
            raise self._origin.fault(key, f"{name!r} is neither a product nor a period; {hint}")
        return self._periods[name]
