"""Reads an offer as it came over the wire."""

from collections.abc import Collection

from auctioneer.formats.base import Refusal
from protocol.day_ahead import MOST_STEPS
from protocol.messages import Fields
from scenarios.errors import listed, shown
from scenarios.settings import HIGHEST_PRICE, MOST_LOTS
from scenarios.steps.amounts import Steps

Bid = dict[str, Steps]  # by product, in the order offered

_SHAPE = "`steps`: by product, a list of `price` and `quantity`"


def read_bid(offer: Fields, products: Collection[str]) -> Bid:
    by_product = offer.get("steps")
    if not isinstance(by_product, dict):
        raise Refusal("bad_offer", f"an offer needs {_SHAPE}")
    for product, steps in by_product.items():
        if product not in products:
            raise Refusal(
                "unknown_product",
                f"{shown(product)} is not on sale; the products are {listed(products, most=12)}",
            )
        if not isinstance(steps, list) or not all(isinstance(step, dict) for step in steps):
            raise Refusal("bad_offer", f"{product!r} has {shown(steps)}; an offer needs {_SHAPE}")
    if (count := sum(map(len, by_product.values()))) > MOST_STEPS:
        raise Refusal("too_large", f"the offer has {count:,} steps; the limit is {MOST_STEPS:,}")
    return {
        product: [
            (
                _number(step, "price", product, -HIGHEST_PRICE, HIGHEST_PRICE),
                _number(step, "quantity", product, 0, MOST_LOTS),
            )
            for step in steps
        ]
        for product, steps in by_product.items()
    }


def _number(step: Fields, key: str, product: str, least: int, most: int) -> float:
    value = step.get(key)
    if isinstance(value, int | float) and not isinstance(value, bool) and least <= value <= most:
        return float(value) + 0.0  # or the order of arrival would choose between 0.0 and -0.0
    raise Refusal(
        f"bad_{key}",
        f"a {key} in {product!r} must be a number from {least:,} to {most:,}, not {shown(value)}",
    )
