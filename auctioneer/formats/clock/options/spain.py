"""Safeguards in the style of Spain's CESUR auctions. The random decrement is in `decrements`."""

import math

from auctioneer.formats.base import Refusal
from auctioneer.formats.clock.bids import Bid
from auctioneer.formats.clock.book import Book
from auctioneer.formats.clock.options.base import Option
from auctioneer.formats.clock.settings import ClockCase, Suspension
from auctioneer.formats.money import exact
from protocol.messages import Fields
from scenarios.errors import counted


class Disclosure(Option):
    """The excess supply that made each price fall."""

    def public_call(self) -> Fields:
        disclosure, book = self._rules.disclosure, self._book
        if not (disclosure and book.closed_rounds):
            return {}
        return {
            "excess": {p: disclosure.tell(max(d.last_excess, 0)) for p, d in book.dials.items()}
        }


class LoadCaps(Option):
    def __init__(self, case: ClockCase, book: Book) -> None:
        super().__init__(case, book)
        self._caps = case.load_caps

    def call(self, seat: str) -> Fields:
        return {"load_caps": self._caps}

    def check(self, seat: str, bid: Bid) -> None:
        for product, cap in self._caps.items():
            if bid.lots[product] > cap:
                raise Refusal(
                    "over_load_cap", f"no seat may offer over {counted(cap, 'lot')} of {product!r}"
                )


class SwitchLimit(Option):
    def call(self, seat: str) -> Fields:
        return {"switch_limit": self._limit(seat)} if self._book.closed_rounds else {}

    def check(self, seat: str, bid: Bid) -> None:
        moved = sum(max(bid.lots[p] - had, 0) for p, had in self._book.held[seat].items())
        if self._book.closed_rounds and moved > (limit := self._limit(seat)):
            raise Refusal(
                "over_switch_limit",
                f"the bid moves {counted(moved, 'lot')} into other products, "
                f"but you may move {limit:,} in this round",
            )

    def _limit(self, seat: str) -> int:
        """Rounded up, so that a small seat can still move."""
        return math.ceil(exact(self._rules.switch_limit or 0.0) * self._book.eligibility[seat])


def lacks_competition(suspension: Suspension, book: Book) -> bool:
    """Judged on round 1, which shows who has come and how much they bring."""
    totals = [sum(lots.values()) for lots in book.held.values()]
    demand = sum(dial.demand for dial in book.dials.values())
    return book.closed_rounds == 1 and (
        sum(map(bool, totals)) < suspension.least_bidders
        or sum(totals) < exact(suspension.least_eligibility) * demand
    )
