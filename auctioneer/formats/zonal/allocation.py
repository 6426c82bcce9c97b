"""An allocation of the clock, worked out from its weights with no solver."""

import math
from collections.abc import Iterator, Sequence

from auctioneer.formats.money import cents
from auctioneer.formats.zonal import network
from auctioneer.formats.zonal.book import Book, Lots
from auctioneer.formats.zonal.decisions import Allocation
from auctioneer.formats.zonal.network import Toll
from auctioneer.formats.zonal.settings import ZonalCase

GAP_PER_LOT = 0.01
WHOLE = 1e-3  # how far a mix of bids may be from whole lots


def tolerance(case: ZonalCase) -> float:
    return GAP_PER_LOT * case.demand


def most_shortfall(book: Book) -> list[int]:
    """Demand may go unmet only where the price has reached the cap, or once the rounds are up."""
    pairs = zip(book.case.products, below_cap(book), strict=True)
    return [product.demand if book.is_last or not room else 0 for product, room in pairs]


def below_cap(book: Book) -> list[float]:
    """By product: what an unmet lot, reckoned at the cap, costs more than a sold one."""
    cap = cents(book.case.price_cap)
    return [max(cap - price, 0) / 100 for price in book.pages[-1].price_cents.values()]


class Settlement:
    def __init__(self, book: Book, allocation: Allocation) -> None:
        self._book, self._allocation = book, allocation
        products, mixes = book.case.products, allocation.mixes
        self._mixed = {
            seat.name: {
                p.name: math.fsum(
                    w * book.pages[k].bids[seat.name][p.name] for k, w in mixes[seat.name]
                )
                for p in products
            }
            for seat in book.case.seats
        }
        self.lots: dict[str, Lots] = {
            seat: {product: round(lots) for product, lots in mixed.items()}
            for seat, mixed in self._mixed.items()
        }
        self.make_whole = {
            seat: math.fsum(w * book.regret(seat, k) for k, w in mixes[seat]) for seat in self.lots
        }
        self.exports = [
            sum(lots[p.name] for lots in self.lots.values()) + short - p.demand
            for p, short in zip(products, allocation.shortfall, strict=True)
        ]

    def gap(self, tolls: Sequence[Toll]) -> float:
        """No allocation whatever is cheaper than this one by more, judged by the bids alone."""
        prices = self._book.pages[-1].prices
        idle = network.most_rent(self._book.case, prices, tolls) + network.dot(prices, self.exports)
        unmet = network.dot(below_cap(self._book), self._allocation.shortfall)
        return math.fsum(self.make_whole.values()) + max(idle, 0.0) + unmet

    def faults(self) -> Iterator[str]:
        case, allocation = self._book.case, self._allocation
        for seat, mixed in self._mixed.items():
            if abs(math.fsum(weight for _, weight in allocation.mixes[seat]) - 1) > 1e-6:
                yield f"the weights of {seat}'s bids do not add up to 1"
            if any(abs(lots - round(lots)) > WHOLE for lots in mixed.values()):
                yield f"{seat}'s bids do not mix to whole lots"
        limits = zip(case.products, allocation.shortfall, most_shortfall(self._book), strict=True)
        for product, short, most in limits:
            if short > most:
                yield f"{product.name!r} may not fall {short:,} lots short at its price"
        yield from network.faults(case, self.exports)
