"""Simple robots for the descending clock. Whatever their settings, they bid within the rules."""

import random
from collections.abc import Callable, Mapping
from typing import Annotated, Literal

from pydantic import Field, field_validator

from bidder.strategies.base import Origin
from bidder.strategies.clock import ClockStrategy
from bidder.strategies.robot import Robot, RobotSettings
from protocol.clock import Call, Product
from protocol.messages import Fields
from scenarios.clock.allowance import Allowance, Prices
from scenarios.clock.answers import EXPECTED_DISCOUNT, Span, priceable
from scenarios.clock.blocks import MOST_BLOCKS, Block, profit, straightforward
from scenarios.errors import counted
from scenarios.settings import Lots, Money, Settings

MOST_STEPS = 1000
Chance = Annotated[float, Field(ge=0, le=1)]


class CurvePoint(Settings):
    price: Money
    lots: Lots


class SupplyCurveSettings(RobotSettings):
    kind: Literal["supply-curve"]
    curves: dict[str, Annotated[list[CurvePoint], Field(max_length=MOST_STEPS)]]

    @field_validator("curves")
    @classmethod
    def _rising(cls, curves: dict[str, list[CurvePoint]]) -> dict[str, list[CurvePoint]]:
        for product, points in curves.items():
            lots = [p.lots for p in sorted(points, key=lambda p: (p.price, -p.lots))]
            if lots != sorted(lots):
                raise ValueError(
                    f"{product!r}: each price needs one total of lots, and no fewer lots than "
                    "a lower price has"
                )
        return curves


class SupplyCurve(Robot):
    """Offers in each product the lots of the highest point that its price reaches."""

    settings_model = SupplyCurveSettings

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self.settings = settings = origin.validate(SupplyCurveSettings, table)
        self._curves = settings.curves

    def describe(self) -> list[str]:
        return [f"supply-curve, for {counted(len(self._curves), 'product')}"]

    def study(self, products: list[Product]) -> None:
        self.require_products("curves", self._curves)

    def wishes(self, prices: Prices, allowance: Allowance) -> dict[str, int]:
        offer = dict(allowance.restricted)
        steps = [
            (prices[product] - point.price, product, point.lots)
            for product in self.product_names
            for point in self._curves.get(product, [])
            if point.price <= prices[product]
        ]
        # Where eligibility runs short, the steps that the price clears by most are filled first.
        for _, product, lots in sorted(steps, key=lambda step: -step[0]):
            offer[product] += min(allowance.room(offer, product), max(0, lots - offer[product]))
        return offer

    def gain(self, prices: Prices, lots: Mapping[str, int]) -> float:
        """A lot's cost is the price at which the curve first offers it."""
        gain = 0.0
        for product, sold in lots.items():
            counted = 0
            for point in sorted(self._curves.get(product, []), key=lambda point: point.price):
                step = min(point.lots, sold) - counted
                gain += step * (prices[product] - point.price) * self.hours[product]
                counted += step
        return gain


class StraightforwardSettings(RobotSettings):
    kind: Literal["straightforward"]
    blocks: Annotated[list[Block], Field(min_length=1, max_length=MOST_BLOCKS)]


class Straightforward(Robot):
    settings_model = StraightforwardSettings

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self.settings = settings = origin.validate(StraightforwardSettings, table)
        self._blocks = settings.blocks

    def describe(self) -> list[str]:
        lots = sum(block.lots for block in self._blocks)
        return [f"straightforward, {counted(lots, 'lot')} in {counted(len(self._blocks), 'block')}"]

    def study(self, products: list[Product]) -> None:
        for number, block in enumerate(self._blocks, 1):
            if isinstance(block.cost, dict):
                self.require_products(f"blocks[{number}].cost", block.cost)

    def wishes(self, prices: Prices, allowance: Allowance) -> dict[str, int]:
        return straightforward(self._blocks, prices, allowance)

    def gain(self, prices: Prices, lots: Mapping[str, int]) -> float:
        return profit(self._blocks, prices, lots, self.hours)


class RandomSettings(Settings):
    kind: Literal["random"]
    seed: int = 0
    withdraw: Chance = 0.1
    switch: Chance = 0.2


class RandomRobot(ClockStrategy):
    """Each round, withdraws and switches random shares of its free lots."""

    settings_model = RandomSettings
    reusable = True

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self._settings = origin.validate(RandomSettings, table)

    def describe(self) -> list[str]:
        return [f"random, seed {self._settings.seed}"]

    def bid(self, round_number: int, call: Call) -> Fields:
        # Seeded anew in each round, so that a restarted robot bids as it would have. Only
        # random() is used, since Python keeps no other method's stream across versions.
        key = f"{self._settings.seed} {self.run_seed} {round_number} {self.seat}"
        draw = random.Random(key).random
        lots = _within(Allowance.of(call), self._shuffled(call, draw))
        steps = {
            product: [{"lots": span.lots, "price": _near_the_top(span, draw())}]
            for product, span in priceable(call, lots).items()
        }
        return {"quantities": lots} | (
            {"steps" if call.phase == 2 else "exits": steps} if steps else {}
        )

    def _shuffled(self, call: Call, draw: Callable[[], float]) -> dict[str, int]:
        def part_of(lots: int, mean_share: float) -> int:
            spread = min(mean_share, 1 - mean_share)
            return min(lots, int(lots * (mean_share + spread * (2 * draw() - 1)) + draw()))

        offer = {product: call.restricted.get(product, 0) for product in call.prices}
        # In round 1, nothing is placed yet.
        moving = 0 if call.earlier else call.eligibility - sum(call.previous.values())
        for product in self.product_names:
            free = call.previous.get(product, 0) - offer[product]
            kept = free - part_of(free, self._settings.withdraw)
            switched = part_of(kept, self._settings.switch)
            offer[product] += kept - switched
            moving += switched
        cuts = sorted(int(draw() * (moving + 1)) for _ in self.product_names[1:])
        for product, low, high in zip(self.product_names, [0, *cuts], [*cuts, moving], strict=True):
            offer[product] += high - low
        return offer


def _within(allowance: Allowance, lots: dict[str, int]) -> dict[str, int]:
    """Lots that may not go where they were drawn go where there is room."""
    offer = allowance.nearest(lots)
    for product in offer:
        offer[product] += min(
            sum(lots.values()) - sum(offer.values()), allowance.room(offer, product)
        )
    return offer


def _near_the_top(span: Span, chance: float) -> float:
    lowest = max(span.lowest, span.highest - 2 * EXPECTED_DISCOUNT * abs(span.highest))
    return round(span.highest - chance * (span.highest - lowest), 2)
