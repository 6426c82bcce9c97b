"""The `auction.toml` of a zonal auction."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from auctioneer.formats.case import Case, Named, Seat, Timing
from auctioneer.formats.money import Price
from auctioneer.formats.zonal.topology import require_connected
from scenarios.errors import counted, suggest
from scenarios.settings import Lots, Name, Settings, require_unique
from scenarios.zonal.activity import MOST_LOTS
from scenarios.zonal.costs import HIGHEST_PRICE, Costs

MOST_PRODUCTS = 60
MOST_LINES = 100
MOST_SEATS = 500
MOST_HOURS = 8784
MOST_ROUNDS = 10_000
MOST_WEIGHTS = 100_000  # products x hours: they travel in a welcome
MOST_FLOWS = 200_000  # lines x hours
MOST_BRIEF_PRODUCTS = 4  # robots bid on the auctioneer's own loop
MEAN_TOLERANCE = 0.01
CAP_OVER_START = 5

ZonalPrice = Annotated[Price, Field(ge=-HIGHEST_PRICE, le=HIGHEST_PRICE)]
Megawatts = Annotated[float, Field(ge=0, le=1e9)]


def _shape(value: object) -> str:
    if isinstance(value, dict | Ways):
        return "ways"
    return "hours" if isinstance(value, list) else "number"


_Number = Annotated[Megawatts, Tag("number")]
_Hours = Annotated[list[Megawatts], Field(max_length=MOST_HOURS), Tag("hours")]
Hourly = Annotated[
    _Number | _Hours, Discriminator(lambda value: "hours" if isinstance(value, list) else "number")
]


class Ways(Settings):
    forward: Hourly  # the direction in which the factors count a flow as positive
    backward: Hourly


class Line(Named):
    limit: Annotated[_Number | _Hours | Annotated[Ways, Tag("ways")], Discriminator(_shape)]
    factors: Annotated[
        dict[Name, Annotated[float, Field(ge=-10, le=10)]],
        Field(min_length=1, max_length=MOST_PRODUCTS),
    ]

    @property
    def ways(self) -> tuple[float | list[float], float | list[float]]:
        limit = self.limit
        return (limit.forward, limit.backward) if isinstance(limit, Ways) else (limit, limit)

    def limits(self, hours: int) -> list[list[float]]:
        """Forward and then backward, by hour."""
        return [way if isinstance(way, list) else [way] * hours for way in self.ways]


def _mean_one(weights: list[float]) -> list[float]:
    mean = math.fsum(weights) / len(weights)
    if abs(mean - 1) > MEAN_TOLERANCE:
        remedy = f"divide each by {mean:.6g}" if mean else "some must be above 0"
        raise ValueError(f"its weights have a mean of {mean:.6g}, and need a mean of 1; {remedy}")
    return weights


Profile = Annotated[
    list[Annotated[float, Field(ge=0, le=MOST_HOURS)]],
    Field(min_length=1, max_length=MOST_HOURS),
    AfterValidator(_mean_one),
]


class ZonalRules(Timing):
    update: Literal["secant", "extragradient"] = "secant"
    max_rounds: Annotated[int, Field(ge=1, le=MOST_ROUNDS)] | None = None
    price_cap: ZonalPrice | None = None
    max_step: Annotated[float, Field(ge=0.1, le=HIGHEST_PRICE)] = 20.0
    supply_slope: Annotated[float, Field(ge=0.01, le=1e7)] | None = None  # MW per unit of price
    solve_seconds: Annotated[float, Field(ge=0.1, le=3600)] = 60.0
    proxy: bool = False

    @property
    def last_round(self) -> int:
        return self.max_rounds or (100 if self.update == "secant" else 1000)

    @property
    def slope(self) -> float:
        return self.supply_slope or (50.0 if self.update == "secant" else 100.0)


class Product(Named):
    zone: Name
    profile: Name
    demand: Annotated[Lots, Field(le=MOST_LOTS)]
    start_price: ZonalPrice
    reserve_price: Annotated[ZonalPrice, Field(ge=0)] | None = None  # of the proxy phase


class ZonalSeat(Seat):
    costs: Costs | None = None

    @model_validator(mode="after")
    def _robots_have_costs(self) -> Self:
        if self.walk_in and not self.costs:
            raise ValueError(
                "a walk-in seat needs costs, for its brief and its robot: "
                "products, linear, quadratic and capacity"
            )
        if self.costs and len(self.costs.products) > MOST_BRIEF_PRODUCTS:
            raise ValueError(f"costs: a brief has at most {MOST_BRIEF_PRODUCTS} products")
        return self


class ZonalCase(Case):
    rules: ZonalRules = Field(default_factory=ZonalRules)
    profiles: Annotated[dict[Name, Profile], Field(min_length=1, max_length=MOST_PRODUCTS)]
    lines: Annotated[list[Line], Field(max_length=MOST_LINES)] = []
    products: Annotated[list[Product], Field(min_length=1, max_length=MOST_PRODUCTS)]
    seats: Annotated[list[ZonalSeat], Field(min_length=1, max_length=MOST_SEATS)]

    @property
    def hours(self) -> int:
        return len(next(iter(self.profiles.values())))

    @property
    def zones(self) -> list[str]:
        return list(dict.fromkeys(product.zone for product in self.products))

    @property
    def demand(self) -> int:
        return sum(product.demand for product in self.products)

    @property
    def price_cap(self) -> float:
        if self.rules.price_cap is not None:
            return self.rules.price_cap
        return round(CAP_OVER_START * max(1.0, *(p.start_price for p in self.products)), 2)

    def reserve_price(self, product: Product) -> float:
        return max(self.price_cap, 0) if product.reserve_price is None else product.reserve_price

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        require_unique("lines", (line.name for line in self.lines))
        for faults in (self._in_hours(), self._in_products(), self._in_names()):
            for fault in faults:
                raise ValueError(fault)
        require_connected(self.zones, {line.name: line.factors for line in self.lines})
        return self

    def _in_hours(self) -> Iterator[str]:
        first, hours = next(iter(self.profiles)), self.hours
        for name, weights in self.profiles.items():
            if len(weights) != hours:
                yield (
                    f"profiles.{name}: has {counted(len(weights), 'hour')}, but {first!r} has "
                    f"{hours:,}; every profile needs the same length"
                )
        for number, line in enumerate(self.lines, 1):
            for way in line.ways:
                if isinstance(way, list) and len(way) != hours:
                    yield (
                        f"lines[{number}].limit: {line.name!r} has {counted(len(way), 'hour')}, "
                        f"but the profiles have {hours:,}; give a limit for each, or one number"
                    )
        for key, count, most in (
            ("products", len(self.products), MOST_WEIGHTS),
            ("lines", len(self.lines), MOST_FLOWS),
        ):
            if count * hours > most:
                yield (
                    f"{key}: {count} of them over {hours:,} hours are too many; "
                    f"{key} times hours may be at most {most:,}"
                )

    def _in_products(self) -> Iterator[str]:
        seen: dict[tuple[str, str], str] = {}
        for number, product in enumerate(self.products, 1):
            key, profile = f"products[{number}]", product.profile
            if profile not in self.profiles:
                yield f"{key}.profile: {profile!r} is unknown; {suggest(profile, self.profiles)}"
            if (twin := seen.setdefault((product.zone, profile), product.name)) != product.name:
                yield f"{key}: has the zone and profile of {twin!r}; make them one product"
            if product.start_price > self.price_cap:
                yield (
                    f"{key}.start_price: {product.start_price:g} must not be above "
                    f"rules.price_cap ({self.price_cap:g})"
                )
            if product.reserve_price is not None and not self.rules.proxy:
                yield (
                    f"{key}.reserve_price: serves only the proxy phase; set rules.proxy = true, "
                    "or limit the clock with rules.price_cap"
                )
        if not self.demand:
            yield "products: none has a demand, so there is nothing to buy"

    def _in_names(self) -> Iterator[str]:
        zones, names = self.zones, [product.name for product in self.products]
        for number, line in enumerate(self.lines, 1):
            for zone in (zone for zone in line.factors if zone not in zones):
                hint = suggest(zone, zones)
                yield f"lines[{number}].factors: no product is in a zone {zone!r}; {hint}"
        for seat in self.seats:
            for name in seat.costs.products if seat.costs else ():
                if name not in names:
                    hint = suggest(name, names)
                    yield f"seats: the costs of {seat.name!r} name no product {name!r}; {hint}"
