"""From the lots that stand at the end to awards, and from awards to contracts."""

import math
from collections.abc import Iterator, Mapping

from auctioneer.formats.apportion import apportion
from auctioneer.formats.clock.settings import ClockCase, exact
from protocol.messages import Fields

PARTS_PER_LOT = 1000


def outcome(
    case: ClockCase,
    status: str,
    prices: dict[str, float],
    standing: Mapping[str, Mapping[str, int]],
    most_lots: Mapping[str, int],
) -> Fields:
    """Awards the `standing` lots, cut pro rata where a product has more than its `most_lots`."""
    awards: list[Fields] = []
    contracts: list[Fields] = []
    for product, price in prices.items():
        lots = [held[product] for held in standing.values()]
        if sum(lots) > most_lots[product]:
            lots = apportion(most_lots[product], lots)
        won = [
            {"bidder": seat, "product": product, "quantity": quantity, "price": price}
            for seat, quantity in zip(standing, lots, strict=True)
            if quantity
        ]
        awards += won
        if case.buyers:
            contracts += _contracts(case, product, won)
    result: Fields = {"status": status, "prices": prices, "awards": awards}
    return {**result, "contracts": contracts} if case.buyers else result


def _contracts(case: ClockCase, product: str, awards: list[Fields]) -> Iterator[Fields]:
    demands = [exact(buyer.demand.get(product, 0)) for buyer in case.buyers]
    scale = math.lcm(*(demand.denominator for demand in demands))
    weights = [int(demand * scale) for demand in demands]
    for award in awards:
        parts = apportion(award["quantity"] * PARTS_PER_LOT, weights)
        for buyer, part in zip(case.buyers, parts, strict=True):
            if part:
                yield {
                    "seller": award["bidder"],
                    "buyer": buyer.name,
                    "product": product,
                    "quantity": part / PARTS_PER_LOT,
                    "price": award["price"],
                }
