"""An outcome in the figures by which designs are compared, and beside the seats' true costs."""

from statistics import fmean

from auctioneer.formats.concentration import herfindahl
from auctioneer.formats.day_ahead.market import settle
from auctioneer.formats.day_ahead.settings import DayAheadCase
from auctioneer.formats.exhibits import Appraisal
from protocol.messages import Fields
from scenarios.steps.amounts import Steps, added, cost_of, plain

MOST_APPRAISAL_STEPS = 100_000  # about a second's work, at the close


def payment(awards: list[Fields]) -> float:
    return float(sum(award["quantity"] * award["price"] for award in awards))


def measure(case: DayAheadCase, outcome: Fields) -> dict[str, float | None]:
    cost, volume = payment(outcome["awards"]), added(outcome["volumes"].values())
    return {
        **{f"volume_{p.name}": outcome["volumes"].get(p.name, 0) for p in case.products},
        "cost": round(cost, 2),
        "mean_price": round(cost / volume, 4) if volume else None,
        "demand_unmet": plain(added(outcome["shortages"].values())),
        "hhi": herfindahl(outcome["awards"]),
    }


def appraise(case: DayAheadCase, seed: int, outcome: Fields) -> Appraisal | None:
    """Against every block offered at its cost. Profits and price are means over the products."""
    costs = {seat.name: seat.costs for seat in case.seats}
    steps = sum(map(len, costs.values())) * len(case.products)
    if outcome["status"] != "closed" or not all(costs.values()) or steps > MOST_APPRAISAL_STEPS:
        return None
    names = [product.name for product in case.products]
    _, at_cost = settle(case, {seat: dict.fromkeys(names, own) for seat, own in costs.items()})
    if (best_gain := _gain(case, costs, at_cost)) <= 0:
        return None
    profits, straightforward = (
        {seat: round(profit / len(names), 2) for seat, profit in _profits(costs, one).items()}
        for one in (outcome, at_cost)
    )
    efficiency = round(_gain(case, costs, outcome) / best_gain, 4)
    return Appraisal(profits, straightforward, fmean(at_cost["prices"].values()), efficiency)


def _profits(costs: dict[str, Steps], outcome: Fields) -> dict[str, float]:
    profits = dict.fromkeys(costs, 0.0)
    for award in outcome["awards"]:
        seat = award["bidder"]
        profits[seat] += payment([award]) - cost_of(costs[seat], award["quantity"])
    return profits


def _gain(case: DayAheadCase, costs: dict[str, Steps], outcome: Fields) -> float:
    """From trade. A fixed demand names no price, so it is valued at the dearest block's cost."""
    dearest, worth = max(own[-1][0] for own in costs.values()), 0.0
    for product in case.products:
        volume = outcome["volumes"][product.name]
        bids = product.bids or [(dearest, volume)]
        worth -= cost_of([(-price, size) for price, size in bids], volume)
    return worth - payment(outcome["awards"]) + sum(_profits(costs, outcome).values())
