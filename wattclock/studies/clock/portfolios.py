"""The contracts whose risk is studied: a run's awards, or a desk's proposal."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from auctioneer.formats.case import Case
from bidder.strategies.base import Strategy
from protocol.messages import Fields
from scenarios.errors import InputError, listed, suggest
from scenarios.numerals import read_numbers
from scenarios.settings import HIGHEST_PRICE, MOST_LOTS
from scenarios.sheets import read_sheet
from wattclock import offline
from wattclock.audit import verify

EVERY_SEAT = ""


@dataclass(frozen=True)
class Portfolios:
    origin: str  # completes "The contracts are ..."
    prices: dict[str, float]  # of the products on offer
    awards: list[Fields]

    def of(self, seat: str) -> list[Fields]:
        return [award for award in self.awards if award["bidder"] in (seat, EVERY_SEAT)]


def played(case: Case, strategies: Sequence[Strategy]) -> Portfolios:
    bidding = {strategy.seat for strategy in strategies if strategy.advises}
    if absent := [
        seat.name for seat in case.seats if seat.name not in bidding and not seat.walk_in
    ]:
        raise InputError(
            f"the auction cannot be played here, since no bidder file bids for {listed(absent)}; "
            "give --portfolio a run's folder, or a CSV file of product,quantity,price"
        )
    outcome = offline.play(case, strategies).outcome
    assert outcome
    return Portfolios(
        "the awards of the auction, played with the case's bidder files",
        outcome["prices"],
        outcome["awards"],
    )


def of_run(folder: Path, case: Case) -> Portfolios:
    result = verify(folder)
    if result.status == "open":
        raise InputError(f"{folder}: its auction has not closed, so it has no awards yet")
    if result.prices.keys() != {product.name for product in case.products}:
        raise InputError(
            f"{folder}: sold {listed(result.prices)}, which are not this case's products"
        )
    return Portfolios(
        f"the awards of the run in {folder.resolve().name}", result.prices, result.awards
    )


def proposed(path: Path, case: Case) -> Portfolios:
    sheet = read_sheet(path, ("product", "quantity", "price"), optional=("bidder",))
    columns = [sheet.columns["quantity"], sheet.columns["price"]]
    numbers = read_numbers(sheet.grid, sheet.rows, columns, None, lambda _, n: sheet.header.text(n))
    known = {"product": [p.name for p in case.products], "bidder": [s.name for s in case.seats]}
    awards, prices = [], dict[str, float]()
    for row, (quantity, price) in zip(sheet.rows, numbers.tolist(), strict=True):
        award: Fields = {"bidder": EVERY_SEAT, "quantity": quantity, "price": price}
        for key in known.keys() & sheet.columns.keys():
            award[key] = name = sheet.text(row, key)
            if name not in known[key]:
                raise sheet.fault(
                    row, key, f"the case has no {name!r}; {suggest(name, known[key])}"
                )
        if not 0 <= quantity <= MOST_LOTS:
            raise sheet.fault(row, "quantity", f"must be from 0 to {MOST_LOTS:,} average MW")
        if abs(price) > HIGHEST_PRICE:
            raise sheet.fault(row, "price", f"is over the limit of {HIGHEST_PRICE:,}")
        prices.setdefault(award["product"], price)
        awards.append(award)
    return Portfolios(f"those of {path.name}", prices, awards)
