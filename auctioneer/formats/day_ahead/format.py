"""The day-ahead auction, as the registry of formats knows it."""

from collections.abc import Iterator
from pathlib import Path

from auctioneer.formats.base import Format
from auctioneer.formats.day_ahead import account, measures, wording
from auctioneer.formats.day_ahead.rules import DayAhead
from auctioneer.formats.day_ahead.settings import DayAheadCase
from protocol import day_ahead as wire
from protocol.messages import Fields
from scenarios.steps.amounts import plain


def bid_rows(case: DayAheadCase, offer: Fields) -> Iterator[tuple[object, ...]]:
    if not any(offer["steps"].values()):  # or a missed bid would leave no trace in the file
        yield from ((product.name, 0, None) for product in case.products)
    for product, steps in offer["steps"].items():
        yield from ((product, plain(step["quantity"]), float(step["price"])) for step in steps)


DAY_AHEAD = Format(
    case_model=DayAheadCase,
    rules=DayAhead,
    wire_models={
        "product": wire.Product,
        "call": wire.Call,
        "offer": wire.Offer,
        "brief": wire.Brief,
    },
    page_folder=Path(__file__).parent / "page",
    tally_columns=lambda case: ["product", "price", "supply", "demand", "volume", "shortage"],
    bid_columns=lambda case: ["product", "quantity", "price"],
    bid_rows=bid_rows,
    describe=wording.describe,
    summarise=wording.summarise,
    recount=account.recount,
    measure=measures.measure,
    appraise=measures.appraise,
)
