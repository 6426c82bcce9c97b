"""The proxy phase's result, worked out from its winners with no solver."""

import math
from collections.abc import Iterator, Mapping

from auctioneer.formats.zonal import network
from auctioneer.formats.zonal.decisions import Cover
from auctioneer.formats.zonal.offers import Package
from auctioneer.formats.zonal.settings import ZonalCase

Packages = Mapping[str, list[Package]]  # by seat
CENT = 0.0101


def won(packages: Packages, cover: Cover) -> dict[str, Package]:
    return {seat: packages[seat][cover.winners[seat]] for seat in packages if seat in cover.winners}


def cost(case: ZonalCase, packages: Packages, cover: Cover) -> float:
    """With the reserve supplier's."""
    reserve = network.dot([case.reserve_price(p) for p in case.products], cover.shortfall)
    return math.fsum(package.cost for package in won(packages, cover).values()) + reserve


def surplus(case: ZonalCase, packages: Packages, cover: Cover) -> list[float]:
    """A package is bought whole, even if some of it is not needed."""
    bought = won(packages, cover).values()
    return [
        sum(package.lots[p.name] for package in bought) + short - p.demand - export
        for p, short, export in zip(case.products, cover.shortfall, cover.exports, strict=True)
    ]


def faults(case: ZonalCase, packages: Packages, cover: Cover) -> Iterator[str]:
    yield from network.faults(case, cover.exports)
    figures = cover.shortfall, cover.exports, surplus(case, packages, cover)
    for product, short, export, left in zip(case.products, *figures, strict=True):
        if left < -network.OVERLOAD_MW:
            yield f"the winners do not cover {product.name!r}"
        if short > product.demand + min(export, 0) + network.OVERLOAD_MW:
            yield f"{product.name!r} has more than its demand"
    winners = won(packages, cover)
    if not winners.keys() == cover.winners.keys() == cover.payments.keys() == cover.vickrey.keys():
        yield "the seats that are paid are not the winners"
    for seat, package in winners.items():
        if not package.cost - CENT <= cover.payments[seat] <= cover.vickrey[seat] + CENT:
            yield f"{seat}'s payment is not between its cost and its Vickrey payment"
