"""A day-ahead auction's rules and outcome, in words and tables."""

from collections import defaultdict
from collections.abc import Mapping

from auctioneer.formats.day_ahead.measures import payment
from auctioneer.formats.day_ahead.settings import DayAheadCase, Product
from auctioneer.formats.exhibits import Exhibit, Summary
from protocol.messages import Fields
from scenarios.errors import counted, listed
from scenarios.steps.amounts import added, figure, spelt

MOST_PRODUCTS_ACROSS = 6
MOST_PRODUCTS_DESCRIBED = 100

PRICE_RULES = {
    "last-accepted": "the price of the dearest step that is accepted",
    "first-rejected": "the price of the cheapest step that is not fully accepted, or else of the "
    "dearest that is",
}


def describe(case: DayAheadCase) -> list[str]:
    lines = [
        "One sealed round. The cheapest steps are accepted first, and ties are shared pro rata.",
        f"In each product, every seller is paid {PRICE_RULES[case.rules.price_rule]}.",
        "A seat that misses the round offers nothing.",
        *(f"Product {p.name}: {_demand(p)}" for p in case.products[:MOST_PRODUCTS_DESCRIBED]),
    ]
    if rest := case.products[MOST_PRODUCTS_DESCRIBED:]:
        lines.append(f"And {counted(len(rest), 'more product')}, up to {rest[-1].name}.")
    if briefed := [seat.capacity or 0 for seat in case.seats if seat.blocks]:
        lines.append(
            f"Costs and capacities are given for {counted(len(briefed), 'seat')}: "
            f"{figure(added(briefed))} MWh in each product."
        )
    return lines


def _demand(product: Product) -> str:
    if isinstance(product.demand, list):
        return f"demand {spelt(product.bids)}"
    return f"demand {figure(product.demand)}, at any price"


def summarise(case: DayAheadCase, outcome: Fields, labels: Mapping[str, str]) -> Summary:
    prices, volumes, shortages = outcome["prices"], outcome["volumes"], outcome["shortages"]
    products = Exhibit(
        ["Product", f"Price ({case.currency}/MWh)", "Traded (MWh)", "Shortage (MWh)"],
        [
            [
                name,
                figure(prices[name], 2) if name in prices else "no trade",
                figure(volumes.get(name, 0)),
                figure(shortages[name]) if shortages.get(name) else "-",
            ]
            for name in (product.name for product in case.products)
        ],
        "Final prices",
        "A shortage is demand that was left when every offer had been accepted.",
    )
    return Summary(_reason(case, outcome), [products, _awards(case, outcome, labels)])


def _awards(case: DayAheadCase, outcome: Fields, labels: Mapping[str, str]) -> Exhibit:
    won = defaultdict(list)
    for award in outcome["awards"]:
        won[award["bidder"]].append(award)
    across = [p.name for p in case.products if 1 < len(case.products) <= MOST_PRODUCTS_ACROSS]

    def row(label: str, awards: list[Fields]) -> list[str]:
        parts = [*([a for a in awards if a["product"] == name] for name in across), awards]
        sold = (figure(round(added(a["quantity"] for a in part), 3)) for part in parts)
        return [label, *sold, f"{payment(awards):,.2f}"]

    rows = [row(labels[seat.name], won[seat.name]) for seat in case.seats]
    return Exhibit(
        ["Seat", *across, "Total" if across else "Sold", f"Paid ({case.currency})"],
        [*rows, row("All seats", outcome["awards"])],
        "Awards",
        "In MWh.",
        has_total=True,
    )


def _reason(case: DayAheadCase, outcome: Fields) -> str:
    if outcome["status"] == "cancelled":
        return "the operator cancelled it, so nothing was awarded"
    if not outcome["awards"]:
        return "the sealed round closed, with no offer that met any demand"
    reason = "the sealed offers were cleared by merit order"
    if short := [name for name, shortage in outcome["shortages"].items() if shortage]:
        reason += f"; supply fell short in {listed(short)}"
    if idle := [p.name for p in case.products if p.name not in outcome["prices"]]:
        reason += f"; nothing was traded in {listed(idle)}"
    return reason
