"""The tables that a power system gives: the spot price, and each company's generation."""

import math
import zlib

import numpy as np

from scenarios.hydrothermal.dispatch import Dispatcher
from scenarios.hydrothermal.system import SPOT, Company, PowerSystem
from scenarios.months import parse_month
from scenarios.tables import Floats, Table


def generate(system: PowerSystem) -> dict[str, Table]:
    dispatcher = Dispatcher(system)
    draws = _stream(system, SPOT).random_sample((system.scenarios, system.months)).T
    operation = dispatcher.operate(dispatcher.draw_states(draws))
    # Rounded, so that the last bits of a machine's arithmetic do not reach a bid.
    series = {SPOT: operation.marginal_cost.clip(system.price_floor, system.price_cap).round(2)}
    for company in system.companies:
        output = operation.hydro * _basin_noise(system, company)
        series[company.name] = (output * company.firm_energy / (output.mean() or 1)).round(3)
    first_month = parse_month(system.start)
    return {name: Table(f"series {name!r}", first_month, v) for name, v in series.items()}


def _basin_noise(system: PowerSystem, company: Company) -> Floats:
    """A company's rivers are not the country's: without this, output would mirror the price."""
    noise = _stream(system, company.name).standard_normal((system.scenarios, system.months)).T
    fresh = math.sqrt(1 - company.basin_lag1**2)
    for month in range(1, system.months):
        noise[month] = company.basin_lag1 * noise[month - 1] + fresh * noise[month]
    return np.exp(company.basin_sd * noise)


def _stream(system: PowerSystem, name: str) -> np.random.RandomState:
    # numpy freezes RandomState's streams across versions, and not Generator's. With a stream for
    # each name, adding a company changes no other table.
    return np.random.RandomState([system.seed, zlib.crc32(name.encode())])
