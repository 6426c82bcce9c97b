"""The `auction.toml` of a spot market."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from auctioneer.formats.case import Case, Named, Seat, Timing
from protocol.spot import KW, MOST_MW
from scenarios.settings import Name

MOST_PRODUCTS = 1000
MOST_SEATS = 1000
MOST_ROUNDS = 100_000
HIGHEST_OPENING = 1_000_000


class SpotRules(Timing):
    decrement: Annotated[float, Field(ge=0.01, le=HIGHEST_OPENING)] = 0.5
    opening_price: Annotated[float, Field(gt=0, le=HIGHEST_OPENING)]
    max_rounds: Annotated[int, Field(ge=1, le=MOST_ROUNDS)] = 10_000

    @model_validator(mode="after")
    def _leaves_room(self) -> Self:
        if self.decrement > self.opening_price:
            raise ValueError(
                f"decrement {self.decrement:g} is above opening_price, {self.opening_price:g}"
            )
        return self


class Product(Named):
    hours: Annotated[float, Field(ge=0.01, le=10_000)] = 1.0
    demand: Annotated[float, Field(ge=1 / KW, le=MOST_MW)]
    slope: Annotated[float, Field(ge=1e-9, le=HIGHEST_OPENING)] | None = None
    period: Name | None = None


class SpotCase(Case):
    rules: SpotRules
    products: Annotated[list[Product], Field(min_length=1, max_length=MOST_PRODUCTS)]
    seats: Annotated[list[Seat], Field(min_length=1, max_length=MOST_SEATS)]

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        if len(self.seats) > MOST_SEATS:
            raise ValueError(f"seats: there are {len(self.seats):,}; the limit is {MOST_SEATS:,}")
        names = {product.name for product in self.products}
        for number, product in enumerate(self.products, 1):
            if product.period in names:
                raise ValueError(
                    f"products[{number}].period: {product.period!r} is a product's name too; "
                    "a bidder file could not tell them apart"
                )
        return self
