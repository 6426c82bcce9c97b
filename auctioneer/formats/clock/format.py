"""The clock, as the registry of formats knows it."""

from collections.abc import Iterator
from pathlib import Path

from auctioneer.formats.base import Format
from auctioneer.formats.clock import account, briefs, measures, wording
from auctioneer.formats.clock.bids import read_bid, spell
from auctioneer.formats.clock.rules import Clock
from auctioneer.formats.clock.settings import ClockCase
from auctioneer.formats.exhibits import Appraisal
from protocol import clock as wire
from protocol.messages import Fields

MOST_APPRAISAL_BIDS = 50_000  # about a second's work, at the close


def tally_columns(case: ClockCase) -> list[str]:
    extras = {"denied": case.rules.protects, "phase": case.rules.reference_factor}
    return ["product", "price", "supply", "demand", "demand_after", *filter(extras.get, extras)]


def bid_columns(case: ClockCase) -> list[str]:
    extras = {"exits": case.rules.exit_prices, "steps": case.rules.reference_factor}
    return ["product", "quantity", *filter(extras.get, extras)]


def bid_rows(case: ClockCase, offer: Fields) -> Iterator[tuple[object, ...]]:
    bid = read_bid(offer, dict.fromkeys(product.name for product in case.products))
    priced = [getattr(bid, column) for column in bid_columns(case)[2:]]
    for product, lots in bid.lots.items():
        yield product, lots, *(spell(steps.get(product, [])) for steps in priced)


def appraise(case: ClockCase, seed: int, outcome: Fields) -> Appraisal | None:
    if outcome["status"] in ("cancelled", "suspended") or not all(s.blocks for s in case.seats):
        return None
    robots = Clock(case, seed)
    for number in range(1, MOST_APPRAISAL_BIDS // len(case.seats) + 1):
        offers = {s.name: robots.check(s.name, robots.robot_offer(s.name)) for s in case.seats}
        robots.close_round(offers, number)
        if robots.outcome:
            return briefs.appraise(case, robots.costs, outcome, robots.outcome)
    return None


CLOCK = Format(
    case_model=ClockCase,
    rules=Clock,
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
    measure=measures.measure,
    appraise=appraise,
)
