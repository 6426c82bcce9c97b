"""Offers the whole lots that earn most over a quadratic cost."""

from typing import Literal

from bidder.formats.zonal.format import lot_limits
from bidder.strategies.base import Origin, Strategy
from protocol.messages import Fields, parse_as
from protocol.zonal import Call, Product
from scenarios.errors import listed, suggest
from scenarios.zonal.costs import Coefficient, Costs
from scenarios.zonal.seller import Seller


class ConvexSettings(Costs):
    kind: Literal["convex"]
    markup: Coefficient = 0.0  # it bids as if every price were so much lower


class Convex(Strategy):
    formats = ("zonal",)
    settings_model = ConvexSettings
    reusable = True

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self.settings = origin.validate(ConvexSettings, table)

    def meet(self, products: list[Fields]) -> None:
        weights = {p.name: p.weights for p in (parse_as(Product, fields) for fields in products)}
        for name in self.settings.products:
            if name not in weights:
                raise self.origin.fault(
                    "products", f"{name!r} is not on sale; {suggest(name, weights)}"
                )
        self._hours = len(weights[self.settings.products[0]])
        limits = lot_limits(self.origin.safeguards, list(weights))
        self._seller = Seller(self.settings, weights, limits, self.settings.markup)

    def describe(self) -> list[str]:
        settings = self.settings
        costs = (
            f"{p} from {c:,.2f}" for p, c in zip(settings.products, settings.linear, strict=True)
        )
        markup = f", with a mark-up of {settings.markup:,.2f}" * bool(settings.markup)
        return [
            f"convex, with {settings.capacity:,.7g} MW in every hour{markup}",
            f"Marginal costs: {listed(costs, 12)}",
        ]

    def offer(self, round_number: int, call: Fields) -> Fields:
        return self._seller.offer(parse_as(Call, call))

    def worth(self, awards: list[Fields]) -> float:
        """Over the profiles' hours. Make-whole is no part of an award, and is left out."""
        revenue: float = sum(award["quantity"] * award["price"] for award in awards)
        return (
            revenue - self.settings.cost({a["product"]: a["quantity"] for a in awards})
        ) * self._hours

    def capacities(self) -> dict[str, float]:
        return dict.fromkeys(self.settings.products, self.settings.capacity)
