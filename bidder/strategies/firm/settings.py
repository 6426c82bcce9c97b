"""The `[strategy]` table of a firm."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from protocol.spot import KW, MOST_UNITS
from scenarios.settings import Name, Settings, require_unique

MOST_ENTRIES = 1000  # of any list here
LARGEST_MW = 1_000_000
HIGHEST_COST = 1_000_000


def _shape(value: object) -> str:
    return (
        "by name" if isinstance(value, dict) else "in order" if isinstance(value, list) else "one"
    )


def _whole_kw(mw: float) -> float:
    if abs(mw * KW - round(mw * KW)) > 1e-3:
        raise ValueError(f"must be a multiple of 0.001 MW, not {mw}")
    return mw


def _printable(name: str) -> str:
    if not name.isprintable():
        raise ValueError(f"{name!r} holds a character that cannot be seen; type the name again")
    return name


Share = Annotated[float, Field(ge=0, le=1)]
Power = Annotated[float, Field(ge=0, le=LARGEST_MW)]
WholeKw = Annotated[Power, AfterValidator(_whole_kw)]
Energy = Annotated[float, Field(ge=0, le=1e12)]
PerMwh = Annotated[float, Field(ge=-HIGHEST_COST, le=HIGHEST_COST)]
FixedCost = Annotated[float, Field(ge=0, le=1e9)]

# One number; one for each product, in order; or a table by product or period.
Profile = float | list[float] | dict[str, float]
Shares = Annotated[
    Annotated[Share, Tag("one")]
    | Annotated[list[Share], Tag("in order")]
    | Annotated[dict[str, Share], Tag("by name")],
    Discriminator(_shape),
]
Powers = Annotated[
    Annotated[Power, Tag("one")]
    | Annotated[list[Power], Tag("in order")]
    | Annotated[dict[str, Power], Tag("by name")],
    Discriminator(_shape),
]


class Unit(Settings):
    name: Annotated[Name, AfterValidator(_printable)]
    capacity: Power
    cost: PerMwh = 0.0
    availability: Shares = 1.0
    fuel: Name | None = None
    area: Name | None = None

    minimum: WholeKw = 0.0
    no_load_cost: FixedCost = 0.0
    start_cost: FixedCost = 0.0
    starts_on: bool = False

    energy: Energy | None = None
    inflow: Powers | None = None
    reservoir: Energy | None = None
    final_energy: Energy = 0.0
    pump: WholeKw = 0.0
    efficiency: Annotated[float, Field(ge=0.01, le=1)] = 0.7

    @property
    def stores(self) -> bool:
        return bool(self.pump) or (self.energy, self.inflow) != (None, None)

    @property
    def commits(self) -> bool:
        return bool(self.minimum or self.no_load_cost or self.start_cost)

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        given = self.model_fields_set
        if not self.stores:
            for key in sorted(given & {"reservoir", "final_energy"}):
                raise ValueError(f"{key} needs water: give energy, inflow or pump too")
            if "cost" not in given:
                raise ValueError("needs a cost; or, for hydro, its energy or inflow")
        elif self.fuel:
            raise ValueError("a unit with water burns no fuel; leave fuel out")
        if "efficiency" in given and "pump" not in given:
            raise ValueError("efficiency is that of pumping; give pump too, or leave it out")
        if self.minimum > self.capacity:
            raise ValueError(f"minimum {self.minimum:g} is above its capacity, {self.capacity:g}")
        if self.pump and self.commits:
            raise ValueError("a unit that pumps can have no minimum, no_load_cost or start_cost")
        if self.reservoir is not None and max(self.energy or 0, self.final_energy) > self.reservoir:
            raise ValueError(
                f"energy and final_energy must fit in its reservoir, {self.reservoir:g}"
            )
        return self


class Contract(Settings):
    product: Name | None = None  # or a period; with neither this nor `products`, every product
    products: Annotated[list[Name], Field(min_length=1, max_length=MOST_ENTRIES)] | None = None
    quantity: Power | None = None
    share: Share | None = None
    price: PerMwh

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        if (self.quantity is None) == (self.share is None):
            raise ValueError("needs either a quantity in MW, or a share of the demand")
        if self.product and self.products:
            raise ValueError("has both product and products; keep one")
        return self


class Area(Settings):
    name: Name
    minimum: Powers = 0.0
    maximum: Powers | None = None


class MarketShare(Settings):
    target: Share
    penalty: Annotated[float, Field(ge=0, le=HIGHEST_COST)]  # for each MWh short of it


class CapacityPayment(Settings):
    rate: Annotated[float, Field(ge=0, le=HIGHEST_COST)]  # for each available MW and hour
    running_hours: Annotated[float, Field(ge=0, le=1e7)] = 0.0  # at full load, to earn all of it


class FirmSettings(Settings):
    kind: Literal["firm"]
    coordinated: bool | None = None  # by default, if it has a slope
    slope: Annotated[float, Field(ge=0, le=1000)] | None = None
    units: Annotated[list[Unit], Field(min_length=1, max_length=MOST_UNITS)]
    contracts: Annotated[list[Contract], Field(max_length=MOST_ENTRIES)] = []
    fuel_minimums: Annotated[dict[str, Energy], Field(max_length=MOST_ENTRIES)] = {}
    areas: Annotated[list[Area], Field(max_length=MOST_ENTRIES)] = []
    market_share: MarketShare | None = None
    capacity_payment: CapacityPayment | None = None
    commitment: Literal["relaxed-first", "milp"] = "relaxed-first"
    open_books: bool = True

    @property
    def theta(self) -> float:
        """0 for a price taker."""
        return 0.0 if self.coordinated is False else self.slope or 0.0

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        require_unique("units", (unit.name for unit in self.units))
        require_unique("areas", (area.name for area in self.areas))
        if self.coordinated and self.slope is None:
            raise ValueError("a coordinated firm needs a slope: the price fall per MW it expects")
        return self
