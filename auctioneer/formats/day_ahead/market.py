"""Every product's clearing, as a tally and an outcome."""

import math
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction

from auctioneer.formats import merit_order
from auctioneer.formats.day_ahead.bids import Bid
from auctioneer.formats.day_ahead.settings import DayAheadCase, Product
from protocol.day_ahead import PriceRule
from protocol.messages import Fields
from scenarios.steps.amounts import Steps, plain

CURVE_POINTS = 200


def settle(case: DayAheadCase, bids: Mapping[str, Bid]) -> tuple[list[Fields], Fields]:
    """The tally, and the outcome."""
    offers: dict[str, dict[str, Steps]] = defaultdict(dict)
    for seat in case.seats:  # however they arrived
        for name, steps in bids[seat.name].items():
            offers[name][seat.name] = steps
    tally, awards = [], list[Fields]()
    for product in case.products:
        row, sold = clear_product(product, offers[product.name], case.rules.price_rule)
        tally.append(row)
        awards += (
            {
                "bidder": seat,
                "product": product.name,
                "quantity": plain(size),
                "price": row["price"],
            }
            for seat, size in sold.items()
            if float(size)
        )
    return tally, outcome_of("closed", tally, awards)


def outcome_of(status: str, tally: list[Fields], awards: list[Fields]) -> Fields:
    def by_product(key: str) -> Fields:
        return {row["product"]: row[key] for row in tally if row[key] is not None}

    return {
        "status": status,
        "prices": by_product("price"),
        "awards": awards,
        "volumes": by_product("volume"),
        "shortages": by_product("shortage"),
    }


def clear_product(
    product: Product, offers: Mapping[str, Steps], rule: PriceRule
) -> tuple[Fields, dict[str, Fraction]]:
    """Its row of the tally, and what each seat sells."""
    steps, wanted = [step for own in offers.values() for step in own], product.wanted()
    clearing = merit_order.clear(steps, wanted)
    price, shortage = clearing.price(rule == "first-rejected"), Fraction()
    if clearing.first_rejected is None:
        shortage = wanted(-math.inf if price is None else price) - clearing.volume
    supply = merit_order.curve(steps)
    row = {
        "product": product.name,
        "price": price,
        "supply": plain(supply[-1][1] if supply else 0),
        "demand": plain(wanted(-math.inf)),
        "volume": plain(clearing.volume),
        "shortage": plain(shortage),
        "supply_curve": thinned(supply, float(clearing.volume)),  # the report reads only the record
    }
    return row, {seat: clearing.accepted(own) for seat, own in offers.items()}


def thinned(curve: Steps, volume: float) -> Steps:
    """Enough of a curve to draw it, with the steps on each side of the `volume`."""
    if len(curve) <= CURVE_POINTS:
        return curve
    at = next((n for n, (_, reached) in enumerate(curve) if reached >= volume), len(curve))
    width = curve[-1][1] / CURVE_POINTS
    # The last step to end in each stretch, and the one before a step that leaps over any.
    last_in = {int(reached / width): n for n, (_, reached) in enumerate(curve)}
    leaps = {n for n in range(1, len(curve)) if curve[n][1] - curve[n - 1][1] > width}
    kept = {0, at - 1, at, at + 1, *last_in.values(), *leaps, *(n - 1 for n in leaps)}
    return [point for n, point in enumerate(curve) if n in kept]
