"""Clears one time step, in whole kW. What was accepted stays on offer until it is replaced."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from auctioneer.formats import merit_order
from auctioneer.formats.apportion import apportion
from auctioneer.formats.money import exact
from auctioneer.formats.spot.settings import Product
from protocol.spot import KW

Owner = tuple[str, str]  # a seat, and its unit
Block = tuple[float, int, Owner]  # a price, and kW


@dataclass(frozen=True)
class Cleared:
    price: float
    supply: int = 0
    volume: int = 0  # with the loads
    shortage: int = 0
    sold: list[Block] = field(default_factory=list)
    forced: list[Block] = field(default_factory=list)  # sold too, though withdrawn


def clear(
    product: Product, offered: list[Block], load: int, last: Cleared, opening_price: float
) -> Cleared:
    withdrawn, wanted = _withdrawn(offered, last), _demand(product, load)
    steps = [(price, kw) for price, kw, _ in offered + withdrawn]
    clearing, supply = merit_order.clear(steps, wanted), sum(kw for _, kw in steps)
    volume, price = int(clearing.volume), clearing.last_accepted
    if price is None:
        if product.slope is None:
            return Cleared(opening_price, supply, 0, int(wanted(opening_price)))
        return Cleared(float(exact(product.slope) * exact(product.demand)), supply, 0, load)
    left = volume - sum(kw for asked, kw in steps if asked < price)
    sold, left = _accept(offered, price, left)
    forced, _ = _accept(withdrawn, price, left)  # last among equals
    # Demand that answers price is not short just because the last offer was below its curve.
    unmet = wanted(price if product.slope is None else opening_price) - volume
    return Cleared(price, supply, volume, max(int(unmet), 0), sold, forced)


def _withdrawn(offered: list[Block], last: Cleared) -> list[Block]:
    """A unit's offer stands in for the cheapest of what it sold."""
    cover = {owner: kw for _, kw, owner in offered}
    withdrawn = []
    for price, kw, owner in last.sold + last.forced:
        covered = cover.get(owner, 0)
        if kw > covered:
            withdrawn.append((price, kw - covered, owner))
        cover[owner] = max(covered - kw, 0)
    return withdrawn


def _demand(product: Product, load: int) -> merit_order.Demand:
    if product.slope is None:
        return merit_order.fixed_demand(round(product.demand * KW) + load)
    demand, slope = exact(product.demand), exact(product.slope)
    return lambda price: Fraction(max(math.floor((demand - exact(price) / slope) * KW), 0) + load)


def _accept(blocks: list[Block], price: float, left: int) -> tuple[list[Block], int]:
    """The blocks below the price, and those at it pro rata. Also what is then still left."""
    accepted = [block for block in blocks if block[0] < price]
    tied = [block for block in blocks if block[0] == price]
    sizes = [kw for _, kw, _ in tied]
    if sum(sizes) <= left:
        return accepted + tied, left - sum(sizes)
    shares = zip(apportion(left, sizes), tied, strict=True)
    return accepted + [(price, kw, block[2]) for kw, block in shares if kw], 0
