"""A clock's case and outcome, in words and tables for people."""

import math
from collections import Counter

from auctioneer.formats.base import Exhibit, Summary
from auctioneer.formats.clock.settings import ClockCase, Product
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


def summarise(case: ClockCase, outcome: Fields) -> Summary:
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
    )
    seats = Exhibit(
        ["Seat", *names, "Total", "Eligibility", "Contracted"],
        [
            *(
                _seat_row(seat.name, [won[seat.name, name] for name in names], seat.eligibility)
                for seat in case.seats
            ),
            _seat_row("All seats", bought, sum(seat.eligibility for seat in case.seats)),
        ],
    )
    if outcome["status"] == "floor":
        reason = "prices reached the floor with supply still over demand, so lots were rationed"
        if any(outcome["prices"][p.name] > p.reserve_price for p in case.products):
            reason += ", and none was bought above its reserve price"
    elif not outcome["awards"]:
        reason = "no lots were left on offer"
    elif case.rules.closing == "total":
        reason = "total supply fell within total demand, at or below the reserve prices"
    else:
        reason = "supply fell within demand in every product, at or below the reserve prices"
    return Summary(reason, [products, seats])


def _against(excess: int) -> str:
    return "met" if excess == 0 else f"{abs(excess):,} {'over' if excess > 0 else 'under'}"


def _seat_row(name: str, lots: list[int], eligibility: int) -> list[str]:
    share = f"{sum(lots) / eligibility:.0%}" if eligibility else "-"
    return [name, *(f"{figure:,}" for figure in (*lots, sum(lots), eligibility)), share]
