"""A simple robot for a sealed-bid auction: a given price, or a mark-up on its cost."""

from decimal import ROUND_HALF_UP, Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bidder.formats.sealed.format import within_reserve
from bidder.strategies.base import Origin
from bidder.strategies.sealed import SealedStrategy
from protocol.messages import Fields
from protocol.sealed import Call
from scenarios.settings import HIGHEST_PRICE, Money, Settings


class MarkUpSettings(Settings):
    kind: Literal["mark-up"]
    price: Money | None = None
    cost: Money | None = None
    markup: Money = 0.0  # per MWh, as the clock's robots have it
    markup_share: Annotated[float, Field(ge=-1, le=100)] = 0.0  # of the cost

    @property
    def asked(self) -> float:
        """To the nearest cent, reckoned in the decimals that were written."""
        base = self.cost if self.price is None else self.price
        start, share, amount = (Decimal(repr(n)) for n in (base, self.markup_share, self.markup))
        return float((start * (1 + share) + amount).quantize(Decimal("0.01"), ROUND_HALF_UP))

    @model_validator(mode="after")
    def _one_price(self) -> Self:
        if self.price is None and self.cost is None:
            raise ValueError("needs a price, or a cost to mark up, such as price = 61.5")
        if self.price is not None and (self.markup or self.markup_share):
            raise ValueError("a price is bid as it is; to mark it up, call it cost")
        if not 0 <= self.asked <= HIGHEST_PRICE:
            raise ValueError(f"would bid {self.asked:,.2f}; a price is from 0 to {HIGHEST_PRICE:,}")
        return self


class MarkUp(SealedStrategy):
    settings_model = MarkUpSettings

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self._settings = origin.validate(MarkUpSettings, table)

    def describe(self) -> list[str]:
        cost = "" if self.cost() is None else f" on a cost of {self.cost():,.2f}"
        return [f"mark-up, bids {self._settings.asked:,.2f}{cost}, if the reserve allows"]

    def bid(self, call: Call) -> Fields:
        return within_reserve(self._settings.asked, call)

    def cost(self) -> float | None:
        return self._settings.cost
