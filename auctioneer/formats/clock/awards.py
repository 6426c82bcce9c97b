"""From the lots that stand at the end to awards, and from awards to contracts."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from auctioneer.formats.apportion import apportion
from auctioneer.formats.buyers import split
from auctioneer.formats.clock.book import Book
from auctioneer.formats.clock.settings import ClockCase
from protocol.messages import Fields


class Win(NamedTuple):
    seat: str
    lots: int
    price_cents: int


def standing(book: Book, rationed: bool) -> dict[str, list[Win]]:
    """Every lot that is held within the reserve price; if `rationed`, cut pro rata to demand."""
    wins = {}
    for product, dial in book.dials.items():
        lots = [held[product] for held in book.held.values()]
        if rationed and dial.supply > dial.demand:
            lots = apportion(dial.demand, lots)
        if not dial.above_reserve:
            wins[product] = [
                Win(*won, dial.paid_cents) for won in zip(book.held, lots, strict=True)
            ]
    return wins


def outcome(case: ClockCase, book: Book, status: str, wins: Mapping[str, list[Win]]) -> Fields:
    prices, awards, contracts = {}, list[Fields](), list[Fields]()
    for product, dial in book.dials.items():
        won = [win for win in wins.get(product, ()) if win.lots]
        prices[product] = (_mean_cents(won) if won else dial.paid_cents) / 100
        awarded = [
            {"bidder": seat, "product": product, "quantity": lots, "price": price_cents / 100}
            for seat, lots, price_cents in won
        ]
        awards += awarded
        if case.buyers:
            contracts += split(case.buyers, product, awarded)
    result: Fields = {"status": status, "prices": prices, "awards": awards}
    return {**result, "contracts": contracts} if case.buyers else result


def _mean_cents(wins: list[Win]) -> int:
    """Prices differ within a product only after Phase 2."""
    paid = sum(win.lots * win.price_cents for win in wins)
    return math.floor(Fraction(paid, sum(win.lots for win in wins)) + Fraction(1, 2))
