"""Exit prices: a reduction says where, between the last price and this one, its lots left."""

import bisect

from auctioneer.formats.base import Refusal
from auctioneer.formats.clock.bids import Bid, require_within
from auctioneer.formats.clock.book import Book, Dial
from auctioneer.formats.clock.options.protection import Protection
from auctioneer.formats.money import cents
from protocol.messages import Fields
from scenarios.errors import counted


class ExitPrices(Protection):
    def call(self, seat: str) -> Fields:
        last = {product: dial.last_cents / 100 for product, dial in self._book.dials.items()}
        return {**super().call(seat), "last_prices": last}

    def check(self, seat: str, bid: Bid) -> None:
        for product, steps in bid.exits.items():
            dial, offered = self._book.dials[product], self._book.held[seat][product]
            leaving = max(offered - self.denied(product, seat) - bid.lots[product], 0)
            if (named := sum(step.lots for step in steps)) > leaving:
                raise Refusal(
                    "bad_exits",
                    f"the bid has exit prices for {counted(named, 'lot')} of {product!r}, "
                    f"but takes out {leaving:,} that can have one",
                )
            require_within("bad_exits", product, steps, dial.price_cents, dial.last_cents)


def settle_on_crossings(book: Book) -> None:
    """A sloped demand may have passed the supply within a decrement. The price is then there."""
    for dial in book.dials.values():
        if dial.supply and dial.excess < 0 and (crossing := _crossing(dial)) is not None:
            dial.exit_cents = crossing


def _crossing(dial: Dial) -> int | None:
    highest = min(dial.reserve_cents, cents(dial.product.start_price))
    prices = range(dial.paid_cents, highest + 1)
    at = bisect.bisect_left(prices, -dial.supply, key=lambda price: -dial.reference_at(price))
    if at == len(prices):
        return None
    # Demand may step past the supply within one cent, and nothing is bought beyond demand.
    return prices[at] - (dial.reference_at(prices[at]) < dial.supply)
