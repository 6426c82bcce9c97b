"""The file that describes a power system. Power is in average MW, and water in MW-months."""

import math
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, model_validator

from scenarios.settings import (
    Money,
    Month,
    MonthCount,
    Name,
    Settings,
    Version,
    read_toml,
    require_unique,
    validate,
)

SPOT = "spot"
MOST_VALUES = 30_000_000

Power = Annotated[float, Field(ge=0, le=1e9)]
Cost = Annotated[float, Field(ge=0, le=1e9)]
Share = Annotated[float, Field(ge=0, le=1)]
Factor = Annotated[float, Field(gt=0, le=1000)]
Correlation = Annotated[float, Field(gt=-1, lt=1)]
BY_MONTH = Field(min_length=12, max_length=12)


class Demand(Settings):
    by_month: Annotated[list[Power], BY_MONTH]
    scale: Factor = 1.0
    growth: Annotated[float, Field(ge=-0.2, le=0.2)] = 0.0


class Reservoir(Settings):
    capacity: Annotated[float, Field(gt=0, le=1e10)]
    initial_share: Share
    turbines: Power


class Inflow(Settings):
    log_mean: Annotated[list[Annotated[float, Field(ge=-25, le=25)]], BY_MONTH]
    log_sd: Annotated[list[Annotated[float, Field(ge=0, le=3)]], BY_MONTH]
    lag1: Annotated[list[Correlation], BY_MONTH]


class ThermalStep(Settings):
    capacity: Power
    cost: Cost


class DeficitStep(Settings):
    share: Share
    cost: Cost


class MeritOrder(Settings):
    must_run: Power = 0.0
    thermal: Annotated[list[ThermalStep], Field(max_length=200)]
    deficit: Annotated[list[DeficitStep], Field(min_length=1, max_length=20)]
    cost_scale: Factor = 1.0

    @model_validator(mode="after")
    def _deficit_covers_demand(self) -> Self:
        total = sum(step.share for step in self.deficit)
        if not math.isclose(total, 1):
            raise ValueError(f"the deficit's shares add up to {total:g}; they must add up to 1")
        return self


class Policy(Settings):
    discount_rate: Share = 0.12
    extra_months: Annotated[int, Field(ge=0, le=600)] = 60
    storage_states: Annotated[int, Field(ge=2, le=201)] = 61
    inflow_states: Annotated[int, Field(ge=2, le=41)] = 17


class Company(Settings):
    name: Name
    firm_energy: Power
    basin_sd: Share = 0.1
    basin_lag1: Correlation = 0.9


class PowerSystem(Settings):
    version: Version
    start: Month
    months: MonthCount
    scenarios: Annotated[int, Field(ge=1, le=20_000)]
    seed: Annotated[int, Field(ge=0, lt=2**32)]
    price_floor: Money
    price_cap: Money
    demand: Demand
    reservoir: Reservoir
    inflow: Inflow
    merit_order: MeritOrder
    policy: Policy = Field(default_factory=Policy)
    companies: Annotated[list[Company], Field(max_length=200)] = []

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.price_floor > self.price_cap:
            raise ValueError("price_floor: must not be above price_cap")
        require_unique("companies", [SPOT, *(company.name for company in self.companies)])
        if self.months * self.scenarios * (len(self.companies) + 1) > MOST_VALUES:
            raise ValueError(f"scenarios: the tables would hold over {MOST_VALUES:,} values in all")
        return self


def read_system(path: Path) -> PowerSystem:
    return parse_system(read_toml(path), path)


def parse_system(data: object, path: Path) -> PowerSystem:
    return validate(PowerSystem, data, path)
