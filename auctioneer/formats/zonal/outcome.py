"""The outcome, from the decision that ended the auction."""

import math
from collections.abc import Mapping, Sequence

from auctioneer.formats.zonal import cover as covers
from auctioneer.formats.zonal import network
from auctioneer.formats.zonal.allocation import Settlement
from auctioneer.formats.zonal.book import Book, Lots
from auctioneer.formats.zonal.decisions import Cover, Decision
from auctioneer.formats.zonal.settings import ZonalCase
from protocol.messages import Fields


def of_nothing(case: ZonalCase, status: str, prices: Sequence[float]) -> Fields:
    return {
        "status": status,
        "prices": {p.name: price for p, price in zip(case.products, prices, strict=True)},
        "awards": [],
        **_trade(case, prices, [0] * len(prices), [p.demand for p in case.products]),
        "line_prices": network.line_prices(case, []),
        "make_whole": {seat.name: 0.0 for seat in case.seats},
        "gap": None,
    }


def of_clock(book: Book, status: str, ending: Decision) -> Fields:
    case, prices = book.case, book.pages[-1].prices
    outcome = of_nothing(case, status, prices)
    if not ending.allocation:
        return outcome
    settled = Settlement(book, ending.allocation)
    paid: dict[str, float] = outcome["prices"]
    return outcome | {
        "awards": _awards(settled.lots, dict.fromkeys(settled.lots, paid)),
        **_trade(case, prices, settled.exports, ending.allocation.shortfall),
        "line_prices": network.line_prices(case, ending.tolls),
        "make_whole": {seat: _rounded(amount) for seat, amount in settled.make_whole.items()},
        "gap": _rounded(settled.gap(ending.tolls)),
    }


def of_proxy(
    book: Book, status: str, ending: Decision, packages: covers.Packages, cover: Cover
) -> Fields:
    """A package has one payment, so each of its lots shows the mean."""
    case, won = book.case, covers.won(packages, cover)
    paid = {
        seat: dict.fromkeys(lots, round(cover.payments[seat] / sum(lots.values()), 6))
        for seat, (lots, _) in won.items()
    }
    return of_clock(book, status, ending) | {
        "awards": _awards({seat: package.lots for seat, package in won.items()}, paid),
        **_trade(case, book.pages[-1].prices, cover.exports, cover.shortfall),
        "line_prices": network.line_prices(case, ending.tolls),
        "make_whole": {seat.name: 0.0 for seat in case.seats},
        "surplus": _by_product(case, covers.surplus(case, packages, cover)),
        "package_costs": {seat: package.cost for seat, package in won.items()},
        "vickrey": cover.vickrey,
        "payments": cover.payments,
        "proven": cover.proven,
    }


def paid_an_hour(outcome: Fields) -> dict[str, float]:
    """To each seat, in all."""
    paid = {seat: [amount] for seat, amount in outcome["make_whole"].items()}
    for award in outcome["awards"]:
        paid[award["bidder"]].append(award["quantity"] * award["price"])
    totals = {seat: round(math.fsum(amounts), 2) for seat, amounts in paid.items()}
    return totals | dict[str, float](outcome.get("payments", {}))


def _awards(lots: Mapping[str, Lots], prices: Mapping[str, Mapping[str, float]]) -> list[Fields]:
    return [
        {"bidder": seat, "product": product, "quantity": quantity, "price": prices[seat][product]}
        for seat, own in lots.items()
        for product, quantity in own.items()
        if quantity
    ]


def _trade(
    case: ZonalCase, prices: Sequence[float], exports: Sequence[float], shortfall: Sequence[int]
) -> Fields:
    return {
        "shortfall": _by_product(case, shortfall),
        "net_exports": _by_product(case, exports),
        "flows": {
            line.name: list(map(_rounded, network.flows(case, line, exports)))
            for line in case.lines
        },
        "congestion_rent": _rounded(-network.dot(prices, exports)),
    }


def _by_product(case: ZonalCase, figures: Sequence[float]) -> dict[str, float]:
    return {p.name: _rounded(figure) for p, figure in zip(case.products, figures, strict=True)}


def _rounded(figure: float) -> float:
    return round(figure, 4) + 0  # and not -0.0
