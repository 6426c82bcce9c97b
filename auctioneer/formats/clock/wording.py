"""A clock's case and outcome, in words and tables for people."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping

from auctioneer.formats.clock.measures import balance
from auctioneer.formats.clock.settings import ClockCase, ExcessInRanges, Product
from auctioneer.formats.exhibits import Exhibit, Summary
from auctioneer.formats.money import cents, exact
from protocol.messages import Fields
from scenarios.errors import counted, listed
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
_NO_COMPETITION = " They need not compete, so only the reserve prices will bring prices down."


def describe(case: ClockCase) -> list[str]:
    rules = case.rules
    eligibility = sum(seat.eligibility for seat in case.seats)
    demand = sum(product.demand_at(cents(product.start_price)) for product in case.products)
    closing = "each-product" if rules.closes_each_product else "total"
    meanings = [closing, *([] if rules.reference_factor else [rules.surplus]), rules.missed_bid]
    return [
        f"An oversupplied product's price falls {rules.decrement.describe()}, "
        f"down to {rules.price_floor:,.2f}.",
        " ".join(_MEANINGS[rule] for rule in meanings),
        *_describe_options(case, eligibility, demand),
        *(_describe_product(case, product) for product in case.products),
        f"The seats may offer {counted(eligibility, 'lot')}, for a demand of {demand:,}."
        + (_NO_COMPETITION if eligibility <= demand else ""),
    ]


def _describe_options(case: ClockCase, eligibility: int, demand: int) -> Iterator[str]:
    rules = case.rules
    if rules.protects:
        yield "Demand is protected: a lot may leave a product only if the product stays covered."
    if rules.exit_prices:
        yield "A seat that takes lots out may name the prices at which they left."
    if rules.reference_factor:
        yield (
            f"The clock stops at {rules.reference_factor:g} times the demand. One sealed round "
            "follows, in which the cheapest lots win and each is paid its own price."
        )
    if isinstance(disclosure := rules.disclosure, ExcessInRanges):
        withheld = f", unless it is under {disclosure.threshold:,}" * bool(disclosure.threshold)
        yield f"Seats are told the excess supply in ranges of {disclosure.width:,}{withheld}."
    elif disclosure:
        yield "Seats are told the exact excess supply."
    if rules.switch_limit is not None:
        yield f"A seat may switch {rules.switch_limit * 100:g}% of its eligibility in a round."
    if suspension := rules.suspension:
        hopeless = (
            len(case.seats) < suspension.least_bidders
            or eligibility < exact(suspension.least_eligibility) * demand
        )
        yield (
            f"It is suspended unless round 1 has {counted(suspension.least_bidders, 'bidder')} "
            f"and lots for {suspension.least_eligibility:g} times the demand"
            f"{', which these seats cannot bring' * hopeless}."
        )
    if rules.reveals_preference:
        yield "A seat keeps its eligibility, but no bid may contradict one of its earlier ones."


def _describe_demand(product: Product) -> str:
    if isinstance(points := product.demand, int):
        return f"{points:,}"
    return listed((f"{point.lots:,} at {point.price:,.2f}" for point in reversed(points)), 6)


def _describe_product(case: ClockCase, product: Product) -> str:
    line = f"Product {product.name}: "
    if product.start and product.months:
        line += f"{span_name(parse_month(product.start), product.months)}, "
    line += f"demand {_describe_demand(product)}, from {product.start_price:,.2f}, "
    line += f"reserve {product.reserve_price:,.2f}"
    if product.load_cap is not None:
        line += f", at most {counted(product.load_cap, 'lot')} a seat"
    if product.reserve_price < case.rules.price_floor:
        line += " (below the floor, so it can never be bought)"
    declared = sum(buyer.demand.get(product.name, 0) for buyer in case.buyers)
    if (
        case.buyers
        and isinstance(product.demand, int)
        and not math.isclose(declared, product.demand)
    ):
        line += f" (its buyers declare {declared:,g}, which sets only their shares)"
    return line


def summarise(case: ClockCase, outcome: Fields, labels: Mapping[str, str]) -> Summary:
    won = Counter[tuple[str, str]]()
    for award in outcome["awards"]:
        won[award["bidder"], award["product"]] += award["quantity"]
    balances, clock_prices = balance(case, outcome), outcome.get("clock_prices")
    names, bought = list(balances), [lots for _, lots in balances.values()]
    prices = {"Clock price": clock_prices, "Mean paid": outcome["prices"]}
    prices = prices if clock_prices else {"Price": outcome["prices"]}
    products = Exhibit(
        [
            "Product",
            *(f"{title} ({case.currency}/MWh)" for title in prices),
            *("Demand", "Bought", "Against demand"),
        ],
        [
            [
                name,
                *(f"{by_product[name]:,.2f}" for by_product in prices.values()),
                *(f"{demand:,}", f"{lots:,}", _against(lots - demand)),
            ]
            for name, (demand, lots) in balances.items()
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
    sealed = [_sealed_awards(outcome, labels)] if clock_prices else []
    return Summary(_reason(case, outcome), [products, seats, *sealed])


def _sealed_awards(outcome: Fields, labels: Mapping[str, str]) -> Exhibit:
    rows = [
        [a["product"], labels[a["bidder"]], f"{a['quantity']:,}", f"{a['price']:,.2f}"]
        for a in outcome["awards"]
    ]
    note = "The winning steps, cheapest first. Each is paid its own price."
    return Exhibit(["Product", "Seat", "Lots", "Price"], rows, "Phase 2", note, text_columns=2)


def _reason(case: ClockCase, outcome: Fields) -> str:
    if outcome["status"] == "cancelled":
        return "the operator cancelled it, so nothing was awarded"
    if outcome["status"] == "suspended":
        return "round 1 had too few bidders or too few lots for competition, so it was suspended"
    if "clock_prices" in outcome:
        return "the clock had stopped, and the sealed round gave the demand to the cheapest lots"
    if outcome["status"] != "closed":
        reason = _EARLY_ENDS[outcome["status"]]
        if any(outcome["prices"][p.name] > p.reserve_price for p in case.products):
            reason += ", and none was bought above its reserve price"
        return reason
    if not outcome["awards"]:
        return "no lots were left on offer"
    if len(case.products) == 1:
        return "supply fell within demand, at or below the reserve price"
    if not case.rules.closes_each_product:
        return "total supply fell within total demand, at or below the reserve prices"
    return "supply fell within demand in every product, at or below the reserve prices"


def _against(excess: int) -> str:
    return "met" if excess == 0 else f"{abs(excess):,} {'over' if excess > 0 else 'under'}"


def _seat_row(name: str, lots: list[int], eligibility: int) -> list[str]:
    share = f"{sum(lots) / eligibility:.0%}" if eligibility else "-"
    return [name, *(f"{figure:,}" for figure in (*lots, sum(lots), eligibility)), share]
