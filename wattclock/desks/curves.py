"""A bidder's willingness to supply: its offer at given prices, from full eligibility."""

from pathlib import Path

from auctioneer.formats import read_case, start_rules
from auctioneer.formats.base import Refusal
from auctioneer.formats.clock.settings import ClockCase
from bidder.formats import FORMATS
from bidder.strategies import load_strategy
from bidder.strategies.base import Strategy, StrategyFailed
from bidder.strategies.wsc.strategy import Wsc
from scenarios.cells import DecimalMark
from scenarios.errors import Doubt, InputError, RunError, suggest
from scenarios.files import AnyPath
from scenarios.numerals import read_numbers
from scenarios.settings import HIGHEST_PRICE
from scenarios.sheets import csv_lines, read_sheet, write_csv
from scenarios.sources import Shelf
from wattclock.cases import bidder_files, locate
from wattclock.machine.outputs import prepare_output

LADDER_STEPS = 20
MOST_PRICE_ROWS = 100_000
DRAWINGS = (".png", ".svg", ".pdf", ".html")

Point = dict[str, float | None]


class Supplier:
    """A seat that is asked what it would offer."""

    def __init__(self, case: ClockCase, strategy: Strategy) -> None:
        self.case = case
        self.strategy = strategy
        self._rules = start_rules(case, seed=0)
        self.eligibility: int = self._rules.call(strategy.seat)["eligibility"]
        strategy.prepare(case.format, self._rules.public_products())

    def lots_at(self, prices: dict[str, float]) -> dict[str, int]:
        strategy, seat = self.strategy, self.strategy.seat
        call = {**self._rules.call(seat), "prices": prices}
        try:
            offer = FORMATS["clock"].restrain(
                strategy.offer(1, call), call, strategy.origin.safeguards
            )
            lots: dict[str, int] = self._rules.check(seat, offer).lots
        except StrategyFailed as failure:
            raise RunError(f"{seat}: {failure}") from None
        except Refusal as refusal:
            raise RunError(f"{seat}: {strategy.offer_source}: {refusal}") from None
        return lots

    def point_at(self, prices: dict[str, float]) -> Point:
        lots, wsc = self.lots_at(prices), self.strategy
        utility = wsc.expected_utility(prices, lots) if isinstance(wsc, Wsc) else None
        return (
            {f"price_{product}": price for product, price in prices.items()}
            | {f"lots_{product}": quantity for product, quantity in lots.items()}
            | {"expected_utility": utility}
        )


def curve(
    case: AnyPath,
    seat: str,
    *,
    prices: AnyPath | None = None,
    out: AnyPath | None = None,
    products: list[str] | None = None,
    decimal: DecimalMark | None = None,
    decimal_comma: bool = False,
) -> list[Point]:
    """For each row of prices: `price_<product>`, `lots_<product>` and `expected_utility`.

    `prices` is a file with a column for each product. Without it, all prices fall together from
    their start to the floor. `out` is a CSV file for these rows; or, with no `prices`, a png, svg,
    pdf or html file in which to draw the curves of the `products`.
    """
    path = locate(case)
    settings = read_case(path)
    files = bidder_files(path, settings)
    if seat not in files:
        raise InputError(f"{case}: has no bidder file for a seat {seat!r}; {suggest(seat, files)}")
    strategy = load_strategy(files[seat], {Shelf: (shelf := Shelf())})
    if not (isinstance(settings, ClockCase) and strategy.advises):
        raise InputError(
            f"{files[seat]}: only a clock's robots and optimisers have a willingness to supply"
        )
    supplier = Supplier(settings, strategy)
    rows = _ladder(settings) if prices is None else _read_prices(Path(prices), settings, decimal)
    inputs = [path, *files.values(), *shelf.paths, Path(prices or path)]
    kinds = (".csv", *DRAWINGS) if prices is None else (".csv",)
    file = None if out is None else prepare_output(out, inputs, *kinds)
    points = list(map(supplier.point_at, rows))
    if file and file.suffix.lower() in DRAWINGS:
        from wattclock.desks.curve_plots import draw

        draw(supplier, products, file)
    elif file:
        write_csv(
            file, csv_lines(list(points[0]), (list(p.values()) for p in points), decimal_comma)
        )
    return points


def _ladder(case: ClockCase) -> list[dict[str, float]]:
    floor = case.rules.price_floor
    return [
        {
            p.name: round(floor + (p.start_price - floor) * step / LADDER_STEPS, 2)
            for p in case.products
        }
        for step in range(LADDER_STEPS, -1, -1)
    ]


def _read_prices(
    path: Path, case: ClockCase, decimal: DecimalMark | None
) -> list[dict[str, float]]:
    names = [product.name for product in case.products]
    sheet = read_sheet(path, names, prefix="price_")
    if len(sheet.rows) > MOST_PRICE_ROWS:
        raise InputError(f"{path}: is over the limit of {MOST_PRICE_ROWS:,} rows of prices")
    if decimal not in (None, ".", ","):
        raise InputError(f"--decimal: must be . or , and not {decimal!r}")
    columns = [sheet.columns[name] for name in names]
    try:
        rows = read_numbers(
            sheet.grid, sheet.rows, columns, decimal, lambda _, n: sheet.header.text(n)
        )
    except Doubt as doubt:
        raise InputError(doubt.with_flag()) from None
    for at, index in zip(*(abs(rows) > HIGHEST_PRICE).nonzero(), strict=True):
        raise sheet.fault(sheet.rows[at], names[index], f"is over the limit of {HIGHEST_PRICE:,}")
    return [dict(zip(names, numbers, strict=True)) for numbers in rows.tolist()]
