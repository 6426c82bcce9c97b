"""The state of a clock. Prices are whole cents, so they never drift."""

import math
from fractions import Fraction

from auctioneer.formats.clock.settings import ClockCase, Product
from auctioneer.formats.money import cents, exact
from protocol.messages import Fields

Lots = dict[str, int]


class Dial:
    """One product's clock."""

    def __init__(self, product: Product, reference_factor: Fraction) -> None:
        self.product = product
        self.price_cents = self.last_cents = cents(product.start_price)
        self.reserve_cents = cents(product.reserve_price)
        self.exit_cents: int | None = None  # the highest of the denied lots'
        self.supply = 0
        self.last_excess = 0  # at the last price
        self.open = True
        self.most_demand = product.most_demand  # falls with each demand reduction
        self._reference_factor = reference_factor

    @property
    def above_reserve(self) -> bool:
        return self.price_cents > self.reserve_cents

    @property
    def paid_cents(self) -> int:
        """The price if the auction ended now."""
        return (
            self.price_cents if self.exit_cents is None else max(self.price_cents, self.exit_cents)
        )

    @property
    def demand(self) -> int:
        return self.demand_at(self.paid_cents)

    @property
    def excess(self) -> int:
        return self.supply - self.reference_at(self.paid_cents)

    def demand_at(self, price_cents: int) -> int:
        return min(self.most_demand, self.product.demand_at(price_cents))

    def reference_at(self, price_cents: int) -> int:
        """The supply at which the clock stops. It is the demand, unless a Phase 2 follows."""
        return math.floor(self.demand_at(price_cents) * self._reference_factor)

    def reduce_reference(self, lots: int) -> None:
        self.most_demand = min(self.most_demand, math.ceil((lots + 1) / self._reference_factor) - 1)


class Book:
    """The dials, and the lots that each seat holds in them."""

    def __init__(self, case: ClockCase) -> None:
        factor = exact(case.rules.reference_factor or 1.0)
        self.dials = {product.name: Dial(product, factor) for product in case.products}
        self.eligibility = {seat.name: seat.eligibility for seat in case.seats}
        self.held = {seat.name: dict.fromkeys(self.dials, 0) for seat in case.seats}
        self.closed_rounds = 0
        self.announce()

    def hold(self, held: dict[str, Lots]) -> None:
        self.held = held
        self.closed_rounds += 1
        for product, dial in self.dials.items():
            dial.supply = sum(lots[product] for lots in held.values())
            dial.last_cents = dial.price_cents

    def announce(self) -> None:
        """Works out once what every seat's call repeats."""
        self.prices = {product: dial.price_cents / 100 for product, dial in self.dials.items()}
        self.open = [product for product, dial in self.dials.items() if dial.open]
        self.closed = [product for product, dial in self.dials.items() if not dial.open]

    def call(self, seat: str) -> Fields:
        """The fields of `wire.Call`, without the cost of a model for each seat in each round."""
        return {
            "prices": self.prices,
            "open": self.open,
            "restricted": self.restricted(seat),
            "previous": self.held[seat],
            "eligibility": self.eligibility[seat],
        }

    def restricted(self, seat: str) -> Lots:
        restricted = self.held[seat].copy()
        for product in self.open:
            restricted[product] = 0
        return restricted
