"""A firm's units and obligations, as arrays by unit and time step."""

from typing import NamedTuple

import numpy as np

from bidder.strategies.base import Origin
from bidder.strategies.firm.horizon import Flags, Floats, Horizon
from bidder.strategies.firm.settings import FirmSettings
from protocol.spot import KW


class AreaLimit(NamedTuple):
    units: Flags
    least: Floats
    most: Floats


def whole_kw(mw: Floats) -> Floats:
    """Rounded down, but not for a float's or a solver's residue."""
    return np.floor(mw * KW + 0.01) / KW


class Fleet:
    def __init__(self, settings: FirmSettings, horizon: Horizon, origin: Origin) -> None:
        self.settings, self.horizon, self.units = settings, horizon, settings.units
        spread, numbered = horizon.spread, list(enumerate(self.units, 1))
        self.minimum, self.pump = self.column("minimum"), self.column("pump")
        self.availability: Floats = np.array(
            [spread(unit.availability, f"units[{n}].availability", 1.0) for n, unit in numbered]
        )
        capacity = whole_kw(self.column("capacity") * self.availability)
        self.capacity: Floats = np.where(capacity < self.minimum, 0.0, capacity)
        self.inflow: Floats = np.array(
            [spread(unit.inflow, f"units[{n}].inflow", 0.0) for n, unit in numbered]
        )
        self.stores: Flags = np.array([unit.stores for unit in self.units])
        self.commits: Flags = np.array([unit.commits for unit in self.units])
        self.areas = [
            AreaLimit(
                np.array([unit.area == area.name for unit in self.units]),
                spread(area.minimum, f"areas[{n}].minimum", 0.0),
                spread(area.maximum, f"areas[{n}].maximum", np.inf),
            )
            for n, area in enumerate(settings.areas, 1)
        ]
        # By step: MW, share of demand, and each of the two times its price.
        self._contracts = np.zeros((2, 2, len(horizon)))
        for n, one in enumerate(settings.contracts, 1):
            names = one.products or ([one.product] if one.product else horizon.names)
            steps = horizon.covered(names, f"contracts[{n}].product{'s' * bool(one.products)}")
            sizes = np.outer([1, one.price], [one.quantity or 0, one.share or 0])
            self._contracts[:, :, steps] += sizes[:, :, None]

    def column(self, key: str) -> Floats:
        return np.array([[getattr(unit, key) or 0.0] for unit in self.units], float)

    def burning(self, fuel: str) -> Flags:
        return np.array([unit.fuel == fuel for unit in self.units])

    def contracted(self, prices: Floats) -> tuple[Floats, Floats]:
        """By step: the MW, and what they are sold for an hour."""
        mw, money = self._contracts[:, 0] + self._contracts[:, 1] * self.horizon.demand(prices)
        return mw, money

    def capacity_payments(self) -> tuple[Floats, Floats]:
        """By unit: the full payment, and the MWh that earn it."""
        terms, rated = self.settings.capacity_payment, self.column("capacity")[:, 0]
        if terms is None:
            return 0 * rated, 0 * rated
        return terms.rate * self.capacity @ self.horizon.hours, terms.running_hours * rated

    def spare_water(self) -> Floats:
        """MWh by unit over the horizon, without pumping or spilling."""
        stored = self.column("energy") - self.column("final_energy")
        return stored[:, 0] + self.inflow @ self.horizon.hours

    def most_output(self, among: Flags) -> Floats:
        """By step, within the areas' limits."""
        total: Floats = self.capacity[among].sum(axis=0)
        for area in self.areas:
            total -= np.maximum(self.capacity[among & area.units].sum(axis=0) - area.most, 0)
        return total

    def opening(self) -> Floats:
        """Thermal capacity, and hydro energy spread evenly over the hours."""
        even = np.maximum(self.spare_water(), 0) / self.horizon.hours.sum()
        output = np.minimum(self.capacity, np.where(self.stores, even, np.inf)[:, None])
        for area in self.areas:
            total = output[area.units].sum(axis=0)
            output[area.units] *= np.minimum(area.most / np.maximum(total, 1 / KW), 1)
        output = whole_kw(output)
        return np.where(output < self.minimum, 0.0, output) + self.pump
