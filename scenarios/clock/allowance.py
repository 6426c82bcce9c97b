"""The lots that a call of the clock allows. Robots, stations and the auctioneer all need to know.

Apart from the restricted lots, every rule caps a weighted sum of lots, with no weight below 0. So
an offer that is valid stays so when free lots are taken out of it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

Lots = Mapping[str, int]
Prices = Mapping[str, float]


class EarlierRound(Protocol):
    @property
    def prices(self) -> Prices: ...
    @property
    def quantities(self) -> Lots: ...


class Called(Protocol):
    """The part of a call that bears on an offer."""

    prices: dict[str, float]
    restricted: dict[str, int]
    previous: dict[str, int]
    eligibility: int
    denied: dict[str, int]
    last_prices: dict[str, float] | None
    load_caps: dict[str, int]
    switch_limit: int | None
    phase: int
    price_floor: float | None

    @property
    def earlier(self) -> Sequence[EarlierRound]: ...


def in_cents(price: float) -> int:
    return round(price * 100)


class Bound(NamedTuple):
    weights: Mapping[str, int]
    most: int

    def slack(self, lots: Lots) -> int:
        return self.most - sum(w * lots.get(product, 0) for product, w in self.weights.items())


@dataclass(frozen=True)
class Allowance:
    restricted: Lots  # of every product
    eligibility: int
    bounds: Sequence[Bound] = ()
    previous: Lots = field(default_factory=dict)
    switch_limit: int | None = None

    @classmethod
    def of(cls, call: Called) -> "Allowance":
        restricted = {product: call.restricted.get(product, 0) for product in call.prices}
        bounds = [Bound({product: 1}, cap) for product, cap in call.load_caps.items()]
        bounds += (_revealed(then, call.prices) for then in call.earlier)
        return cls(restricted, call.eligibility, bounds, call.previous, call.switch_limit)

    def room(self, lots: Lots, product: str) -> int:
        """How many more lots of the product a valid offer can take."""
        room = self.eligibility - sum(lots.values())
        for bound in self.bounds:
            if weight := bound.weights.get(product):
                room = min(room, bound.slack(lots) // weight)
        if self.switch_limit is not None:
            staying = max(self.previous.get(product, 0) - lots[product], 0)
            room = min(room, staying + self._switching(lots).slack(lots))
        return max(room, 0)

    def broken(self, lots: Lots) -> Bound | None:
        """The bound that is overstepped by most lots."""
        over = [
            (slack / max(b.weights.values()), b) for b, slack in self._slacks(lots) if slack < 0
        ]
        return min(over, key=lambda pair: pair[0])[1] if over else None

    def nearest(self, lots: Lots) -> dict[str, int]:
        """A valid offer that has as many of these lots as fit: none that it left out would."""
        offer, broken = dict(self.restricted), self.broken(lots)
        for product in sorted(offer, key=lambda p: broken.weights.get(p, 0) if broken else 0):
            wanted = max(lots.get(product, 0) - offer[product], 0)
            offer[product] += min(wanted, self.room(offer, product))
        return offer

    def _slacks(self, lots: Lots) -> Iterator[tuple[Bound, int]]:
        switching = [] if self.switch_limit is None else [self._switching(lots)]
        return ((bound, bound.slack(lots)) for bound in (*self.bounds, *switching))

    def _switching(self, lots: Lots) -> Bound:
        """The limit caps every set of products. The tightest is the set that has grown."""
        grown = [p for p in lots if lots[p] > self.previous.get(p, 0)]
        had = sum(self.previous.get(product, 0) for product in grown)
        return Bound(dict.fromkeys(grown, 1), had + (self.switch_limit or 0))


def _revealed(then: EarlierRound, prices: Prices) -> Bound:
    """(p - p') . (x - x') >= 0, where no price has risen."""
    falls = {p: in_cents(then.prices[p]) - in_cents(price) for p, price in prices.items()}
    return Bound(falls, sum(fall * then.quantities[product] for product, fall in falls.items()))
