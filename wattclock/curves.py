"""A bidder's willingness to supply: its offer at given prices, from full eligibility."""

from pathlib import Path

from auctioneer.formats import read_case, start_rules
from auctioneer.formats.base import Refusal
from auctioneer.formats.clock.settings import ClockCase
from bidder.strategies import load_strategy
from bidder.strategies.base import StrategyFailed
from bidder.strategies.clock import ClockStrategy
from scenarios.errors import InputError, RunError, listed, suggest
from scenarios.files import AnyPath, make_folder, replace_file
from scenarios.settings import HIGHEST_PRICE
from scenarios.sheets import csv_lines, read_sheet
from scenarios.sources import Shelf
from wattclock.cases import bidder_files, locate

LADDER_STEPS = 20
MOST_PRICE_ROWS = 100_000

Point = dict[str, float | None]


def curve(
    case: AnyPath, seat: str, *, prices: AnyPath | None = None, out: AnyPath | None = None
) -> list[Point]:
    """For each row of prices: `price_<product>`, `lots_<product>` and `expected_utility`.

    `prices` is a CSV file with a column for each product. Without it, all prices fall together
    from their start to the floor. `out` is a CSV file to write.
    """
    path = locate(case)
    settings = read_case(path)
    files = bidder_files(path, settings)
    if seat not in files:
        hint = suggest(seat, files) if files else "add one under bidders/"
        raise InputError(f"{path.parent}: has no bidder file for a seat {seat!r}; {hint}")
    strategy = load_strategy(files[seat], {Shelf: (shelf := Shelf())})
    if not (isinstance(settings, ClockCase) and isinstance(strategy, ClockStrategy)):
        raise InputError(f"{path}: format: only a clock's bidders have a willingness to supply")
    rules = start_rules(settings, seed=0)
    strategy.prepare(settings.format, rules.public_products())
    points = []
    for row in _ladder(settings) if prices is None else _read_prices(Path(prices), settings):
        try:
            lots = rules.check(seat, strategy.offer(1, {**rules.call(seat), "prices": row}))
        except StrategyFailed as failure:
            raise RunError(f"{seat}: {failure}") from None
        except Refusal as refusal:
            raise RunError(f"{seat}: {strategy.offer_source}: {refusal}") from None
        points.append(
            {f"price_{product}": price for product, price in row.items()}
            | {f"lots_{product}": quantity for product, quantity in lots.items()}
            | {"expected_utility": strategy.expected_utility(row, lots)}
        )
    if out is not None:
        _write(points, Path(out), [path, *files.values(), *shelf.paths, Path(prices or path)])
    return points


def _write(points: list[Point], out: Path, inputs: list[Path]) -> None:
    if out.is_dir() or (out.exists() and any(map(out.samefile, inputs))):
        raise InputError(f"{out}: is a folder, or one of the inputs; name a new file for --out")
    make_folder(out.parent)
    replace_file(out, csv_lines(list(points[0]), (list(point.values()) for point in points)))


def _ladder(case: ClockCase) -> list[dict[str, float]]:
    floor = case.rules.price_floor
    return [
        {
            p.name: round(floor + (p.start_price - floor) * step / LADDER_STEPS, 2)
            for p in case.products
        }
        for step in range(LADDER_STEPS, -1, -1)
    ]


def _read_prices(path: Path, case: ClockCase) -> list[dict[str, float]]:
    sheet, names = read_sheet(path), [product.name for product in case.products]
    if len(sheet.rows) > MOST_PRICE_ROWS:
        raise InputError(f"{path}: is over the limit of {MOST_PRICE_ROWS:,} rows of prices")
    columns = []
    for name in names:
        found = [n for n, title in enumerate(sheet.header) if title == name] or [
            n
            for n, title in enumerate(sheet.header)
            if title not in names
            and title.casefold() in (name.casefold(), f"price_{name}".casefold())
        ]
        if len(found) != 1:
            raise InputError(
                f"{path}: needs one column for product {name!r}, and has {len(found)}; "
                f"its first row is {listed(sheet.header, 12)}"
            )
        columns += found
    rows = sheet.numbers(columns, decimal=None)
    for row, numbers in zip(sheet.rows, rows, strict=True):
        for column, price in zip(columns, numbers, strict=True):
            if abs(price) > HIGHEST_PRICE:
                raise sheet.fault(row, column, f"is over the limit of {HIGHEST_PRICE:,}")
    return [dict(zip(names, numbers, strict=True)) for numbers in rows]
