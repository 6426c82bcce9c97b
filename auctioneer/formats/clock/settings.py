"""The `auction.toml` of a descending clock."""

import bisect
import itertools
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from auctioneer.formats.buyers import Buyers, require_matching
from auctioneer.formats.case import MOST_PRODUCTS, MOST_SEATS, Case, Named, Seat, Timing
from auctioneer.formats.clock.decrements import FixedDecrement, ProportionalDecrement
from auctioneer.formats.money import Price, cents
from scenarios.settings import (
    HIGHEST_PRICE,
    Lots,
    Month,
    MonthCount,
    Settings,
)

MOST_BRIEF_BLOCKS = 20
MOST_POINTS = 1000
MOST_PROTECTED_LOTS = 5_000_000


class ExactExcess(Settings):
    kind: Literal["exact"]

    def tell(self, excess: int) -> list[int]:
        return [excess, excess]


class ExcessInRanges(Settings):
    kind: Literal["ranges"]
    width: Annotated[Lots, Field(ge=1)]
    threshold: Lots = 0

    def tell(self, excess: int) -> list[int] | None:
        least = excess - excess % self.width
        told = [max(least, self.threshold), least + self.width - 1]
        return told if excess >= self.threshold else None


class Suspension(Settings):
    least_bidders: Annotated[int, Field(ge=0, le=MOST_SEATS)] = 0
    least_eligibility: Annotated[float, Field(ge=0, le=1000)] = 0.0  # times the demand


class ClockRules(Timing):
    decrement: Annotated[FixedDecrement | ProportionalDecrement, Field(discriminator="kind")]
    closing: Literal["total", "each-product"] = "total"
    surplus: Literal["commit", "ration"] = "commit"
    missed_bid: Literal["withdraw", "repeat"] = "withdraw"
    demand_cut: Annotated[float, Field(ge=0, le=1)] = 0.02
    price_floor: Price = 0.0
    # Beyond the paper's:
    protect_demand: bool = False
    exit_prices: bool = False
    reference_factor: Annotated[float, Field(ge=1, le=100)] | None = None
    disclosure: Annotated[ExactExcess | ExcessInRanges, Field(discriminator="kind")] | None = None
    switch_limit: Annotated[float, Field(ge=0, le=1)] | None = None
    suspension: Suspension | None = None
    activity: Literal["falling-total", "revealed-preference"] = "falling-total"

    @property
    def protects(self) -> bool:
        """An exit price means something only if its lot can be held back."""
        return self.protect_demand or self.exit_prices

    @property
    def closes_each_product(self) -> bool:
        return self.protects or self.closing == "each-product"

    @property
    def reveals_preference(self) -> bool:
        return self.activity == "revealed-preference"

    @model_validator(mode="after")
    def _options_combine(self) -> Self:
        if self.protects and self.reveals_preference:
            raise ValueError(
                f"{'protect_demand' if self.protect_demand else 'exit_prices'} cannot be combined "
                'with activity = "revealed-preference", since a denied lot is not its seat\'s '
                "choice and so reveals nothing; keep one of them"
            )
        return self


class DemandPoint(Settings):
    price: Price
    lots: Lots


def _falling(points: list[DemandPoint]) -> list[DemandPoint]:
    points = sorted(points, key=lambda point: point.price)
    for low, high in itertools.pairwise(points):
        if low.price == high.price or low.lots < high.lots:
            raise ValueError(
                f"has {low.lots:,} lots at {low.price:g} and {high.lots:,} at {high.price:g}; "
                "each price needs one demand, and no more lots than a lower price has"
            )
    return points


_Curve = Annotated[
    list[DemandPoint], Field(min_length=1, max_length=MOST_POINTS), AfterValidator(_falling)
]
Demand = Annotated[
    Annotated[Lots, Tag("number")] | Annotated[_Curve, Tag("points")],
    Discriminator(lambda value: "points" if isinstance(value, list | dict) else "number"),
]


class Product(Named):
    start: Month | None = None
    months: MonthCount | None = None
    demand: Demand
    start_price: Price
    reserve_price: Price
    load_cap: Lots | None = None

    @property
    def most_demand(self) -> int:
        return self.demand if isinstance(self.demand, int) else self.demand[0].lots

    def demand_at(self, price_cents: int) -> int:
        """Straight between the points and level beyond them, rounded down."""
        if isinstance(points := self.demand, int):
            return points
        at = bisect.bisect(points, price_cents, key=lambda point: cents(point.price))
        if at in (0, len(points)):
            return points[max(at - 1, 0)].lots
        low, high = points[at - 1 : at + 1]
        left, width = cents(high.price) - price_cents, cents(high.price) - cents(low.price)
        return high.lots + (low.lots - high.lots) * left // width

    @model_validator(mode="after")
    def _whole_period(self) -> Self:
        if (self.start is None) != (self.months is None):
            raise ValueError("needs both start and months, or neither")
        return self


class BriefBlock(Settings):
    lots: Lots
    cost: Price
    spread: Annotated[int, Field(ge=0, le=HIGHEST_PRICE)] = 0  # each seat draws cost +- spread


class ClockSeat(Seat):
    eligibility: Lots
    blocks: (
        Annotated[list[BriefBlock], Field(min_length=1, max_length=MOST_BRIEF_BLOCKS)] | None
    ) = None

    @model_validator(mode="after")
    def _every_lot_has_a_cost(self) -> Self:
        if self.walk_in and not self.blocks:
            raise ValueError(
                "a walk-in seat needs blocks, for its brief and its robot, such as "
                f"blocks = [{{ lots = {self.eligibility}, cost = 50 }}]"
            )
        if self.blocks and (lots := sum(block.lots for block in self.blocks)) != self.eligibility:
            raise ValueError(
                f"its blocks have {lots:,} lots, and must add up to its eligibility of "
                f"{self.eligibility:,}"
            )
        return self


class ClockCase(Case):
    rules: ClockRules
    products: Annotated[list[Product], Field(min_length=1, max_length=MOST_PRODUCTS)]
    seats: Annotated[list[ClockSeat], Field(min_length=1, max_length=MOST_SEATS)]
    buyers: Buyers = []

    @property
    def load_caps(self) -> dict[str, int]:
        return {p.name: p.load_cap for p in self.products if p.load_cap is not None}

    @model_validator(mode="after")
    def _few_enough_lots_to_draw(self) -> Self:
        lots = sum(seat.eligibility for seat in self.seats)
        if self.rules.protects and lots > MOST_PROTECTED_LOTS:
            raise ValueError(
                f"seats: their eligibility adds up to {lots:,} lots; with protect_demand or "
                f"exit_prices ties are drawn lot by lot, and the limit is {MOST_PROTECTED_LOTS:,}"
            )
        return self

    @model_validator(mode="after")
    def _prices_start_above_the_floor(self) -> Self:
        for number, product in enumerate(self.products, 1):
            if product.start_price < self.rules.price_floor:
                raise ValueError(
                    f"products[{number}].start_price: {product.start_price:g} must not be below "
                    f"rules.price_floor ({self.rules.price_floor:g})"
                )
        return self

    @model_validator(mode="after")
    def _buyers_match_products(self) -> Self:
        require_matching(self.buyers, self.products)
        return self
