"""The zonal auction, as the registry of formats knows it."""

from collections.abc import Iterator
from pathlib import Path

from auctioneer.formats.base import Format
from auctioneer.formats.concentration import herfindahl
from auctioneer.formats.zonal import account, wording
from auctioneer.formats.zonal.offers import read_lots, read_packages
from auctioneer.formats.zonal.outcome import paid_an_hour
from auctioneer.formats.zonal.rules import Zonal
from auctioneer.formats.zonal.settings import ZonalCase
from auctioneer.formats.zonal.shortages import shortages
from protocol import zonal as wire
from protocol.messages import Fields


def tally_columns(case: ZonalCase) -> list[str]:
    columns = ["product", "price", "supply", "demand", "zone", "net_export", "awarded"]
    return columns + ["phase"] * case.rules.proxy


def bid_columns(case: ZonalCase) -> list[str]:
    return ["product", "quantity"] + ["package", "cost"] * case.rules.proxy


def bid_rows(case: ZonalCase, offer: Fields) -> Iterator[tuple[object, ...]]:
    products = dict.fromkeys(product.name for product in case.products)
    packages = read_packages(offer, products) if offer.get("packages") else []
    for number, (lots, cost) in enumerate(packages, 1):
        yield from ((product, quantity, number, cost) for product, quantity in lots.items())
    if not packages:
        lots = read_lots({"quantities": offer.get("quantities", {})}, products)
        yield from ((*row, *[None, None] * case.rules.proxy) for row in lots.items())


def measure(case: ZonalCase, outcome: Fields) -> dict[str, float | None]:
    """Money is for all the profiles' hours. `cost` is what the sellers get."""
    bought = dict.fromkeys((product.name for product in case.products), 0)
    for award in outcome["awards"]:
        bought[award["product"]] += award["quantity"]
    paid, lots = sum(paid_an_hour(outcome).values()), sum(bought.values())
    return {
        **{f"lots_{product}": quantity for product, quantity in bought.items()},
        "cost": round(paid * case.hours, 2),
        "mean_price": round(paid / lots, 4) if lots else None,
        "demand_unmet": sum(outcome["shortfall"].values()),
        "overbought": sum(outcome.get("surplus", {}).values()),
        "hhi": herfindahl(outcome["awards"]),
        "congestion_rent": round(outcome["congestion_rent"] * case.hours, 2),
        "make_whole": round(sum(outcome["make_whole"].values()) * case.hours, 2),
        "gap": outcome["gap"],
    }


ZONAL = Format(
    case_model=ZonalCase,
    rules=Zonal,
    wire_models={
        "product": wire.Product,
        "call": wire.Call,
        "offer": wire.Offer,
        "brief": wire.Brief,
    },
    page_folder=Path(__file__).parent / "page",
    tally_columns=tally_columns,
    bid_columns=bid_columns,
    bid_rows=bid_rows,
    describe=wording.describe,
    summarise=wording.summarise,
    recount=account.recount,
    measure=measure,
    shortages=shortages,
)
