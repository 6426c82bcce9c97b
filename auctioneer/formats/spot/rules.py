"""The spot market's rules: every round clears every time step, until nothing changes."""

import hashlib
from collections.abc import Mapping

from auctioneer.formats.base import Rules
from auctioneer.formats.spot import market
from auctioneer.formats.spot.bids import Bid, mw, read_bid
from auctioneer.formats.spot.outcome import BySeat, by_seat, cancelled, outcome_of, tally_row
from auctioneer.formats.spot.settings import SpotCase
from protocol.messages import Fields, Source

STILL_ROUNDS = 10  # with no price changed, after which provisional offers have had their time
FINAL_SHARE = 0.1  # of `max_rounds`, that is kept for final offers in any case


class Spot(Rules[Bid]):
    def __init__(self, case: SpotCase, seed: int) -> None:
        self._case, self._rules = case, case.rules
        self._bids = {seat.name: Bid() for seat in case.seats}
        self._cleared = {p.name: market.Cleared(case.rules.opening_price) for p in case.products}
        self._accepted: BySeat = {}
        self._forced: BySeat = {}
        self._closed_rounds = self._still_rounds = 0
        self._final = case.rules.max_rounds == 1
        self._seen: set[bytes] = set()

    def public_products(self) -> list[Fields]:
        return [product.model_dump() for product in self._case.products]

    def public_terms(self) -> Fields:
        terms = self._rules.model_dump(include={"decrement", "opening_price", "max_rounds"})
        return terms | {"missed_bid": "repeat"}

    def public_call(self) -> Fields:
        return {
            "prices": {name: cleared.price for name, cleared in self._cleared.items()},
            "decrement": self._rules.decrement,
            "opening_price": self._rules.opening_price,
            "final": self._final,
        }

    def call(self, seat: str) -> Fields:
        bid, sold = self._bids[seat], self._accepted.get(seat, {})
        return self.public_call() | {
            "accepted": {
                unit: {product: mw(sold.get(unit, {}).get(product, 0)) for product in steps}
                for unit, steps in bid.units.items()
            },
            "forced": {
                unit: {product: mw(kw) for product, kw in steps.items()}
                for unit, steps in self._forced.get(seat, {}).items()
            },
            "previous": bid.steps(),
            "loads": bid.loads_mw(),
        }

    def must_bid(self, seat: str) -> bool:
        return True

    def check(self, seat: str, offer: Fields) -> Bid:
        return read_bid(offer, self._bids[seat], self._cleared, self._rules.opening_price)

    def unsent_offer(self, seat: str) -> tuple[Fields, Source]:
        bid = self._bids[seat]
        offer: Fields = {
            "units": bid.steps(),
            "loads": bid.loads_mw(),
            "provisional": bid.provisional,
        }
        return {key: part for key, part in offer.items() if part or key == "units"}, "default"

    def close_round(self, offers: Mapping[str, Bid], number: int) -> list[Fields]:
        before, last = self._bids, self._cleared
        self._bids = {seat: offers[seat] for seat in before}  # however they arrived
        self._clear()
        still = self._closed_rounds and all(
            c.price == last[p].price for p, c in self._cleared.items()
        )
        self._closed_rounds += 1
        self._still_rounds = self._still_rounds + 1 if still else 0
        load = self._load()
        tally = {p.name: tally_row(p, self._cleared[p.name], load) for p in self._case.products}
        if status := self._ending(before):
            self.outcome = outcome_of(status, self._case, self._bids, self._cleared)
            for award in self.outcome["awards"]:  # the report draws its plots from tallies alone
                tally[award["product"]].setdefault("sold", {})[award["bidder"]] = award["quantity"]
        return list(tally.values())

    def can_award(self) -> bool:
        return any(cleared.volume for cleared in self._cleared.values())

    def stop(self, award: bool) -> None:
        self.outcome = (
            outcome_of("stopped", self._case, self._bids, self._cleared) if award else cancelled()
        )

    def _load(self) -> int:
        return sum(sum(bid.loads.values()) for bid in self._bids.values())

    def _clear(self) -> None:
        offered: dict[str, list[market.Block]] = {name: [] for name in self._cleared}
        for seat, bid in self._bids.items():
            for unit, steps in bid.units.items():
                owner = (seat, unit)
                for product, (price, kw) in steps.items():
                    if kw:
                        offered[product].append((price, kw, owner))
        load, last, opening = self._load(), self._cleared, self._rules.opening_price
        self._cleared = {
            p.name: market.clear(p, offered[p.name], load, last[p.name], opening)
            for p in self._case.products
        }
        self._accepted = by_seat({p: c.sold + c.forced for p, c in self._cleared.items()})
        self._forced = by_seat({p: c.forced for p, c in self._cleared.items()})

    def _ending(self, before: Mapping[str, Bid]) -> str | None:
        """Prices alone will not do: they stand still while firms take turns to undercut."""
        unchanged = self._still_rounds and all(
            (bid.units, bid.loads) == (before[seat].units, before[seat].loads)
            for seat, bid in self._bids.items()
        )
        status = "closed" if unchanged else "cycle" if self._has_recurred() else None
        rounds_left = self._rules.max_rounds - self._closed_rounds
        if not self._final:
            late = rounds_left <= max(FINAL_SHARE * self._rules.max_rounds, 1)
            settled = status or self._still_rounds >= STILL_ROUNDS
            waiting = any(bid.provisional for bid in self._bids.values())
            if late or (settled and waiting):
                self._final = True
                self._seen.clear()
            if waiting:
                return None
        return status or (None if rounds_left else "round_limit")

    def _has_recurred(self) -> bool:
        if any(bid.undercuts for bid in self._bids.values()):
            self._seen.clear()  # a price never rises again, so no earlier state can come back
            return False
        state = [(bid.units, bid.loads) for bid in self._bids.values()], self._cleared
        digest = hashlib.sha256(repr(state).encode()).digest()
        recurred = digest in self._seen
        self._seen.add(digest)
        return recurred
