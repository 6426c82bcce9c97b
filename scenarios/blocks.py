"""Capacity as blocks of lots, each at its cost: what they earn, and where they earn most."""

from collections.abc import Mapping, Sequence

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
    blocks: Sequence[Block],
    prices: Mapping[str, float],
    restricted: Mapping[str, int],
    eligibility: int,
) -> dict[str, int]:
    """Puts each block where its margin over cost is highest, and withdraws it at a loss."""
    offer = {product: restricted.get(product, 0) for product in prices}
    free = eligibility - sum(offer.values())
    choices = _best_first(blocks, prices)
    unplaced = [block.lots for block in blocks]
    _serve(offer, choices, unplaced)  # restricted lots are spoken for
    for margin, number, product in choices:
        added = min(unplaced[number], free) if margin >= 0 else 0
        unplaced[number] -= added
        offer[product] += added
        free -= added
    return offer


def profit(blocks: Sequence[Block], prices: Mapping[str, float], lots: Mapping[str, int]) -> float:
    """What the lots earn in an hour, each served by the block that suits it best."""
    return round(_serve(lots, _best_first(blocks, prices), [block.lots for block in blocks]), 2)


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
