"""Prices as whole cents, and other settings as the decimals that were written."""

from fractions import Fraction
from typing import Annotated

from pydantic import AfterValidator

from scenarios.settings import Money


def exact(number: float) -> Fraction:
    """The decimal that the user wrote, not the float nearest to it."""
    return Fraction(repr(number))


def cents(price: float) -> int:
    return round(price * 100)


def _check_cents(price: float) -> float:
    if exact(price) * 100 != cents(price):
        raise ValueError(f"must be a multiple of 0.01, not {price}")
    return price


Price = Annotated[Money, AfterValidator(_check_cents)]
