"""The sealed-bid auction, as the registry of formats knows it."""

from collections.abc import Iterator
from pathlib import Path

from auctioneer.formats.base import Format
from auctioneer.formats.concentration import herfindahl
from auctioneer.formats.money import cents
from auctioneer.formats.sealed import wording
from auctioneer.formats.sealed.rules import SealedBids, read_price
from auctioneer.formats.sealed.settings import SealedCase
from protocol import sealed as wire
from protocol.messages import Fields
from scenarios.months import hours_from


def bid_rows(case: SealedCase, offer: Fields) -> Iterator[tuple[object, ...]]:
    price = read_price(offer)
    yield case.contract.name, 0 if price is None else case.contract.demand, price


def measure(case: SealedCase, outcome: Fields) -> dict[str, float | None]:
    contract, bids = case.contract, outcome["bids"]
    price = outcome["prices"].get(contract.name)
    lots = contract.demand if bids else 0
    return {
        f"price_{contract.name}": price,  # a column, also in a sweep that never sells
        f"lots_{contract.name}": lots,
        "cost": lots * cents(price or 0) * hours_from(contract.start, contract.months) / 100,
        "mean_price": price,
        "demand_unmet": contract.demand - lots,
        "hhi": herfindahl(outcome["awards"]),
        "bids": len(bids),
        "lowest_bid": bids[0]["price"] if bids else None,
    }


SEALED = Format(
    case_model=SealedCase,
    rules=SealedBids,
    wire_models={"product": wire.Product, "call": wire.Call, "offer": wire.Offer},
    page_folder=Path(__file__).parent / "page",
    tally_columns=lambda case: ["product", "price", "supply", "demand", "reserve_price", "bids"],
    bid_columns=lambda case: ["product", "quantity", "price"],
    bid_rows=bid_rows,
    describe=wording.describe,
    summarise=wording.summarise,
    recount=wording.recount,
    measure=measure,
)
