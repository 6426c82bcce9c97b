"""An outcome in the figures by which designs are compared."""

from collections import Counter

from auctioneer.formats.clock.settings import ClockCase
from auctioneer.formats.concentration import herfindahl
from auctioneer.formats.money import cents
from protocol.messages import Fields
from scenarios.months import hours_from


def balance(case: ClockCase, outcome: Fields) -> dict[str, tuple[int, int]]:
    """Each product's declared demand at the highest price paid, and the lots that were bought."""
    bought, dearest = Counter[str](), dict(outcome["prices"])
    for award in outcome["awards"]:
        bought[award["product"]] += award["quantity"]
        dearest[award["product"]] = max(dearest[award["product"]], award["price"])
    return {p.name: (p.demand_at(cents(dearest[p.name])), bought[p.name]) for p in case.products}


def measure(case: ClockCase, outcome: Fields) -> dict[str, float | None]:
    hours = {product.name: hours_from(product.start, product.months) for product in case.products}
    cost = sum(a["quantity"] * cents(a["price"]) * hours[a["product"]] for a in outcome["awards"])
    lots = balance(case, outcome)
    energy = sum(bought * hours[product] for product, (_, bought) in lots.items())
    eligibility = sum(seat.eligibility for seat in case.seats)
    sold = sum(bought for _, bought in lots.values())
    return {
        **{f"lots_{product}": bought for product, (_, bought) in lots.items()},
        "cost": cost / 100,
        "mean_price": round(cost / energy / 100, 4) if energy else None,
        "demand_unmet": sum(max(demand - bought, 0) for demand, bought in lots.values()),
        "overbought": sum(max(bought - demand, 0) for demand, bought in lots.values()),
        "hhi": herfindahl(outcome["awards"]),
        "share_contracted": round(sold / eligibility, 6) if eligibility else None,
    }
