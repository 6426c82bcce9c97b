"""What a desk wants to hold, whatever its strategy says or fails to say."""

import math
from typing import Annotated, Literal

from pydantic import Field

from scenarios.settings import LotsByProduct, MoneyByProduct, Settings

Fallback = Literal["withdraw", "repeat"]


class Safeguards(Settings):
    lowest_price: MoneyByProduct | None = None
    most_lots: LotsByProduct | None = None
    fallback: Fallback | None = None
    fallback_seconds: Annotated[float, Field(gt=0)] = 5.0

    @property
    def has_limits(self) -> bool:
        return self.lowest_price is not None or self.most_lots is not None

    def lowest_in(self, product: str) -> float:
        lowest = self.lowest_price
        lowest = lowest.get(product) if isinstance(lowest, dict) else lowest
        return -math.inf if lowest is None else lowest

    def products_named(self) -> dict[str, list[str]]:
        limits = {"lowest_price": self.lowest_price, "most_lots": self.most_lots}
        return {key: list(limit) for key, limit in limits.items() if isinstance(limit, dict)}

    def describe(self) -> list[str]:
        chosen = self.model_dump(exclude_unset=True, exclude_none=True)
        return [f"Safeguard: {key} = {value}" for key, value in chosen.items()]
