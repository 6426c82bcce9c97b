"""How far an oversupplied product's price falls."""

import math
from fractions import Fraction
from random import Random
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from auctioneer.formats.money import exact
from scenarios.settings import HIGHEST_PRICE, Settings

Amount = Annotated[float, Field(ge=0, le=HIGHEST_PRICE)]


class _Decrement(Settings):
    random: Annotated[float, Field(ge=0, le=1)] = 0.0  # so that a fall does not betray the excess

    def _in_cents(self, amount: Fraction, draw_key: str) -> int:
        if self.random:
            amount *= 1 + exact(self.random) * (2 * Fraction(Random(draw_key).random()) - 1)
        return max(1, math.floor(amount * 100 + Fraction(1, 2)))

    def _describe_chance(self) -> str:
        return f", give or take a random {self.random * 100:g}%" if self.random else ""


class FixedDecrement(_Decrement):
    kind: Literal["fixed"]
    amount: Annotated[Amount, Field(gt=0)]

    def cents(self, excess: int, demand: int, draw_key: str) -> int:
        return self._in_cents(exact(self.amount), draw_key)

    def describe(self) -> str:
        return f"by {self.amount:g}{self._describe_chance()}"


class ProportionalDecrement(_Decrement):
    kind: Literal["proportional"]
    gain: Amount
    min: Amount
    max: Annotated[Amount, Field(gt=0)]

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.min > self.max:
            raise ValueError(f"min ({self.min:g}) must not be above max ({self.max:g})")
        return self

    def cents(self, excess: int, demand: int, draw_key: str) -> int:
        amount = exact(self.gain) * excess / max(demand, 1)
        return self._in_cents(min(max(amount, exact(self.min)), exact(self.max)), draw_key)

    def describe(self) -> str:
        formula = f"by {self.gain:g} x excess supply / demand, from {self.min:g} to {self.max:g}"
        return formula + self._describe_chance()
