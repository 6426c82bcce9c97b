"""An outcome in the figures by which markets are compared."""

from collections.abc import Mapping

from auctioneer.formats.concentration import herfindahl
from auctioneer.formats.spot.settings import SpotCase
from protocol.messages import Fields

MOST_FIRMS_MEASURED = 50


def energy_of(case: SpotCase, mw: Mapping[str, float]) -> float:
    return sum(product.hours * mw.get(product.name, 0) for product in case.products)


def at_a_loss(outcome: Fields) -> list[Fields]:
    return [unit for unit in outcome["units"] if (unit["profit"] or 0) < 0]


def measure(case: SpotCase, outcome: Fields) -> dict[str, float | None]:
    firms, energy = outcome["firms"], energy_of(case, outcome["volumes"])
    paid = sum(firm["revenue"] for firm in firms)
    costs = [firm["cost"] for firm in firms if firm["energy"] or firm["cost"]]
    sellers = [{"bidder": f["bidder"], "quantity": max(f["energy"], 0)} for f in firms]
    return {
        "cost": round(paid, 2),
        "mean_price": round(paid / energy, 4) if energy else None,
        "demand_unmet": round(energy_of(case, outcome["shortages"]), 3),
        "hhi": herfindahl(sellers),
        "production_cost": None if None in costs else round(sum(costs), 2),
        "forced_energy": round(sum(firm["forced_energy"] for firm in firms), 3),
        "units_at_a_loss": len(at_a_loss(outcome)),
        **{
            f"{key}_{firm['bidder']}": firm[key]
            for key in ("share", "profit")
            for firm in firms[:MOST_FIRMS_MEASURED]
        },
    }
