"""Revealed preference in place of the falling total: a seat keeps its eligibility throughout."""

from auctioneer.formats import revealed_preference
from auctioneer.formats.clock.book import Book, Lots
from auctioneer.formats.clock.options.base import Option
from auctioneer.formats.clock.settings import ClockCase
from auctioneer.formats.revealed_preference import Choice
from protocol.messages import Fields

MOST_CALL_VALUES = 40_000  # far within a frame


class RevealedPreference(Option):
    def __init__(self, case: ClockCase, book: Book) -> None:
        super().__init__(case, book)
        self._choices: dict[str, list[Choice]] = {seat: [] for seat in book.held}
        self.told: dict[str, list[Fields]] = {seat: [] for seat in book.held}
        self._most_told = MOST_CALL_VALUES // (4 * len(book.dials) + 7)

    def call(self, seat: str) -> Fields:
        return {"earlier": self.told[seat][-self._most_told :]}

    def note(self, round_number: int) -> None:
        """The book holds the round's lots, and its prices have not yet moved."""
        prices = self._price_cents()
        for seat, lots in self._book.held.items():
            self._choices[seat].append(Choice(round_number, prices, lots))
            told = {"round": round_number, "prices": self._book.prices, "quantities": lots}
            self.told[seat].append(told)

    def leaves_a_choice(self, seat: str) -> bool:
        """The restricted lots alone are always a valid bid. Is any other?"""
        least = self._book.restricted(seat)
        return sum(least.values()) < self._book.eligibility[seat] and not all(
            self.contradicted(seat, least | {product: lots + 1}) for product, lots in least.items()
        )

    def contradicted(self, seat: str, lots: Lots) -> Choice | None:
        return revealed_preference.contradicted(self._choices[seat], self._price_cents(), lots)

    def _price_cents(self) -> dict[str, int]:
        return {product: dial.price_cents for product, dial in self._book.dials.items()}
