"""The buyers behind an auction, and the contracts into which each award is split."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated

from pydantic import Field

from auctioneer.formats.apportion import apportion
from auctioneer.formats.case import Named
from auctioneer.formats.money import exact
from protocol.messages import Fields
from scenarios.errors import suggest
from scenarios.settings import MOST_LOTS, require_unique

MOST_BUYERS = 1000
PARTS_PER_LOT = 1000


class Buyer(Named):
    demand: dict[str, Annotated[float, Field(ge=0, le=MOST_LOTS)]]


Buyers = Annotated[list[Buyer], Field(max_length=MOST_BUYERS)]


def require_matching(buyers: Sequence[Buyer], products: Sequence[Named]) -> None:
    require_unique("buyers", (buyer.name for buyer in buyers))
    names = [product.name for product in products]
    for number, buyer in enumerate(buyers, 1):
        for name in buyer.demand:
            if name not in names:
                hint = suggest(name, names)
                raise ValueError(f"buyers[{number}].demand: {name!r} is not a product; {hint}")
    for name in names:
        if buyers and not any(buyer.demand.get(name) for buyer in buyers):
            raise ValueError(f"buyers: none has a demand for {name!r}; give it at least one")


def split(buyers: Sequence[Buyer], product: str, awards: list[Fields]) -> Iterator[Fields]:
    """One product's awards as contracts, in proportion to the buyers' demand."""
    demands = [exact(buyer.demand.get(product, 0)) for buyer in buyers]
    scale = math.lcm(*(demand.denominator for demand in demands))
    weights = [int(demand * scale) for demand in demands]
    for award in awards:
        parts = apportion(award["quantity"] * PARTS_PER_LOT, weights)
        for buyer, part in zip(buyers, parts, strict=True):
            if part:
                yield {
                    "seller": award["bidder"],
                    "buyer": buyer.name,
                    "product": product,
                    "quantity": part / PARTS_PER_LOT,
                    "price": award["price"],
                }
