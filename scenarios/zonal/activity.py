"""The bids that the revealed-preference rule leaves a seat, where prices may rise as well."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from scenarios.clock.allowance import Bound, EarlierRound, Lots, in_cents

MOST_LOTS = 1_000_000  # of one product, in one bid
MOST_PACKAGES = 50
HIGHEST_COST = 1e12  # of a package


class Called(Protocol):
    prices: dict[str, float]
    phase: int
    provisional: dict[str, int]

    @property
    def earlier(self) -> Sequence[EarlierRound]: ...


class Leeway(NamedTuple):
    products: list[str]
    bounds: list[Bound]
    earlier: list[Lots]

    @classmethod
    def of(cls, call: Called) -> "Leeway":
        then = (({p: in_cents(v) for p, v in e.prices.items()}, e.quantities) for e in call.earlier)
        return cls.after(then, {p: in_cents(price) for p, price in call.prices.items()})

    @classmethod
    def after(cls, earlier: Iterable[tuple[Lots, Lots]], price_cents: Lots) -> "Leeway":
        """`earlier` has each round's prices in cents, and its lots."""
        leeway = cls(list(price_cents), [], [])
        for then, lots in earlier:
            falls = {product: then[product] - now for product, now in price_cents.items()}
            leeway.bounds.append(Bound(falls, sum(f * lots.get(p, 0) for p, f in falls.items())))
            leeway.earlier.append(lots)
        return leeway

    def allows(self, lots: Lots) -> bool:
        return all(bound.slack(lots) >= 0 for bound in reversed(self.bounds))

    def nearest(self, lots: Lots, limits: Sequence[Bound] = ()) -> dict[str, int] | None:
        """The valid bid that changes fewest lots, within further `limits`. None if none is found.

        Bids that no cost could explain can leave a seat with no valid bid in whole lots.
        """
        wanted = {product: lots.get(product, 0) for product in self.products}
        limited = self._replace(bounds=[*self.bounds, *limits])
        if limited.allows(wanted):
            return wanted
        from scenarios.zonal.nearest import search

        # A seat may have nothing to deliver in a product that it has never offered.
        own = {p for bid in (*self.earlier, wanted) for p in self.products if bid.get(p)}
        found = search(wanted, limited.bounds, own) or search(wanted, limited.bounds, wanted)
        return found if found and limited.allows(found) else limited.nearest_earlier(wanted)

    def nearest_earlier(self, lots: Lots) -> dict[str, int] | None:
        """With no solver: the nearest of the seat's own earlier bids that is valid again."""
        bids = ({p: bid.get(p, 0) for p in self.products} for bid in reversed(self.earlier))
        return next(filter(self.allows, sorted(bids, key=lambda bid: distance(bid, lots))), None)

    def last(self) -> dict[str, int]:
        lots: Mapping[str, int] = self.earlier[-1] if self.earlier else {}
        return {product: lots.get(product, 0) for product in self.products}

    def standby(self) -> dict[str, int]:
        """What stands for a missed bid."""
        return self.nearest(self.last()) or self.last()

    def is_standby(self, lots: Lots) -> bool:
        """Whether it could be: several bids may be as near."""
        last, ours = self.last(), self.nearest(self.last())
        if ours is None:
            return lots == last or self.allows(lots)
        return self.allows(lots) and distance(lots, last) <= distance(ours, last)


def distance(bid: Lots, other: Lots) -> int:
    return sum(abs(lots - other.get(product, 0)) for product, lots in bid.items())
