"""A clock's strategy that knows what it wants at any prices, and so can bid under any rule."""

from abc import abstractmethod
from typing import Annotated

from pydantic import Field

from bidder.strategies.clock import ClockStrategy
from protocol.clock import Call
from protocol.messages import Fields
from scenarios.clock.allowance import Allowance, Lots, Prices
from scenarios.clock.answers import EXPECTED_DISCOUNT, MOST_QUESTIONS, answer
from scenarios.clock.blocks import mean_prices
from scenarios.settings import Money, Settings


class RobotSettings(Settings):
    markup: Money = 0.0  # it bids as if every price were so much lower
    expected_discount: Annotated[float, Field(ge=0, le=1)] = EXPECTED_DISCOUNT


class Robot(ClockStrategy):
    settings: RobotSettings
    reusable = True
    exit_questions = MOST_QUESTIONS

    @abstractmethod
    def wishes(self, prices: Prices, allowance: Allowance) -> dict[str, int]:
        """The allowed lots that it likes best, of every product."""

    @abstractmethod
    def gain(self, prices: Prices, lots: Lots) -> float:
        """From selling these lots and not none, over their whole delivery."""

    def bid(self, round_number: int, call: Call) -> Fields:
        return answer(call, self._marked_up, self.settings.expected_discount, self.exit_questions)

    def worth(self, awards: list[Fields]) -> float:
        return self.gain(*mean_prices(awards))

    def _marked_up(self, prices: Prices, allowance: Allowance) -> dict[str, int]:
        if markup := self.settings.markup:
            prices = {product: round(price - markup, 9) for product, price in prices.items()}
        return self.wishes(prices, allowance)
