"""The course of a spot market, in words and plots."""

from collections import Counter
from collections.abc import Iterable

from auctioneer.formats.exhibits import Account, Line, Plot, Point, Tallies
from auctioneer.formats.spot.measures import energy_of
from auctioneer.formats.spot.settings import SpotCase
from protocol.messages import Fields

MOST_LINES = 8
MOST_ROUNDS_DRAWN = 500

HOW_IT_WORKS = (
    "In each round, every firm offers a price and a quantity for each of its units in each time "
    "step. The market clears by merit order, and firms learn the prices and their own dispatch. "
    "A unit that wants to sell more must undercut the price, so prices fall until no firm gains by "
    "another cut."
)


def recount(case: SpotCase, tallies: Tallies) -> Account:
    if not tallies:
        return Account([HOW_IT_WORKS], [], [])
    last, unit = tallies[max(tallies)], f"{case.currency}/MWh"
    stride = -(-len(tallies) // MOST_ROUNDS_DRAWN)
    drawn = {number: tallies[number] for number in list(tallies)[::-stride][::-1]}
    forced = [
        Point(number, energy_of(case, {row["product"]: row["forced"] for row in tally}))
        for number, tally in drawn.items()
    ]
    plots = [
        Plot("Prices by round", unit, _descent(drawn, last)),
        Plot("Forced output by round", "MWh", [Line("Forced", forced)], from_zero=True),
    ]
    if len(last) > 1:
        prices = [Line("Price", _stairs(row["price"] for row in last))]
        plots.append(_by_product("Prices by product", unit, prices, last))
    if len(last) > 1 and (lines := _dispatch(last)):
        plots.append(_by_product("Dispatch of the largest firms", "MW", lines, last))
    prices_then = [[row["price"] for row in tally] for tally in tallies.values()]
    changes = zip(list(tallies)[1:], prices_then[1:], prices_then, strict=False)
    moved = max((number for number, now, before in changes if now != before), default=min(tallies))
    low, high = min(prices_then[-1]), max(prices_then[-1])
    span = f"at {low:,.2f}" if low == high else f"from {low:,.2f} to {high:,.2f}"
    story = f"Prices last moved in round {moved}, and stand {span} {unit}."
    return Account([HOW_IT_WORKS, story], plots, [])


def _descent(tallies: Tallies, last: list[Fields]) -> list[Line]:
    """Of many products, those that ended dearest, in the middle and cheapest."""
    places = list(range(len(last)))
    if len(places) > MOST_LINES:
        places.sort(key=lambda place: -last[place]["price"])
        places = [places[0], places[len(places) // 2], places[-1]]
    return [
        Line(
            last[place]["product"], [Point(n, rows[place]["price"]) for n, rows in tallies.items()]
        )
        for place in places
    ]


def _dispatch(last: list[Fields]) -> list[Line]:
    sold = Counter[str]()
    for row in last:
        sold.update(row.get("sold", {}))
    return [
        Line(seat, _stairs(row.get("sold", {}).get(seat, 0) for row in last))
        for seat, _ in sold.most_common(MOST_LINES)
    ]


def _stairs(levels: Iterable[float]) -> list[Point]:
    return [Point(n + edge, level) for n, level in enumerate(levels, 1) for edge in (-0.5, 0.5)]


def _by_product(title: str, unit: str, lines: list[Line], last: list[Fields]) -> Plot:
    names = [row["product"] for row in last]
    return Plot(title, unit, lines, from_zero=True, wide=True, x_title="Product", x_names=names)
