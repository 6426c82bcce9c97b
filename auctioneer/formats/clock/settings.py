"""The `auction.toml` of a descending clock."""

import math
from fractions import Fraction
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from auctioneer.formats.case import MOST_PRODUCTS, MOST_SEATS, Case, Named, Seat, Timing
from scenarios.errors import suggest
from scenarios.settings import (
    HIGHEST_PRICE,
    MOST_LOTS,
    Lots,
    Money,
    Month,
    MonthCount,
    Settings,
    require_unique,
)

MOST_BUYERS = 1000
MOST_BRIEF_BLOCKS = 20


def exact(number: float) -> Fraction:
    """The decimal that the user wrote, not the float nearest to it."""
    return Fraction(repr(number))


def cents(price: float) -> int:
    return round(exact(price) * 100)


def _check_cents(price: float) -> float:
    if exact(price) * 100 != cents(price):
        raise ValueError(f"must be a multiple of 0.01, not {price}")
    return price


def _decrement_cents(amount: Fraction) -> int:
    return max(1, math.floor(amount * 100 + Fraction(1, 2)))


Price = Annotated[Money, AfterValidator(_check_cents)]
Amount = Annotated[float, Field(ge=0, le=HIGHEST_PRICE)]


class FixedDecrement(Settings):
    kind: Literal["fixed"]
    amount: Annotated[Amount, Field(gt=0)]

    def cents(self, supply: int, demand: int) -> int:
        return _decrement_cents(exact(self.amount))

    def describe(self) -> str:
        return f"by {self.amount:g}"


class ProportionalDecrement(Settings):
    kind: Literal["proportional"]
    gain: Amount
    min: Amount
    max: Annotated[Amount, Field(gt=0)]

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min > self.max:
            raise ValueError(f"min ({self.min:g}) must not be above max ({self.max:g})")
        return self

    def cents(self, supply: int, demand: int) -> int:
        amount = exact(self.gain) * (supply - demand) / max(demand, 1)
        return _decrement_cents(min(max(amount, exact(self.min)), exact(self.max)))

    def describe(self) -> str:
        return f"by {self.gain:g} x excess supply / demand, from {self.min:g} to {self.max:g}"


class ClockRules(Timing):
    decrement: Annotated[FixedDecrement | ProportionalDecrement, Field(discriminator="kind")]
    closing: Literal["total", "each-product"] = "total"
    surplus: Literal["commit", "ration"] = "commit"
    missed_bid: Literal["withdraw", "repeat"] = "withdraw"
    demand_cut: Annotated[float, Field(ge=0, le=1)] = 0.02
    price_floor: Price = 0.0


class Product(Named):
    start: Month | None = None
    months: MonthCount | None = None
    demand: Lots
    start_price: Price
    reserve_price: Price

    @model_validator(mode="after")
    def _whole_period(self) -> Self:
        if (self.start is None) != (self.months is None):
            raise ValueError("needs both start and months, or neither")
        return self


class BriefBlock(Settings):
    lots: Lots
    cost: Price
    spread: Annotated[int, Field(ge=0, le=HIGHEST_PRICE)] = 0  # each seat draws cost +- spread


class ClockSeat(Seat):
    eligibility: Lots
    blocks: (
        Annotated[list[BriefBlock], Field(min_length=1, max_length=MOST_BRIEF_BLOCKS)] | None
    ) = None

    @model_validator(mode="after")
    def _every_lot_has_a_cost(self) -> Self:
        if self.walk_in and not self.blocks:
            raise ValueError(
                "a walk-in seat needs blocks, for its brief and its robot, such as "
                f"blocks = [{{ lots = {self.eligibility}, cost = 50 }}]"
            )
        if self.blocks and (lots := sum(block.lots for block in self.blocks)) != self.eligibility:
            raise ValueError(
                f"its blocks have {lots:,} lots, and must add up to its eligibility of "
                f"{self.eligibility:,}"
            )
        return self


class Buyer(Named):
    demand: dict[str, Annotated[float, Field(ge=0, le=MOST_LOTS)]]


class ClockCase(Case):
    rules: ClockRules
    products: Annotated[list[Product], Field(min_length=1, max_length=MOST_PRODUCTS)]
    seats: Annotated[list[ClockSeat], Field(min_length=1, max_length=MOST_SEATS)]
    buyers: Annotated[list[Buyer], Field(max_length=MOST_BUYERS)] = []

    @model_validator(mode="after")
    def _prices_start_above_the_floor(self) -> Self:
        for number, product in enumerate(self.products, 1):
            if product.start_price < self.rules.price_floor:
                raise ValueError(
                    f"products[{number}].start_price: {product.start_price:g} must not be below "
                    f"rules.price_floor ({self.rules.price_floor:g})"
                )
        return self

    @model_validator(mode="after")
    def _buyers_match_products(self) -> Self:
        require_unique("buyers", (buyer.name for buyer in self.buyers))
        names = [product.name for product in self.products]
        for number, buyer in enumerate(self.buyers, 1):
            for name in buyer.demand:
                if name not in names:
                    hint = suggest(name, names)
                    raise ValueError(f"buyers[{number}].demand: {name!r} is not a product; {hint}")
        for name in names:
            if self.buyers and not any(buyer.demand.get(name) for buyer in self.buyers):
                raise ValueError(f"buyers: none has a demand for {name!r}; give it at least one")
        return self
