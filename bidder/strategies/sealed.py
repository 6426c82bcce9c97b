"""What the strategies of a sealed-bid auction have in common."""

from abc import abstractmethod

from bidder.strategies.base import Strategy
from protocol.messages import Fields, parse_as
from protocol.sealed import Call, Product
from scenarios.months import hours_from


class SealedStrategy(Strategy):
    formats = ("sealed",)
    reusable = True
    contract: Product

    @abstractmethod
    def bid(self, call: Call) -> Fields: ...

    @abstractmethod
    def cost(self) -> float | None:
        """Of serving a MWh of the contract, if the seat has a view."""

    def meet(self, products: list[Fields]) -> None:
        self.contract = parse_as(Product, products[0])

    def offer(self, round_number: int, call: Fields) -> Fields:
        return self.bid(parse_as(Call, call))

    def worth(self, awards: list[Fields]) -> float | None:
        if (cost := self.cost()) is None:
            return None
        hours = hours_from(self.contract.start, self.contract.months)
        return float(sum(won["quantity"] * hours * (won["price"] - cost) for won in awards))
