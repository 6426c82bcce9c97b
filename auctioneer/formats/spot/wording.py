"""A spot market's rules in words, and the demand that `check` finds unmeetable."""

from collections.abc import Mapping

from auctioneer.formats.spot.measures import energy_of
from auctioneer.formats.spot.settings import Product, SpotCase
from scenarios.errors import counted, listed
from scenarios.steps.amounts import figure

MOST_PRODUCTS_DESCRIBED = 12


def describe(case: SpotCase) -> list[str]:
    rules, products = case.rules, case.products
    hours = sum(product.hours for product in products)
    energy = energy_of(case, {product.name: product.demand for product in products})
    lines = [
        f"Offers open at {figure(rules.opening_price, 2)} {case.currency}/MWh or below, and their "
        f"prices may only fall. Firms undercut by {figure(rules.decrement, 2)}.",
        "Each round clears by merit order. Ties are shared pro rata, and every seller is paid the "
        "price of the dearest accepted offer.",
        "Accepted MW that are withdrawn stay on offer until they are replaced. "
        "A seat that misses a round repeats its offer.",
        "The market ends when no offer and no price has changed, when it goes round in a cycle, "
        f"or after {counted(rules.max_rounds, 'round')}.",
        f"The products cover {figure(hours)} hours, with a demand of {energy:,.0f} MWh.",
        *(f"Product {p.name}: {_demand(p)}" for p in products[:MOST_PRODUCTS_DESCRIBED]),
    ]
    if rest := products[MOST_PRODUCTS_DESCRIBED:]:
        lines.append(f"And {counted(len(rest), 'more product')}, up to {rest[-1].name}.")
    return lines


def _demand(product: Product) -> str:
    answer = "at any price" if product.slope is None else f"less price / {product.slope:g}"
    return f"{figure(product.hours)} h, demand {figure(product.demand)} MW {answer}"


def shortages(case: SpotCase, capacities: Mapping[str, Mapping[str, float]]) -> list[str]:
    """Silent if some seat's capacity is unknown, since that one might cover any demand."""
    if len(capacities) < len(case.seats):
        return []
    short = []
    for product in case.products:
        capacity = sum(own[product.name] for own in capacities.values())
        demand = product.demand - (case.rules.opening_price / product.slope if product.slope else 0)
        if round(demand - capacity, 3) > 0:
            short.append(f"{product.name} ({figure(demand)} MW against {figure(capacity)})")
    if not short:
        return []
    return [
        f"demand is above the capacity of all seats in {listed(short)}. "
        "There will be a shortage, at the opening price; add capacity, or lower the demand."
    ]
