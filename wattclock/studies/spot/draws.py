"""Scenarios of demand, inflows, fuel prices and outages, as changes to a case."""

import math
from collections.abc import Iterator, Mapping
from statistics import NormalDist
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from auctioneer.formats.spot.settings import SpotCase
from bidder.strategies.firm.fleet import Fleet
from bidder.strategies.firm.horizon import Flags
from protocol.messages import Fields
from scenarios.settings import Settings
from wattclock.studies.spot.conducts import setting
from wattclock.sweeps.dossier import AUCTION, Change, Place

UNNAMED_FUEL = "other"

Spread = Annotated[float, Field(ge=0, le=1)]


class Uncertainty(Settings):
    demand_sd: Spread = 0.03
    inflow_sd: Spread = 0.25
    fuel_sd: Spread = 0.15
    outage_rate: Spread = 0.05
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 1


class Scenario(NamedTuple):
    drawn: dict[str, float]  # by column
    changes: list[Change]


def scenarios_of(
    case: SpotCase, fleets: Mapping[str, Fleet], doubt: Uncertainty, count: int
) -> Iterator[Scenario]:
    """One factor each for demand, for water and for every fuel, over the whole horizon."""
    random = np.random.default_rng(doubt.seed)
    thermal = [unit for fleet in fleets.values() for unit in fleet.units if not unit.stores]
    spreads = {"demand": doubt.demand_sd, "inflow": doubt.inflow_sd}
    spreads |= dict.fromkeys(sorted(_fuel_column(unit.fuel) for unit in thermal), doubt.fuel_sd)
    factors = {column: _factors(sd, count, random) for column, sd in spreads.items()}
    _, periods = np.unique([p.period or p.name for p in case.products], return_inverse=True)
    for number in range(count):
        drawn = {column: values[number] for column, values in factors.items()}
        changes = [
            Change(
                Place(AUCTION, ("products", n, "demand")), max(p.demand * drawn["demand"], 0.001)
            )
            for n, p in enumerate(case.products)
        ]
        lost = 0.0
        for seat, fleet in fleets.items():
            chances = random.random((len(fleet.units), periods.max() + 1))[:, periods]
            out = (chances < doubt.outage_rate) & ~fleet.stores[:, None]
            lost += (fleet.capacity * out).sum(axis=0) @ fleet.horizon.hours
            changes += [
                setting(seat, "areas", list(_areas(fleet, out))),
                setting(seat, "units", list(_units(fleet, drawn, out))),
                setting(seat, "fuel_minimums", _fuel_minimums(fleet, out)),
            ]
        hours = sum(product.hours for product in case.products)
        yield Scenario(drawn | {"outage_mw": round(float(lost / hours), 3)}, changes)


def _fuel_column(fuel: str | None) -> str:
    return f"fuel_{fuel or UNNAMED_FUEL}"


def _factors(sd: float, count: int, random: np.random.Generator) -> list[float]:
    """Lognormal about 1. One comes from each equal slice of the chances, so few cover the range."""
    sigma = math.sqrt(math.log1p(sd**2))
    shares = (random.permutation(count) + random.uniform(1e-9, 1 - 1e-9, count)) / count
    return [round(math.exp(sigma * NormalDist().inv_cdf(s) - sigma**2 / 2), 6) for s in shares]


def _units(fleet: Fleet, drawn: Mapping[str, float], out: Flags) -> Iterator[Fields]:
    for n, unit in enumerate(fleet.units):
        table = unit.model_dump(exclude_unset=True)
        if not unit.stores:
            table["cost"] = unit.cost * drawn[_fuel_column(unit.fuel)]
            table["availability"] = (fleet.availability[n] * ~out[n]).tolist()
        elif unit.inflow is not None:
            table["inflow"] = (fleet.inflow[n] * drawn["inflow"]).tolist()
            water = (unit.energy or 0) + float(table["inflow"] @ fleet.horizon.hours)
            table["final_energy"] = min(unit.final_energy, water)  # a dry year may not refill it
        elif unit.energy and not unit.pump:  # its spare energy then stands for the inflows
            energy = unit.final_energy + (unit.energy - unit.final_energy) * drawn["inflow"]
            table["energy"] = min(energy, unit.reservoir or math.inf)
        yield table


def _areas(fleet: Fleet, out: Flags) -> Iterator[Fields]:
    """A minimum asks no more than the units that are left can give."""
    for area, limit in zip(fleet.settings.areas, fleet.areas, strict=True):
        left = (fleet.capacity * ~out)[limit.units].sum(axis=0)
        least = np.minimum(limit.least, left).tolist()
        yield area.model_dump(exclude_unset=True) | {"minimum": least}


def _fuel_minimums(fleet: Fleet, out: Flags) -> dict[str, float]:
    """Each shrinks with its units' outages, or a tight one would fail in just the bad scenarios."""
    whole, left = (fleet.capacity * up @ fleet.horizon.hours for up in (True, ~out))
    return {
        fuel: float(mwh * left[units].sum() / whole[units].sum())
        for fuel, mwh in fleet.settings.fuel_minimums.items()
        if whole[units := fleet.burning(fuel)].sum()
    }
