"""The spot market, as the registry of formats knows it."""

from collections.abc import Iterator
from pathlib import Path

from auctioneer.formats.base import Format
from auctioneer.formats.spot import account, measures, summary, wording
from auctioneer.formats.spot.rules import Spot
from auctioneer.formats.spot.settings import SpotCase
from protocol import spot as wire
from protocol.messages import Fields


def bid_rows(case: SpotCase, offer: Fields) -> Iterator[tuple[object, ...]]:
    if not any(offer["units"].values()):  # or the seat would leave no trace in the file
        yield from ((product.name, 0, None, None, None) for product in case.products)
    for unit, steps in offer["units"].items():
        load = offer.get("loads", {}).get(unit, 0)
        for product, step in steps.items():
            yield product, step["quantity"], float(step["price"]), unit, load


SPOT = Format(
    case_model=SpotCase,
    rules=Spot,
    wire_models={"product": wire.Product, "call": wire.Call, "offer": wire.Offer},
    page_folder=Path(__file__).parent / "page",
    tally_columns=lambda case: [
        *("product", "price", "supply", "demand"),
        *("volume", "shortage", "forced"),
    ],
    bid_columns=lambda case: ["product", "quantity", "price", "unit", "load"],
    bid_rows=bid_rows,
    describe=wording.describe,
    summarise=summary.summarise,
    recount=account.recount,
    measure=measures.measure,
    shortages=wording.shortages,
)
