"""The seats' private costs, and an outcome measured against them."""

import random
from collections.abc import Mapping

from auctioneer.formats.clock.measures import balance
from auctioneer.formats.clock.settings import ClockCase, ClockSeat, Product
from auctioneer.formats.exhibits import Appraisal
from auctioneer.formats.money import cents
from protocol.messages import Fields
from scenarios.clock.blocks import Block, mean_prices, profit

MOST_DEMAND_STEPS = 5000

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
    """None if no lot is worth its cost. Buyers value a lot by their demand, up to the reserve."""
    supply = sorted(step for steps in costs.values() for step in steps if step[1])
    wanted = {product.name: _wanted(product, case.rules.price_floor) for product in case.products}
    demand = sorted((step for steps in wanted.values() for step in steps), reverse=True)
    price, best_gain = _crossing(supply, demand)
    if best_gain <= 0:
        return None
    profits = _profits(costs, outcome)
    worth = sum(_worth(wanted[p], bought) for p, (_, bought) in balance(case, outcome).items())
    buyers_gain = worth - sum(award["quantity"] * award["price"] for award in outcome["awards"])
    efficiency = (sum(profits.values()) + buyers_gain) / best_gain
    return Appraisal(profits, _profits(costs, straightforward), price, round(efficiency, 4))


def _wanted(product: Product, floor: float) -> list[Step]:
    """What the buyers would pay for each lot, dearest first."""
    reserve, steps, counted = cents(product.reserve_price), [], 0
    stride = max(1, (reserve - cents(floor)) // MOST_DEMAND_STEPS)
    for price in (
        [reserve] if isinstance(product.demand, int) else range(reserve, cents(floor) - 1, -stride)
    ):
        if lots := product.demand_at(price) - counted:
            steps.append((price / 100, lots))
            counted += lots
    return steps


def _worth(wanted: list[Step], bought: int) -> float:
    return _crossing([(0.0, bought)], wanted)[1]


def _profits(costs: Mapping[str, list[Step]], outcome: Fields) -> dict[str, float]:
    won = {seat: list[Fields]() for seat in costs}
    for award in outcome["awards"]:
        won[award["bidder"]].append(award)
    return {seat: profit(as_blocks(costs[seat]), *mean_prices(won[seat])) for seat in costs}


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
