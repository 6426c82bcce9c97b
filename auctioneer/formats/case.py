"""The part of `auction.toml` that every format has."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from scenarios.settings import NAME_LETTERS, Name, Settings, Version, require_unique

MOST_SEATS = 20_000
MOST_PRODUCTS = 100
A_WEEK_SECONDS = 7 * 24 * 3600


class Timing(Settings):
    round_seconds: Annotated[float, Field(gt=0, le=A_WEEK_SECONDS)] = 900.0
    settle_seconds: Annotated[float, Field(ge=0, le=A_WEEK_SECONDS)] = 0.0
    deadline: Literal["close", "hold"] = "close"


class Named(Settings):
    name: Name


class Seat(Named):
    count: Annotated[int, Field(ge=1, le=MOST_SEATS)] | None = None
    walk_in: bool = False  # taken with the join code, and played by a robot while it is empty

    def copies(self) -> list[Self]:
        if self.count is None:
            return [self]
        digits = len(str(self.count))
        if len(self.name) + 1 + digits > NAME_LETTERS:
            raise ValueError(f"{self.name!r} leaves no room for its seats' numbers; shorten it")
        return [
            self.model_copy(update={"name": f"{self.name}-{number:0{digits}}", "count": None})
            for number in range(1, self.count + 1)
        ]


class Case(Settings):
    """A format narrows `rules`, `products` and `seats`, and may add tables of its own."""

    version: Version
    name: Name
    format: str
    currency: Annotated[Name, Field(max_length=12)] = "$"
    rules: Timing
    products: Sequence[Named]
    seats: Sequence[Seat]

    @field_validator("seats")
    @classmethod
    def _one_entry_each(cls, seats: Sequence[Seat]) -> list[Seat]:
        if (total := sum(seat.count or 1 for seat in seats)) > MOST_SEATS:
            raise ValueError(f"their counts add up to {total:,}; the limit is {MOST_SEATS:,}")
        return [copy for seat in seats for copy in seat.copies()]

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        require_unique("products", (product.name for product in self.products))
        require_unique("seats", (seat.name for seat in self.seats))
        return self
