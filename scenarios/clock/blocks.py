"""Capacity as blocks of lots, each at its cost: what they earn, and where they earn most."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from scenarios.clock.allowance import Allowance
from scenarios.settings import Lots, MoneyByProduct, Settings

MOST_BLOCKS = 1000


class Block(Settings):
    lots: Lots
    cost: MoneyByProduct

    def margins(self, prices: Mapping[str, float]) -> dict[str, float]:
        """By product, in those that the block can serve. Rounded, so that equal margins tie."""
        costs = self.cost if isinstance(self.cost, dict) else dict.fromkeys(prices, self.cost)
        return {name: round(prices[name] - costs[name], 9) for name in prices if name in costs}


def straightforward(
    blocks: Sequence[Block], prices: Mapping[str, float], allowance: Allowance
) -> dict[str, int]:
    """Puts each block where its margin over cost is highest, and withdraws it at a loss."""
    offer = dict(allowance.restricted)
    choices = _best_first(blocks, prices)
    unplaced = [block.lots for block in blocks]
    _serve(offer, choices, unplaced)  # restricted lots are spoken for
    for margin, number, product in choices:
        if margin >= 0 and unplaced[number]:
            added = min(unplaced[number], allowance.room(offer, product))
            unplaced[number] -= added
            offer[product] += added
    return offer


def profit(
    blocks: Sequence[Block],
    prices: Mapping[str, float],
    lots: Mapping[str, int],
    hours: Mapping[str, int] | None = None,
) -> float:
    """What the lots earn, each served by the block that suits it best. By default, in an hour."""
    choices = [
        (margin * (hours[product] if hours else 1), number, product)
        for margin, number, product in _best_first(blocks, prices)
    ]
    return round(_serve(lots, choices, [block.lots for block in blocks]), 2)


def mean_prices(awards: Iterable[Mapping[str, Any]]) -> tuple[dict[str, float], dict[str, int]]:
    """One seat's price and lots by product. After Phase 2 it may have two awards in one."""
    paid, lots = defaultdict[str, float](float), Counter[str]()
    for award in awards:
        paid[award["product"]] += award["quantity"] * award["price"]
        lots[award["product"]] += award["quantity"]
    return {product: paid[product] / lots[product] for product in +lots}, dict(lots)


_Choice = tuple[float, int, str]  # a margin, a block's number and a product


def _best_first(blocks: Sequence[Block], prices: Mapping[str, float]) -> list[_Choice]:
    choices = (
        (margin, number, product)
        for number, block in enumerate(blocks)
        for product, margin in block.margins(prices).items()
    )
    return sorted(choices, key=lambda choice: -choice[0])


def _serve(lots: Mapping[str, int], choices: list[_Choice], unplaced: list[int]) -> float:
    """Takes the `lots` out of the `unplaced` blocks. Returns their margin."""
    unserved, earned = dict(lots), 0.0
    for margin, number, product in choices:
        served = min(unplaced[number], unserved.get(product, 0))
        if served:
            unplaced[number] -= served
            unserved[product] -= served
            earned += served * margin
    return earned
