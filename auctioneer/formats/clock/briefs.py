"""The seats' private costs, and an outcome measured against them."""

import random
from collections import Counter, defaultdict
from collections.abc import Mapping

from auctioneer.formats.clock.settings import ClockCase, ClockSeat
from auctioneer.formats.exhibits import Appraisal
from protocol.messages import Fields
from scenarios.blocks import Block, profit

Step = tuple[float, int]  # a price, and the lots that are offered or wanted at it


def draw_costs(seat: ClockSeat, seed: int) -> list[Step]:
    """Cheapest first. Only random() is used, as Python keeps no other stream across versions."""
    draw = random.Random(f"{seed} {seat.name}").random
    return sorted(
        (round(block.cost - block.spread + int(draw() * (2 * block.spread + 1)), 2), block.lots)
        for block in seat.blocks or []
    )


def as_blocks(costs: list[Step]) -> list[Block]:
    return [Block.model_construct(lots=lots, cost=cost) for cost, lots in costs]


def appraise(
    case: ClockCase, costs: Mapping[str, list[Step]], outcome: Fields, straightforward: Fields
) -> Appraisal | None:
    """None if no lot is worth its cost. Buyers value their demand at the reserve price."""
    supply = sorted(step for steps in costs.values() for step in steps if step[1])
    demand = sorted(((p.reserve_price, p.demand) for p in case.products if p.demand), reverse=True)
    price, best_gain = _crossing(supply, demand)
    if best_gain <= 0:
        return None
    profits = _profits(costs, outcome)
    bought: Counter[str] = Counter()
    for award in outcome["awards"]:
        bought[award["product"]] += award["quantity"]
    buyers_gain = sum(
        min(bought[p.name], p.demand) * p.reserve_price - bought[p.name] * outcome["prices"][p.name]
        for p in case.products
    )
    efficiency = (sum(profits.values()) + buyers_gain) / best_gain
    return Appraisal(profits, _profits(costs, straightforward), price, round(efficiency, 4))


def _profits(costs: Mapping[str, list[Step]], outcome: Fields) -> dict[str, float]:
    won: dict[str, dict[str, int]] = defaultdict(dict)
    for award in outcome["awards"]:
        won[award["bidder"]][award["product"]] = award["quantity"]
    return {seat: profit(as_blocks(costs[seat]), outcome["prices"], won[seat]) for seat in costs}


def _crossing(supply: list[Step], demand: list[Step]) -> tuple[float, float]:
    """The highest price at which the curves meet, and the area between them up to there."""
    supply, demand = supply[::-1], demand[::-1]
    price = gain = 0.0
    while supply and demand and supply[-1][0] <= demand[-1][0]:
        (cost, offered), (price, wanted) = supply.pop(), demand.pop()
        traded = min(offered, wanted)
        gain += traded * (price - cost)
        if offered > traded:
            supply.append((cost, offered - traded))
        if wanted > traded:
            demand.append((price, wanted - traded))
    return min(price, supply[-1][0]) if supply else price, gain
