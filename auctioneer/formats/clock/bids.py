"""Reads an offer as it came over the wire."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from auctioneer.formats.base import Refusal
from auctioneer.formats.clock.book import Lots
from protocol.messages import Fields
from scenarios.errors import listed, shown
from scenarios.settings import HIGHEST_PRICE


class Step(NamedTuple):
    price_cents: int
    lots: int


Steps = Mapping[str, list[Step]]  # by product


class Bid(NamedTuple):
    lots: Lots
    exits: Steps
    steps: Steps


def read_bid(offer: Fields, products: Collection[str]) -> Bid:
    quantities = offer.get("quantities")
    if not isinstance(quantities, dict):
        raise Refusal("bad_offer", "an offer needs `quantities`: a map from product to lots")
    _require_products(quantities, products)
    lots = dict.fromkeys(products, 0)
    for product, quantity in quantities.items():
        lots[product] = _read_lots(product, quantity)
    return Bid(lots, _read_steps(offer, "exits", products), _read_steps(offer, "steps", products))


def spell(steps: list[Step]) -> str:
    return "; ".join(f"{step.lots} at {step.price_cents / 100:.2f}" for step in steps)


def require_within(code: str, product: str, steps: list[Step], lowest: int, highest: int) -> None:
    for step in steps:
        if not lowest <= step.price_cents <= highest:
            raise Refusal(
                code,
                f"prices in {product!r} must be from {lowest / 100:,.2f} to {highest / 100:,.2f}, "
                f"not {step.price_cents / 100:,.2f}",
            )


def _require_products(names: Collection[object], products: Collection[str]) -> None:
    for name in names:
        if name not in products:
            raise Refusal(
                "unknown_product",
                f"{shown(name)} is not on sale; the products are {listed(products, most=12)}",
            )


def _read_lots(product: str, quantity: object) -> int:
    # JavaScript has only floats, so 5.0 is a whole number. True is not.
    if (type(quantity) is int or (type(quantity) is float and quantity.is_integer())) and (
        quantity >= 0
    ):
        return int(min(quantity, 2**64))
    raise Refusal(
        "bad_quantity",
        f"lots of {product!r} must be a whole number, 0 or more, not {shown(quantity)}",
    )


def _read_steps(offer: Fields, key: str, products: Collection[str]) -> Steps:
    if (by_product := offer.get(key)) is None:
        return {}
    if not isinstance(by_product, dict):
        raise Refusal(f"bad_{key}", f"`{key}` must be a map from product to a list")
    _require_products(by_product, products)
    found = {product: list(_steps(key, product, steps)) for product, steps in by_product.items()}
    return {product: steps for product, steps in found.items() if steps}


def _steps(key: str, product: str, steps: object) -> Iterator[Step]:
    if not isinstance(steps, list) or not all(isinstance(step, dict) for step in steps):
        raise Refusal(f"bad_{key}", f"`{key}` of {product!r} must be a list of `lots` and `price`")
    for step in steps:
        lots, price = _read_lots(product, step.get("lots")), step.get("price")
        is_price = type(price) in (int, float) and abs(price) <= HIGHEST_PRICE
        if not is_price or abs(price * 100 - round(price * 100)) > 1e-4:
            raise Refusal(
                f"bad_{key}",
                f"a price in {product!r} must be a multiple of 0.01, not {shown(price)}",
            )
        if lots:
            yield Step(round(price * 100), lots)
