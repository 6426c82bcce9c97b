"""Clears one product by merit order, in the decimals that were written.

Prices are only compared, and floats compare as their decimals do. Quantities are added, so they
become exact first: in floats, 0.1 + 0.7 falls short of 0.8 and lets a dearer step set the price.
"""

import bisect
import decimal
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from operator import itemgetter

Step = tuple[float, float]  # a price, and a quantity of 0 or more
Demand = Callable[[float], Fraction]  # what is wanted at a price; never more at a higher one

_PRICE, _QUANTITY = itemgetter(0), itemgetter(1)
_MILLION = 10**6
_FIFTEEN_DIGITS = 10**15  # up to which no two decimals are the same float
# Sums of decimals are several times quicker than sums of fractions, and here they never round.
_EXACT = decimal.Context(prec=decimal.MAX_PREC, traps=[decimal.Inexact])


@dataclass(frozen=True)
class Clearing:
    volume: Fraction
    last_accepted: float | None  # the price of the dearest step that sells, if any does
    first_rejected: float | None  # of the cheapest that is not sold out, if there is one
    share: Fraction  # that is accepted of each step at `last_accepted`

    def price(self, by_first_rejected: bool = False) -> float | None:
        """None if nothing is traded."""
        if by_first_rejected and self.volume and self.first_rejected is not None:
            return self.first_rejected
        return self.last_accepted

    def accepted(self, steps: Sequence[Step]) -> Fraction:
        """How much is sold of these, which were among the offers."""
        if (margin := self.last_accepted) is None:
            return Fraction()
        whole = total([quantity for price, quantity in steps if price < margin])
        tied = [quantity for price, quantity in steps if price == margin]
        return whole + self.share * total(tied) if tied else whole


def clear(offers: Iterable[Step], demand: Demand) -> Clearing:
    """Ties are shared pro rata, so the order of the offers changes nothing."""
    steps = sorted(filter(_QUANTITY, offers), key=_PRICE)
    before = _running_totals(map(_QUANTITY, steps))
    covering = bisect.bisect_left(
        range(len(steps)), True, key=lambda n: _fraction(before[n + 1]) >= demand(steps[n][0])
    )
    volume = _fraction(before[covering])
    if covering < len(steps):
        volume = max(volume, demand(steps[covering][0]))
    unsold = bisect.bisect_right(before, volume, key=_fraction) - 1
    first_rejected = steps[unsold][0] if unsold < len(steps) else None
    if not volume:
        return Clearing(volume, None, first_rejected, Fraction())
    margin = steps[bisect.bisect_left(before, volume, key=_fraction) - 1][0]
    cheaper = _fraction(before[bisect.bisect_left(steps, margin, key=_PRICE)])
    tied = _fraction(before[bisect.bisect_right(steps, margin, key=_PRICE)]) - cheaper
    return Clearing(volume, margin, first_rejected, (volume - cheaper) / tied)


def fixed_demand(quantity: float) -> Demand:
    wanted = total([quantity])
    return lambda price: wanted


def stepped_demand(bids: Iterable[Step]) -> Demand:
    """Each bid wants its quantity at its price or below."""
    steps = sorted(bids, key=_PRICE, reverse=True)
    before = _running_totals(map(_QUANTITY, steps))
    return lambda price: _fraction(before[bisect.bisect(steps, -price, key=lambda step: -step[0])])


def curve(steps: Iterable[Step], falling: bool = False) -> list[Step]:
    """Each price in merit order, with the total quantity up to it."""
    ordered = sorted(filter(_QUANTITY, steps), key=_PRICE, reverse=falling)
    totals = _running_totals(map(_QUANTITY, ordered))[1:]
    reached = dict(zip(map(_PRICE, ordered), totals, strict=True))
    return [(price, float(_fraction(quantity))) for price, quantity in reached.items()]


def total(quantities: Iterable[float]) -> Fraction:
    return _fraction(_running_totals(quantities)[-1])


def _running_totals(quantities: Iterable[float]) -> list[int | Decimal]:
    """From 0, in millionths. Most quantities are a whole number of them, which is quick to find."""
    with decimal.localcontext(_EXACT):
        parts: list[int | Decimal] = [
            whole
            if (whole := round(quantity * 1e6)) / 1e6 == quantity and whole <= _FIFTEEN_DIGITS
            else Decimal(repr(quantity)) * _MILLION
            for quantity in quantities
        ]
        return list(itertools.accumulate(parts, initial=0))


def _fraction(millionths: int | Decimal) -> Fraction:
    numerator, denominator = millionths.as_integer_ratio()
    return Fraction(numerator, denominator * _MILLION)
