"""`protect_demand`: a lot leaves a product only if the product stays covered without it."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping

from auctioneer.formats.clock.bids import Bid, Step
from auctioneer.formats.clock.book import Book, Dial, Lots
from auctioneer.formats.clock.options.base import Option
from auctioneer.formats.clock.settings import ClockCase
from protocol.messages import Fields


class Protection(Option):
    def __init__(self, case: ClockCase, book: Book, seed: int) -> None:
        super().__init__(case, book)
        self._seed = seed
        # By product and seat, with the highest exit price first.
        self._denied: dict[str, dict[str, list[Step]]] = {product: {} for product in book.dials}

    def call(self, seat: str) -> Fields:
        return {"denied": {product: self.denied(product, seat) for product in self._denied}}

    def denied(self, product: str, seat: str) -> int:
        return sum(step.lots for step in self._denied[product].get(seat, ()))

    def all_denied(self, product: str) -> int:
        return sum(self.denied(product, seat) for seat in self._denied[product])

    def grant(self, bids: Mapping[str, Bid]) -> dict[str, Lots]:
        """The lots that each seat then holds."""
        book = self._book
        if not book.closed_rounds:
            return {seat: bid.lots for seat, bid in bids.items()}
        moves = {seat: _Move(book.held[seat], bid.lots) for seat, bid in bids.items()}
        queues = {product: self._queue(product, bids) for product in book.open}
        supply = {product: dial.supply for product, dial in book.dials.items()}
        moving = True
        while moving:  # lots that arrive let others leave
            moving = False
            for product, queue in queues.items():
                for seat, lots in queue.release(supply[product]).items():
                    supply[product] -= lots
                    for target, arrived in moves[seat].grant(product, lots):
                        supply[target] += arrived
                        moving = True
        for product, queue in queues.items():
            self._denied[product] = queue.waiting()
            book.dials[product].exit_cents = queue.highest_cents
        return {seat: move.held for seat, move in moves.items()}

    def _queue(self, product: str, bids: Mapping[str, Bid]) -> "_Queue":
        dial, tiers = self._book.dials[product], defaultdict[int, Counter[str]](Counter)
        for seat, bid in bids.items():
            leaving = self._book.held[seat][product] - bid.lots[product]
            steps = [*self._denied[product].get(seat, ()), *bid.exits.get(product, ())]
            for price_cents, lots in [*steps, Step(dial.last_cents, leaving)]:
                if (lots := min(lots, leaving)) > 0:
                    tiers[price_cents][seat] += lots
                    leaving -= lots
        # Only random() is used, as Python keeps no other stream across versions.
        draw = random.Random(f"{self._seed} ties {self._book.closed_rounds} {product}").random
        return _Queue(dial, tiers, draw)


class _Move:
    """A seat's way from the lots that it held to those that it bid."""

    def __init__(self, held: Lots, bid: Lots) -> None:
        self.held = held.copy()
        self._bid = bid
        self._withdrawing = sum(held.values()) - sum(bid.values())

    def grant(self, product: str, lots: int) -> Iterator[tuple[str, int]]:
        """They are withdrawals first, then fill the increases in order. Yields their arrivals."""
        self.held[product] -= lots
        withdrawn = min(lots, self._withdrawing)
        self._withdrawing -= withdrawn
        lots -= withdrawn
        for target, wanted in self._bid.items():
            if (arrived := min(lots, wanted - self.held[target])) > 0:
                self.held[target] += arrived
                lots -= arrived
                yield target, arrived


class _Queue:
    """The lots that wait to leave one product, in tiers by exit price."""

    def __init__(
        self, dial: Dial, tiers: Mapping[int, Counter[str]], draw: Callable[[], float]
    ) -> None:
        self._dial = dial
        self._tiers = sorted(tiers.items())
        self._draw = draw
        self._urn: list[str] = []  # the last tier's owners lot by lot, once it has been split

    @property
    def highest_cents(self) -> int | None:
        return self._tiers[-1][0] if self._tiers else None

    def release(self, supply: int) -> Counter[str]:
        released = Counter[str]()
        while self._tiers:
            price_cents, tier = self._tiers[-1]
            size, room = (
                len(self._urn) or tier.total(),
                supply - self._dial.reference_at(price_cents),
            )
            if room < size and price_cents <= self._dial.reserve_cents:
                if room > 0:
                    released.update(self._drawn(tier, room))
                break
            released.update(+tier)
            supply -= size
            self._tiers.pop()
            self._urn = []
        return released

    def waiting(self) -> dict[str, list[Step]]:
        steps = defaultdict(list)
        for price_cents, tier in reversed(self._tiers):
            for seat, lots in (+tier).items():
                steps[seat].append(Step(price_cents, lots))
        return dict(steps)

    def _drawn(self, tier: Counter[str], lots: int) -> Counter[str]:
        urn = self._urn = self._urn or list(tier.elements())
        drawn = Counter[str]()
        for _ in range(lots):
            at = int(self._draw() * len(urn))
            urn[at], urn[-1] = urn[-1], urn[at]
            drawn[urn.pop()] += 1
        tier.subtract(drawn)
        return drawn
