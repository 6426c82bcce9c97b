"""The clock's bids so far. A book never changes, so a solver's thread may read it."""

from collections.abc import Mapping
from typing import NamedTuple

from auctioneer.formats.revealed_preference import Choice
from auctioneer.formats.zonal.settings import ZonalCase
from scenarios.zonal.activity import Leeway

Lots = dict[str, int]  # of every product, in the case's order


class Page(NamedTuple):
    round: int
    price_cents: Lots
    bids: Mapping[str, Lots]

    @property
    def prices(self) -> list[float]:
        return [cents / 100 for cents in self.price_cents.values()]

    @property
    def supply(self) -> list[int]:
        return [sum(lots[product] for lots in self.bids.values()) for product in self.price_cents]


class Book(NamedTuple):
    case: ZonalCase
    pages: tuple[Page, ...] = ()

    @property
    def is_last(self) -> bool:
        return len(self.pages) >= self.case.rules.last_round

    def plus(self, page: Page) -> "Book":
        return Book(self.case, (*self.pages, page))

    def choices(self, seat: str) -> list[Choice]:
        return [Choice(page.round, page.price_cents, page.bids[seat]) for page in self.pages]

    def leeway(self, seat: str, price_cents: Lots) -> Leeway:
        return Leeway.after(((p.price_cents, p.bids[seat]) for p in self.pages), price_cents)

    def regret(self, seat: str, index: int) -> float:
        """(p_k - p*) . (x_k - x*): the most that the seat can lose at p* by its bid k, not x*."""
        then, last = self.pages[index], self.pages[-1]
        cents = sum(
            (then.price_cents[p] - now) * (then.bids[seat][p] - last.bids[seat][p])
            for p, now in last.price_cents.items()
        )
        return max(cents, 0) / 100

    def worth(self, seat: str, index: int) -> float:
        """Of the seat's bid k, at its own round's prices."""
        page = self.pages[index]
        return sum(page.price_cents[p] * lots for p, lots in page.bids[seat].items()) / 100
