"""What a rule beyond the paper's may add to the clock."""

from auctioneer.formats.clock.bids import Bid
from auctioneer.formats.clock.book import Book
from auctioneer.formats.clock.settings import ClockCase
from protocol.messages import Fields


class Option:
    def __init__(self, case: ClockCase, book: Book) -> None:
        self._rules = case.rules
        self._book = book

    def public_call(self) -> Fields:
        return {}

    def call(self, seat: str) -> Fields:
        """What this seat alone is told."""
        return {}

    def check(self, seat: str, bid: Bid) -> None:
        """Raises `Refusal`. The bid has passed the base rules."""
