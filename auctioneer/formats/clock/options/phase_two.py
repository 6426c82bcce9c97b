"""Phase 2: one sealed round among the clock's closing lots, in which each is paid its own price."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from auctioneer.formats.apportion import apportion
from auctioneer.formats.base import Refusal
from auctioneer.formats.clock.awards import Win
from auctioneer.formats.clock.bids import Bid, Step, require_within
from auctioneer.formats.clock.book import Book, Dial
from auctioneer.formats.clock.options.base import Option
from auctioneer.formats.clock.settings import ClockCase
from auctioneer.formats.money import cents
from protocol.messages import Fields
from scenarios.errors import counted

MOST_STEPS = 2


class PhaseTwo(Option):
    def __init__(self, case: ClockCase, book: Book) -> None:
        """Closes every product, so that the base rules hold each lot where it is."""
        super().__init__(case, book)
        book.eligibility = {seat: sum(lots.values()) for seat, lots in book.held.items()}
        for dial in book.dials.values():
            dial.price_cents, dial.open = dial.paid_cents, False

    def public_call(self) -> Fields:
        return {"phase": 2, "price_floor": self._rules.price_floor}

    def check(self, seat: str, bid: Bid) -> None:
        floor_cents = cents(self._rules.price_floor)
        for product, steps in bid.steps.items():
            held = self._book.held[seat][product]
            if len(steps) > MOST_STEPS or sum(step.lots for step in steps) != held:
                raise Refusal(
                    "bad_steps",
                    f"{product!r} needs one or two steps, adding up to your {counted(held, 'lot')}",
                )
            ceiling = self._book.dials[product].price_cents
            require_within("bad_steps", product, steps, floor_cents, ceiling)

    def wins(self, bids: Mapping[str, Bid]) -> dict[str, list[Win]]:
        return {p: list(_cheapest(dial, bids)) for p, dial in self._book.dials.items()}


def _cheapest(dial: Dial, bids: Mapping[str, Bid]) -> Iterator[Win]:
    product, tiers = dial.product.name, defaultdict[int, Counter[str]](Counter)
    for seat, bid in bids.items():
        for step in bid.steps.get(product) or [Step(dial.price_cents, bid.lots[product])]:
            tiers[step.price_cents][seat] += step.lots
    bought = 0
    for price_cents, tier in sorted(tiers.items()):
        if (lots := min(tier.total(), dial.demand_at(price_cents) - bought)) > 0:
            bought += lots
            for seat, share in zip(tier, apportion(lots, list(tier.values())), strict=True):
                yield Win(seat, share, price_cents)
