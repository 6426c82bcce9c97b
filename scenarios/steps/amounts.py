"""Prices and quantities in the decimals that were written."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

Steps = list[tuple[float, float]]  # each a price and a quantity


def added(quantities: Iterable[float]) -> float:
    """With no float residue."""
    return float(sum(Decimal(repr(quantity)) for quantity in quantities))


def plain(amount: float | Fraction) -> float:
    """For a file or a message, where a whole number needs no point."""
    return int(amount) if amount == int(amount) else float(amount)


def figure(amount: float, least_decimals: int = 0) -> str:
    """For a person: to six decimals, without idle zeros."""
    whole, _, decimals = f"{round(amount, 6) + 0.0:,.6f}".partition(".")
    return f"{whole}.{decimals.rstrip('0').ljust(least_decimals, '0')}".removesuffix(".")


def cheapest_first(blocks: Iterable[tuple[float, float]], quantity: float) -> Steps:
    """The part of each block that goes into `quantity`."""
    used = []
    for cost, size in sorted(blocks):
        used.append((cost, min(size, quantity)))
        quantity = max(quantity - size, 0)
    return used


def cost_of(blocks: Iterable[tuple[float, float]], quantity: float) -> float:
    return sum(cost * size for cost, size in cheapest_first(blocks, quantity))


def spelt(steps: Steps, most: int = 4) -> str:
    """Such as "40 at 50.00; 20 at 62.50", or a summary if there are too many."""
    if len(steps) <= most:
        return "; ".join(f"{figure(size)} at {figure(price, 2)}" for price, size in steps) or "none"
    prices, sizes = zip(*steps, strict=True)
    span = f"from {figure(min(prices), 2)} to {figure(max(prices), 2)}"
    return f"{figure(added(sizes))} in {len(steps):,} steps {span}"
