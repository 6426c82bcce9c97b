"""The `[strategy]` table of a WSC bidder."""

import importlib.util
import itertools
import math
from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, field_validator, model_validator

from bidder.strategies.robot import RobotSettings
from scenarios.settings import MOST_LOTS, Money, Month, MonthCount, Name, Settings, require_unique
from scenarios.sources import TableSource

_NUMBER_OR_TABLE = Discriminator(
    lambda value: "table" if isinstance(value, str | dict) else "number"
)
_Table = Annotated[TableSource, Tag("table")]
Cost = Annotated[Annotated[Money, Tag("number")] | _Table, _NUMBER_OR_TABLE]
FirmEnergy = Annotated[
    Annotated[float, Field(ge=0, le=MOST_LOTS), Tag("number")] | _Table, _NUMBER_OR_TABLE
]
Ratio = Annotated[float, Field(ge=0, le=1e6)]


class Unit(Settings):
    name: Name
    generation: TableSource
    cost: Cost = 0.0


class Contract(Settings):
    start: Month
    months: MonthCount
    quantity: Annotated[float, Field(ge=-MOST_LOTS, le=MOST_LOTS)]
    price: Money


class Utility(Settings):
    period: Literal["month", "year"] = "month"
    target: Annotated[float, Field(gt=0, le=1e18)]
    breakpoints: Annotated[list[Annotated[float, Field(ge=-1e6, le=1e6)]], Field(max_length=50)]
    slopes: list[Ratio]

    @field_validator("breakpoints")
    @classmethod
    def _rising(cls, breakpoints: list[float]) -> list[float]:
        for before, after in itertools.pairwise(breakpoints):
            if after <= before:
                raise ValueError(f"must rise, but {after:g} follows {before:g}")
        return breakpoints

    @field_validator("slopes")
    @classmethod
    def _concave(cls, slopes: list[float]) -> list[float]:
        for before, after in itertools.pairwise(slopes):
            if after > before:
                raise ValueError(
                    f"must not increase, but {after:g} follows {before:g}; "
                    "a risk-averse bidder values its first revenue most"
                )
        if not any(slopes):
            raise ValueError("the first must be above 0")
        return slopes

    @model_validator(mode="after")
    def _a_slope_for_each_segment(self) -> Self:
        if len(self.slopes) != len(self.breakpoints) + 1:
            raise ValueError(
                f"{len(self.breakpoints)} breakpoints need {len(self.breakpoints) + 1} slopes, "
                f"not {len(self.slopes)}"
            )
        return self


class CvarSettings(Settings):
    period: Literal["month", "year"] = "month"
    level: Annotated[float, Field(ge=0.5, le=0.9999)] = 0.95
    weight: Annotated[float, Field(ge=0, le=1)]


class WscSettings(RobotSettings):
    kind: Literal["wsc"]
    spot: TableSource
    discount_rate: Annotated[float, Field(ge=-0.5, le=1)] = 0.0
    solver: Literal["fast", "ecos", "clarabel"] = "fast"
    probabilities: list[Annotated[float, Field(ge=0, le=1)]] | None = None
    units: Annotated[list[Unit], Field(max_length=1000)] = []
    contracts: Annotated[list[Contract], Field(max_length=10_000)] = []
    firm_energy: FirmEnergy | None = None
    utility: Utility | None = None
    cvar: CvarSettings | None = None

    @field_validator("solver")
    @classmethod
    def _installed(cls, solver: str) -> str:
        if solver == "ecos" and not importlib.util.find_spec("ecos"):
            raise ValueError('ecos is not installed here; "clarabel" solves the same programme')
        return solver

    @field_validator("probabilities")
    @classmethod
    def _add_up(cls, probabilities: list[float]) -> list[float]:
        if not math.isclose(total := sum(probabilities), 1, abs_tol=1e-3):
            raise ValueError(f"add up to {total:g}; they must add up to 1")
        return probabilities

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        require_unique("units", (unit.name for unit in self.units))
        if self.utility and self.cvar:
            raise ValueError("has both utility and cvar; keep the one that measures your risk")
        return self
