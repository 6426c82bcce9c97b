"""The sealed-bid auction, explained at a prompt."""

import re

from bidder.formats.base import Ask, Guide
from protocol.messages import Fields, Welcome, parse_as
from protocol.sealed import Call, Product
from scenarios.errors import counted, shown

ABSTAIN = "none"

_PAYMENTS = {
    "first": "The lowest bid wins, and is paid its own price.",
    "second": "The lowest bid wins, and is paid the second lowest price. "
    "A lone bidder is paid the reserve price, or its own if there is none.",
}
_REPEATS = "If nobody bids, the auction may be repeated with a higher reserve price."
_PRICE = re.compile(r"[0-9]{1,10}(?:[.,][0-9]{1,2})?")


class SealedGuide(Guide):
    def __init__(self, welcome: Welcome) -> None:
        self._terms = welcome.auction.terms
        self._unit = f"{welcome.auction.currency}/MWh"
        self._product = parse_as(Product, welcome.auction.products[0])

    def introduction(self) -> list[str]:
        product = self._product
        size = f", {counted(product.quantity, 'lot')} of 1 average MW" if product.quantity else ""
        period = (
            f", {counted(product.months, 'month')} from {product.start}" if product.months else ""
        )
        return [
            f"One contract is on sale: {product.name}{size}{period}.",
            "Name one price for all of it, or abstain. No other seat sees your bid.",
            _PAYMENTS.get(self._terms.get("payment", ""), ""),
            "A draw settles a tie. If you miss a round, you abstain.",
            _REPEATS if self._terms.get("may_repeat") else "",
        ]

    def situation(self, call: Fields, rewound: bool) -> list[str]:
        called = parse_as(Call, call)
        lines = [f"  Nobody bid within {price:,.2f}." for price in called.failed_reserves[-1:]]
        if called.reserve_price is None:
            return [*lines, "  There is no reserve price."]
        return [*lines, f"  The reserve price is {called.reserve_price:,.2f} {self._unit}."]

    async def interview(self, call: Fields, offer: Fields | None, ask: Ask) -> Fields:
        price = offer["price"] if offer else None
        default = ABSTAIN if price is None else f"{price:.2f}"
        return {"price": await ask(f"Your price, or {ABSTAIN} to abstain", default, _read_price)}

    def describe(self, offer: Fields) -> str:
        return "no price" if offer["price"] is None else f"{offer['price']:,.2f} {self._unit}"

    def outlook(self, call: Fields, offer: Fields) -> tuple[str, bool]:
        """Either choice is final, since the round may close on it."""
        called = parse_as(Call, call)
        if offer["price"] is None:
            return "You abstain: if anybody else bids, the contract goes to them.", True
        if called.reserve_price is not None and offer["price"] > called.reserve_price:
            return "", False  # the auctioneer will name the limit
        paid = "" if called.payment == "first" else "the next lowest: at least "
        return f"If this is the lowest bid, you are paid {paid}{self.describe(offer)}.", True


def _read_price(text: str) -> float | None:
    if text.casefold() in (ABSTAIN, "abstain"):
        return None
    if not _PRICE.fullmatch(text):
        raise ValueError(
            f"{shown(text)} is not a price with at most two decimals; "
            f"type one like 61.50, or {ABSTAIN}"
        )
    return float(text.replace(",", "."))
