"""The rules beyond the paper's that a case has chosen, and the points at which they act."""

from collections.abc import Mapping

from auctioneer.formats import revealed_preference
from auctioneer.formats.base import Refusal
from auctioneer.formats.clock.bids import Bid
from auctioneer.formats.clock.book import Book, Lots
from auctioneer.formats.clock.options import spain
from auctioneer.formats.clock.options.activity import RevealedPreference
from auctioneer.formats.clock.options.base import Option
from auctioneer.formats.clock.options.exit_prices import ExitPrices, settle_on_crossings
from auctioneer.formats.clock.options.phase_two import PhaseTwo
from auctioneer.formats.clock.options.protection import Protection
from auctioneer.formats.clock.settings import ClockCase
from protocol import clock as wire
from protocol.messages import Fields
from scenarios.clock.allowance import Allowance


class Options:
    def __init__(self, case: ClockCase, book: Book, seed: int) -> None:
        self._case, self._book, rules = case, book, case.rules
        protection = ExitPrices if rules.exit_prices else Protection
        self._protection = protection(case, book, seed) if rules.protects else None
        self.activity = RevealedPreference(case, book) if rules.reveals_preference else None
        self.phase_two: PhaseTwo | None = None  # once the clock has stopped
        chosen = (
            self._protection,
            spain.Disclosure(case, book) if rules.disclosure else None,
            spain.LoadCaps(case, book) if case.load_caps else None,
            None if rules.switch_limit is None else spain.SwitchLimit(case, book),
            self.activity,
        )
        self._in_force: list[Option] = [option for option in chosen if option]

    def terms(self) -> Fields:
        rules = self._case.rules
        terms = {
            "protect_demand": rules.protects,
            "exit_prices": rules.exit_prices,
            "phase_two": rules.reference_factor is not None,
            "load_caps": bool(self._case.load_caps),
            "switch_limit": rules.switch_limit is not None,
            "revealed_preference": rules.reveals_preference,
            "suspension": rules.suspension is not None,
        }
        return {term: True for term, applies in terms.items() if applies}

    def add_to_public(self, call: Fields) -> Fields:
        for option in self._in_force:
            call |= option.public_call()
        return call

    def add_to(self, call: Fields, seat: str) -> Fields:
        for option in self._in_force:
            call |= option.public_call() | option.call(seat)
        return call

    def check(self, seat: str, bid: Bid) -> None:
        # To pass over a price in silence would bind the seat to another than it meant.
        if bid.exits and (self.phase_two or not self._case.rules.exit_prices):
            raise Refusal("bad_exits", "this round takes no exit prices")
        if bid.steps and not self.phase_two:
            raise Refusal("bad_steps", "price steps are for Phase 2, and this is not it")
        for option in self._in_force:
            option.check(seat, bid)
        if self.activity and (then := self.activity.contradicted(seat, bid.lots)):
            raise revealed_preference.refusal(then, self._nearest(seat, bid.lots))

    def last_offer(self, seat: str) -> Lots:
        """Without the lots that the seat had asked to take out, or may no longer offer."""
        lots = self._book.held[seat]
        if self._protection:
            denied = self._protection.denied
            return lots | {p: lots[p] - denied(p, seat) for p in self._book.open}
        if self.activity and self.activity.contradicted(seat, lots):
            return self._nearest(seat, lots)
        return lots

    def hold(self, bids: Mapping[str, Bid], round_number: int) -> None:
        book = self._book
        if self._protection:
            book.hold(self._protection.grant(bids))
        else:
            book.hold({seat: bid.lots for seat, bid in bids.items()})
        if self.activity:
            self.activity.note(round_number)
        else:
            book.eligibility = {seat: sum(lots.values()) for seat, lots in book.held.items()}

    def suspend(self) -> bool:
        suspension = self._case.rules.suspension
        return suspension is not None and spain.lacks_competition(suspension, self._book)

    def stop_clock(self) -> bool:
        """True if a sealed round follows."""
        rules, book = self._case.rules, self._book
        if rules.exit_prices:
            settle_on_crossings(book)
        if rules.reference_factor and any(dial.supply for dial in book.dials.values()):
            self.phase_two = PhaseTwo(self._case, book)
            self._in_force, self.activity = [self.phase_two], None
        return self.phase_two is not None

    def tally(self, product: str, was_sealed: bool) -> Fields:
        row = {"denied": self._protection.all_denied(product)} if self._protection else {}
        return row | ({"phase": 1 + was_sealed} if self._case.rules.reference_factor else {})

    def _nearest(self, seat: str, lots: Lots) -> Lots:
        assert self.activity
        call = self.add_to(self._book.call(seat), seat)
        call["earlier"] = self.activity.told[seat]
        return Allowance.of(wire.Call(**call)).nearest(lots)
