"""What the strategies of the descending clock have in common."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping

from bidder.strategies.base import Strategy
from protocol.clock import Call, Product
from protocol.messages import Fields, parse_as
from scenarios.errors import suggest


class ClockStrategy(Strategy):
    formats = ("clock",)
    product_names: list[str]

    @abstractmethod
    def quantities(self, round_number: int, call: Call) -> Mapping[str, object]:
        """Lots by product."""

    def study(self, products: list[Product]) -> None:
        """Checks the settings against the products, and does the work that every bid needs."""

    def expected_utility(
        self, prices: dict[str, float], quantities: dict[str, int]
    ) -> float | None:
        """What winning these lots is worth to the bidder, if it has a view."""
        return None

    def meet(self, products: list[Fields]) -> None:
        details = [parse_as(Product, product) for product in products]
        self.product_names = [product.name for product in details]
        self.study(details)

    def offer(self, round_number: int, call: Fields) -> Fields:
        return {"quantities": self.quantities(round_number, parse_as(Call, call))}

    def require_products(self, key: str, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.product_names:
                raise self.origin.fault(
                    key, f"{name!r} is not on sale; {suggest(name, self.product_names)}"
                )
