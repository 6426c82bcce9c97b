"""A clock's case and outcome, in words and tables for people."""

import math
from collections import Counter
from collections.abc import Mapping

from auctioneer.formats.clock.settings import ClockCase, Product
from auctioneer.formats.exhibits import Exhibit, Summary
from protocol.messages import Fields
from scenarios.errors import counted
from scenarios.months import parse_month, span_name

_MEANINGS = {
    "total": "It can close once total supply is within total demand.",
    "each-product": "It can close once no product is oversupplied.",
    "commit": "Lots beyond a product's demand are bought too.",
    "ration": "Lots beyond a product's demand are cut pro rata.",
    "withdraw": "A missed bid withdraws the seat's free lots.",
    "repeat": "A missed bid repeats the seat's last offer.",
}
_EARLY_ENDS = {
    "floor": "prices reached the floor with supply still over demand, so lots were rationed",
    "stopped": "the operator stopped it, so the last closed round's lots were rationed to demand",
}


def describe(case: ClockCase) -> list[str]:
    rules = case.rules
    eligibility = sum(seat.eligibility for seat in case.seats)
    demand = sum(product.demand for product in case.products)
    return [
        f"An oversupplied product's price falls {rules.decrement.describe()}, "
        f"down to {rules.price_floor:,.2f}.",
        " ".join(_MEANINGS[rule] for rule in (rules.closing, rules.surplus, rules.missed_bid)),
        *(_describe_product(case, product) for product in case.products),
        f"The seats may offer {counted(eligibility, 'lot')}, for a demand of {demand:,}.",
    ]


def _describe_product(case: ClockCase, product: Product) -> str:
    line = f"Product {product.name}: "
    if product.start and product.months:
        line += f"{span_name(parse_month(product.start), product.months)}, "
    line += f"demand {product.demand:,}, from {product.start_price:,.2f}, "
    line += f"reserve {product.reserve_price:,.2f}"
    if product.reserve_price < case.rules.price_floor:
        line += " (below the floor, so it can never be bought)"
    declared = sum(buyer.demand.get(product.name, 0) for buyer in case.buyers)
    if case.buyers and not math.isclose(declared, product.demand):
        line += f" (its buyers declare {declared:,g}, which sets only their shares)"
    return line


def summarise(case: ClockCase, outcome: Fields, labels: Mapping[str, str]) -> Summary:
    won = Counter({(a["bidder"], a["product"]): a["quantity"] for a in outcome["awards"]})
    names = [product.name for product in case.products]
    bought = [sum(won[seat.name, name] for seat in case.seats) for name in names]
    products = Exhibit(
        ["Product", f"Price ({case.currency}/MWh)", "Demand", "Bought", "Against demand"],
        [
            [
                product.name,
                f"{outcome['prices'][product.name]:,.2f}",
                f"{product.demand:,}",
                f"{lots:,}",
                _against(lots - product.demand),
            ]
            for product, lots in zip(case.products, bought, strict=True)
        ],
        "Final prices",
        "In lots of 1 average MW, against the demand that was declared before the auction.",
    )
    seats = Exhibit(
        ["Seat", *names, "Total", "Eligibility", "Contracted"],
        [
            *(
                _seat_row(
                    labels[seat.name], [won[seat.name, name] for name in names], seat.eligibility
                )
                for seat in case.seats
            ),
            _seat_row("All seats", bought, sum(seat.eligibility for seat in case.seats)),
        ],
        "Awards",
        "Lots won, and their share of the most that the seat could offer.",
        has_total=True,
    )
    return Summary(_reason(case, outcome), [products, seats])


def _reason(case: ClockCase, outcome: Fields) -> str:
    if outcome["status"] == "cancelled":
        return "the operator cancelled it, so nothing was awarded"
    if outcome["status"] != "closed":
        reason = _EARLY_ENDS[outcome["status"]]
        if any(outcome["prices"][p.name] > p.reserve_price for p in case.products):
            reason += ", and none was bought above its reserve price"
        return reason
    if not outcome["awards"]:
        return "no lots were left on offer"
    if len(case.products) == 1:
        return "supply fell within demand, at or below the reserve price"
    if case.rules.closing == "total":
        return "total supply fell within total demand, at or below the reserve prices"
    return "supply fell within demand in every product, at or below the reserve prices"


def _against(excess: int) -> str:
    return "met" if excess == 0 else f"{abs(excess):,} {'over' if excess > 0 else 'under'}"


def _seat_row(name: str, lots: list[int], eligibility: int) -> list[str]:
    share = f"{sum(lots) / eligibility:.0%}" if eligibility else "-"
    return [name, *(f"{figure:,}" for figure in (*lots, sum(lots), eligibility)), share]
