"""The `[strategy]` table of a robust bidder."""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from scenarios.settings import Lots, Settings

MOST_UNITS = 20
MOST_RIVALS = 1000
LARGEST = 1_000_000  # of any price or quantity: the solver's tolerances are absolute

Price = Annotated[float, Field(ge=-LARGEST, le=LARGEST)]
Amount = Annotated[float, Field(ge=0, le=LARGEST)]
Whole = Annotated[Lots, Field(le=LARGEST)]
Share = Annotated[float, Field(ge=0, le=1)]


class Unit(Settings):
    cost: Price
    max_price: Whole
    max_quantity: Whole
    bid_cost: Amount = 0.0  # for each MWh that is offered, whether or not it sells


def bar_to_scan(units: Sequence[Unit]) -> str | None:
    for number, unit in enumerate(units, 1):
        if unit.cost < 0 or unit.bid_cost:
            return f"units[{number}] has a {'bid_cost' if unit.bid_cost else 'negative cost'}"
    return None


class Rival(Settings):
    """Its expected offer, and the most by which that may be wrong."""

    price: Price
    quantity: Amount
    price_up: Amount = 0.0
    price_down: Amount = 0.0
    quantity_up: Amount = 0.0
    quantity_down: Amount = 0.0

    @model_validator(mode="after")
    def _never_negative(self) -> Self:
        if self.quantity_down > self.quantity:
            raise ValueError(
                f"quantity_down ({self.quantity_down:g}) would make its quantity "
                f"({self.quantity:g}) negative; it can be at most that"
            )
        return self


class Taker(Settings):
    cost: Price
    capacity: Amount


class Maker(Taker):
    quantity: Amount | None = None  # an estimate of the desk's own, in place of Cournot's

    @model_validator(mode="after")
    def _within_capacity(self) -> Self:
        if (self.quantity or 0) > self.capacity:
            raise ValueError(f"quantity must be at most its capacity of {self.capacity:g}")
        return self


class Estimate(Settings):
    """Rivals as firms, from which their offers and the doubt about them are built."""

    makers: Annotated[list[Maker], Field(max_length=MOST_RIVALS // 2)]
    takers: Annotated[list[Taker], Field(max_length=MOST_RIVALS // 2)]
    delta: Share
    zeta: Share | None = None

    @model_validator(mode="after")
    def _has_a_slope(self) -> Self:
        costs = {taker.cost for taker in self.takers if taker.capacity}
        if len(costs) < 2 and any(maker.quantity is None for maker in self.makers):
            raise ValueError(
                "the Cournot estimate needs takers of at least two costs, to tell how the price "
                "answers a maker's quantity; add some, or give every maker a quantity"
            )
        return self


class RobustSettings(Settings):
    kind: Literal["robust"]
    gamma: Annotated[float, Field(ge=0, le=4 * MOST_RIVALS)]
    method: Literal["scan", "ccg"] | None = None
    time_limit_seconds: Annotated[float, Field(gt=0, le=86_400)] = 60.0
    units: Annotated[list[Unit], Field(min_length=1, max_length=MOST_UNITS)]
    rivals: Annotated[list[Rival], Field(min_length=1, max_length=MOST_RIVALS)] | None = None
    estimate: Estimate | None = None

    @model_validator(mode="after")
    def _can_be_solved(self) -> Self:
        if (self.rivals is None) == (self.estimate is None):
            raise ValueError("needs either rivals or an estimate of them, and not both")
        if self.method == "scan" and (bar := bar_to_scan(self.units)):
            raise ValueError(
                f'method = "scan" does not apply, since {bar}; choose "ccg", or leave method out'
            )
        return self
