"""Flows on the lines, in plain arithmetic that is the same on every machine."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from auctioneer.formats.zonal.settings import Line, ZonalCase

OVERLOAD_MW = 1e-4  # what a solver's rounding may add to a flow

Vector = Sequence[float]  # a figure for each product, in the case's order


class Toll(NamedTuple):
    """The worth of a further MW on a line in one hour. It is negative for the backward limit."""

    line: int
    hour: int
    price: float


def dot(one: Vector, other: Vector) -> float:
    return math.fsum(a * b for a, b in zip(one, other, strict=True))


def references(case: ZonalCase) -> list[int]:
    """For each product, the last with its profile. That one takes the negative sum of the rest."""
    last = {product.profile: index for index, product in enumerate(case.products)}
    return [last[product.profile] for product in case.products]


def widest_export(case: ZonalCase) -> int:
    """No allocation comes near it. It keeps exports finite where no line limits them."""
    return 2 * case.demand


def flows(case: ZonalCase, line: Line, exports: Vector) -> list[float]:
    """By hour, from each product's net export."""
    total = [0.0] * case.hours
    for profile, weights in case.profiles.items():
        crossing = math.fsum(
            line.factors.get(product.zone, 0.0) * export
            for product, export in zip(case.products, exports, strict=True)
            if product.profile == profile
        )
        total = [flow + crossing * weight for flow, weight in zip(total, weights, strict=True)]
    return total


def faults(case: ZonalCase, exports: Vector) -> Iterator[str]:
    """Why these net exports cannot be."""
    for profile in case.profiles:
        own = (y for p, y in zip(case.products, exports, strict=True) if p.profile == profile)
        if abs(left := math.fsum(own)) > OVERLOAD_MW:
            yield f"the zones do not balance in {profile!r}, by {left:g} lots"
    for line in case.lines:
        hours = zip(flows(case, line, exports), *line.limits(case.hours), strict=True)
        for hour, (flow, forward, backward) in enumerate(hours, 1):
            if not -backward - OVERLOAD_MW <= flow <= forward + OVERLOAD_MW:
                yield f"{line.name!r} is overloaded in hour {hour}, with {flow:g} MW"


def most_rent(case: ZonalCase, prices: Vector, tolls: Sequence[Toll]) -> float:
    """A bound on any flows' congestion rent at these prices. The right tolls make it tight."""
    at_source, rent = list(prices), []
    for number, hour, price in tolls:
        line = case.lines[number]
        rent.append(abs(price) * line.limits(case.hours)[price < 0][hour])
        for index, product in enumerate(case.products):
            weight = case.profiles[product.profile][hour]
            at_source[index] += price * line.factors.get(product.zone, 0.0) * weight
    unexplained = (abs(at_source[j] - at_source[last]) for j, last in enumerate(references(case)))
    return math.fsum(rent) + widest_export(case) * math.fsum(unexplained)


def line_prices(case: ZonalCase, tolls: Sequence[Toll]) -> dict[str, float]:
    return {
        line.name: round(math.fsum(abs(toll.price) for toll in tolls if toll.line == number), 4)
        for number, line in enumerate(case.lines)
    }
