"""What the strategies of the descending clock have in common."""

from abc import abstractmethod
from collections.abc import Iterable

from bidder.strategies.base import Strategy
from protocol.clock import Call, Product
from protocol.messages import Fields, parse_as
from scenarios.errors import suggest
from scenarios.months import hours_from


class ClockStrategy(Strategy):
    formats = ("clock",)
    product_names: list[str]
    hours: dict[str, int]  # of each product's delivery

    @abstractmethod
    def bid(self, round_number: int, call: Call) -> Fields: ...

    def study(self, products: list[Product]) -> None:
        """Checks the settings against the products, and does the work that every bid needs."""

    def meet(self, products: list[Fields]) -> None:
        details = [parse_as(Product, product) for product in products]
        self.product_names = [product.name for product in details]
        self.hours = {p.name: hours_from(p.start, p.months) for p in details}
        self.study(details)

    def offer(self, round_number: int, call: Fields) -> Fields:
        return self.bid(round_number, parse_as(Call, call))

    def require_products(self, key: str, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.product_names:
                raise self.origin.fault(
                    key, f"{name!r} is not on sale; {suggest(name, self.product_names)}"
                )
