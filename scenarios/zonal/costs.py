"""A seller's convex cost, as a bidder file or a seat's brief gives it."""

import itertools
import math
from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import Field, model_validator

from scenarios.errors import counted
from scenarios.settings import Name, Settings, require_unique
from scenarios.zonal.activity import MOST_LOTS

MOST_PRODUCTS = 12  # the search for the best whole lots grows fast with them
HIGHEST_PRICE = 1_000_000

Coefficient = Annotated[float, Field(ge=-HIGHEST_PRICE, le=HIGHEST_PRICE)]
Coefficients = Annotated[list[Coefficient], Field(max_length=MOST_PRODUCTS)]


class Costs(Settings):
    """An hour costs linear . x + x . quadratic . x / 2."""

    products: Annotated[list[Name], Field(min_length=1, max_length=MOST_PRODUCTS)]
    linear: Coefficients
    quadratic: Annotated[list[Coefficients], Field(max_length=MOST_PRODUCTS)]
    capacity: Annotated[float, Field(ge=0, le=MOST_LOTS)]  # MW in every hour

    def cost(self, lots: Mapping[str, int]) -> float:
        x = [lots.get(product, 0) for product in self.products]
        return math.fsum(
            quantity * (linear + math.fsum(q * other for q, other in zip(row, x, strict=True)) / 2)
            for quantity, linear, row in zip(x, self.linear, self.quadratic, strict=True)
        )

    @model_validator(mode="after")
    def _convex(self) -> Self:
        require_unique("products", self.products)
        size, matrix = len(self.products), self.quadratic
        if len(self.linear) != size:
            raise ValueError(
                f"linear has {counted(len(self.linear), 'number')}; "
                f"it needs {size}, one for each of its products"
            )
        if {len(matrix), *map(len, matrix)} != {size}:
            raise ValueError(
                f"quadratic needs {counted(size, 'row')} of {counted(size, 'number')}, "
                "one for each of its products"
            )
        for j, i in itertools.combinations(range(size), 2):
            if not math.isclose(matrix[i][j], matrix[j][i], rel_tol=1e-9, abs_tol=1e-12):
                raise ValueError(
                    f"quadratic must be symmetric, but row {i + 1} has {matrix[i][j]:g} "
                    f"where row {j + 1} has {matrix[j][i]:g}"
                )
        if not _is_semidefinite(matrix):
            raise ValueError(
                "quadratic is not positive semidefinite, so the cost is not convex; "
                "raise its diagonal, or bid with a script"
            )
        return self


def _is_semidefinite(matrix: list[list[float]]) -> bool:
    """By elimination, with a little added to the diagonal to forgive rounding."""
    allowance = 1e-10 * max(abs(value) for row in matrix for value in row) or 1.0
    rest = [[v + allowance * (i == j) for j, v in enumerate(row)] for i, row in enumerate(matrix)]
    while rest:
        (pivot, *first), *others = rest
        if pivot <= 0:
            return False
        rest = [
            [v - row[0] * f / pivot for v, f in zip(row[1:], first, strict=True)] for row in others
        ]
    return True
