"""The `auction.toml` of a sealed-bid auction."""

from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from auctioneer.formats.buyers import Buyers, require_matching
from auctioneer.formats.case import MOST_SEATS, Case, Named, Seat, Timing
from auctioneer.formats.money import Price, cents
from protocol.sealed import Payment
from scenarios.settings import HIGHEST_PRICE, Lots, Month, MonthCount

MOST_ROUNDS = 100


class SealedRules(Timing):
    payment: Payment = "first"
    reserve_price: Annotated[Price, Field(ge=0)] | None = None
    reserve_step: Annotated[Price, Field(ge=0)] | None = None
    max_rounds: Annotated[int, Field(ge=1, le=MOST_ROUNDS)] = 1

    def reserve_after(self, silent_rounds: int) -> float | None:
        if self.reserve_price is None:
            return None
        return (cents(self.reserve_price) + silent_rounds * cents(self.reserve_step or 0)) / 100

    @model_validator(mode="after")
    def _repeats_raise_a_reserve(self) -> Self:
        if self.max_rounds > 1 and None in (self.reserve_price, self.reserve_step):
            raise ValueError(
                f"max_rounds = {self.max_rounds} repeats the auction with a raised reserve, "
                "so it needs both reserve_price and reserve_step"
            )
        if (self.reserve_after(self.max_rounds - 1) or 0) > HIGHEST_PRICE:
            raise ValueError(f"reserve_step takes the reserve over the limit of {HIGHEST_PRICE:,}")
        return self


class Contract(Named):
    start: Month | None = None
    months: MonthCount | None = None
    demand: Annotated[Lots, Field(ge=1)]

    @model_validator(mode="after")
    def _dated_or_not(self) -> Self:
        if (self.start is None) != (self.months is None):
            raise ValueError("needs both start and months, or neither")
        return self


class SealedCase(Case):
    rules: SealedRules = Field(default_factory=SealedRules)
    products: list[Contract]
    seats: Annotated[list[Seat], Field(min_length=1, max_length=MOST_SEATS)]
    buyers: Buyers = []

    @property
    def contract(self) -> Contract:
        return self.products[0]

    @field_validator("products")
    @classmethod
    def _one_contract(cls, products: list[Contract]) -> list[Contract]:
        if len(products) != 1:
            raise ValueError(
                f"a sealed auction sells one product, not {len(products):,}; give each its own case"
            )
        return products

    @model_validator(mode="after")
    def _buyers_want_the_contract(self) -> Self:
        require_matching(self.buyers, self.products)
        return self
