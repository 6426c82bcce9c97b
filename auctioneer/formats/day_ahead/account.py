"""A day-ahead auction's clearing, in words and curves."""

from collections.abc import Iterator

from auctioneer.formats import merit_order
from auctioneer.formats.day_ahead.market import thinned
from auctioneer.formats.day_ahead.settings import DayAheadCase, Product
from auctioneer.formats.day_ahead.wording import PRICE_RULES
from auctioneer.formats.exhibits import Account, Line, Plot, Point, Tallies
from protocol.messages import Fields
from scenarios.errors import listed
from scenarios.steps.amounts import Steps, added, figure

MOST_CURVES = 100
HEADROOM = 0.05
REACH = 3  # of a curve's plot beyond the price, as a multiple of it

HOW_IT_WORKS = (
    "In a day-ahead auction, each seller makes one sealed offer: steps of price and quantity for "
    "each product, which is usually an hour. The steps are accepted from the cheapest up, until "
    "demand is met. All sellers of a product are then paid the same: {rule}."
)


def recount(case: DayAheadCase, tallies: Tallies) -> Account:
    introduction = HOW_IT_WORKS.format(rule=PRICE_RULES[case.rules.price_rule])
    if not tallies:
        return Account([introduction], [], [])
    tally, unit = tallies[max(tallies)], f"{case.currency}/MWh"
    rows = list(zip(case.products, tally, strict=True))
    plots = [
        _curves(product, row, unit, wide=len(rows) == 1) for product, row in rows[:MOST_CURVES]
    ]
    if sum(row["price"] is not None for row in tally) > 1:
        plots.insert(0, _prices(tally, unit))
    return Account([introduction, " ".join(_story(rows))], plots, [])


def _story(rows: list[tuple[Product, Fields]]) -> Iterator[str]:
    supply, demand, volume = (
        figure(added(row[key] for _, row in rows)) for key in ("supply", "demand", "volume")
    )
    yield f"Sellers offered {supply} MWh for a demand of {demand}, and {volume} were traded."
    dear = [p.name for p, row in rows if row["volume"] and _above_bids(p, row)]
    if dear:
        yield f"In {listed(dear)}, the rule set a price above what some served buyers had bid."
    if len(rows) > MOST_CURVES:
        yield f"The curves are those of the first {MOST_CURVES} products."


def _above_bids(product: Product, row: Fields) -> bool:
    return bool(float(product.wanted()(row["price"])) < row["volume"])


def _prices(tally: list[Fields], unit: str) -> Plot:
    points = [
        Point(number + edge, row["price"])
        for number, row in enumerate(tally, 1)
        for edge in (-0.5, 0.5)
        if row["price"] is not None
    ]
    names = [row["product"] for row in tally]
    return Plot(
        "Prices by product",
        unit,
        [Line("Price", points)],
        from_zero=True,
        wide=True,
        x_title="Product",
        x_names=names,
    )


def _curves(product: Product, row: Fields, unit: str, wide: bool) -> Plot:
    price, supply = row["price"], [(p, reached) for p, reached in row["supply_curve"]]
    demand = thinned(merit_order.curve(product.bids, falling=True), row["volume"])
    levels = [level for level, _ in (*supply, *demand)]
    low, high = min([0, *levels]), max([0, *levels])
    cut = False
    if price is not None:
        # Offers at a market's cap would press the crossing flat against the axis.
        reach = REACH * max(abs(price), _median_size(levels))
        if cut := max(high - price, price - low) > 2 * reach > 0:
            low, high = max(low, min(price, 0) - reach / REACH), min(high, price + reach)
    high = high + HEADROOM * (high - low) if high > low else low + 1
    wanted = [*_stairs(demand, low, high), Point(row["demand"], low)]
    lines = [
        Line("Supply", _stairs(supply, low, high)),
        Line("Demand", wanted if demand else [*wanted, Point(row["demand"], high)], dashed=True),
    ]
    return Plot(
        f"Supply and demand: {product.name}",
        unit + ", with far prices cut off" * cut,
        lines,
        [] if price is None else [Point(row["volume"], price)],
        "" if price is None else f"{figure(row['volume'])} MWh at {figure(price, 2)}",
        from_zero=True,
        wide=wide,
        x_title="MWh",
    )


def _median_size(levels: list[float]) -> float:
    return sorted(map(abs, levels))[(len(levels) - 1) // 2]


def _stairs(curve: Steps, low: float, high: float) -> list[Point]:
    """A step beyond the range leaves only its riser, up to the edge."""
    points: list[Point] = []
    before = 0.0
    for price, reached in curve:
        if low <= price <= high:
            points += Point(before, price), Point(reached, price)
        elif points:
            return [*points, Point(before, min(max(price, low), high))]
        before = reached
    if points and points[0].x:
        points.insert(0, Point(points[0].x, min(max(curve[0][0], low), high)))
    return points
