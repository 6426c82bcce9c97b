"""A table with a row for each step, as people save it and as OMIE publishes it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Literal

from scenarios.cells import DecimalMark, cell_at, decimal_mark, number_in, problem_with
from scenarios.errors import InputError, counted, listed, shown, suggest
from scenarios.grid import Row, read_grid
from scenarios.settings import HIGHEST_PRICE, MOST_LOTS
from scenarios.sheets import Sheet, plain_title, sheet_of
from scenarios.steps import omie
from scenarios.steps.amounts import Steps
from scenarios.steps.settings import StepFile

Side = Literal["sell", "buy"]

_NEEDED = ("price", "quantity")
_HEADINGS = {
    "price": ("preco", "precio", "price eur mwh", "price per mwh", "precio compra venta"),
    "quantity": (
        *("quantidade", "cantidad", "volume", "energy", "energia", "mw", "mwh", "quantity mw"),
        *("quantity mwh", "energia compra venta", "potencia compra venta"),
    ),
    "product": ("produto", "producto", "hour", "hora", "period", "periodo", "time"),
    "bidder": ("seat",),
    "side": ("direction", "buy sell", "tipo oferta"),
    "date": ("day", "data", "fecha"),
    "voided": (),
    "zone": ("pais",),
    omie.STATE: (),
}
_SIDES = dict.fromkeys(("sell", "supply", "offer", "v", "venta", "venda"), "sell")
_SIDES |= dict.fromkeys(("buy", "demand", "c", "compra"), "buy")
_FLAGS = dict.fromkeys(("true", "verdadeiro", "verdadero", "1"), "true")
_FLAGS |= dict.fromkeys(("false", "falso", "0", ""), "false")
_TOTAL = re.compile("(grand |sub ?)?totals?( geral| general)?|sum|soma|suma")
_SIDE_LIKE = re.compile("buy|sell|supply|demand|compra|vend?t?a|bid|ask")


@dataclass(frozen=True)
class StepTable:
    name: str
    by_period: dict[str, Steps]  # under "" if the table has no periods
    is_omie: bool
    unread: dict[str, set[str]]  # what is in the other columns
    note: str  # what was understood


def read_steps(path: Path, source: StepFile, side: Side, seat: str | None) -> StepTable:
    grid = read_grid(path, source.sheet)
    sheet = sheet_of(grid, _NEEDED, list(_HEADINGS)[len(_NEEDED) :], aliases=_HEADINGS)
    is_omie = omie.STATE in sheet.columns
    if not is_omie and (source.rows or source.zone):
        raise InputError(f"{grid.name}: is not one of OMIE's curve files; leave out rows and zone")
    rows = [row for row in sheet.rows if not omie.is_heading(row, sheet)]
    numbers = [sheet.columns[name] for name in _NEEDED]
    mark = source.decimal or decimal_mark(grid, rows, numbers)
    _require_one(sheet, rows, "date", "keep one day's rows")
    periods: dict[str, list[Row]] = defaultdict(list)
    for row in _wanted(sheet, rows, side, seat):
        periods[_period(sheet, row)].append(row)
    if is_omie:
        periods = omie.chosen(sheet, periods, source)
    if not periods:
        raise InputError(f"{grid.name}: has no rows that {side}")
    rows = [row for part in periods.values() for row in part]
    if not is_omie:
        _require_one(sheet, rows, "zone", "keep one market's rows")
    by_period = {key: list(_steps(sheet, part, mark, source)) for key, part in periods.items()}
    if is_omie:
        by_period = {key: omie.merged(steps) for key, steps in by_period.items()}
    unread = {} if is_omie else _unread(sheet, rows)
    titles = " and ".join(repr(sheet.header.text(column)[:40]) for column in numbers)
    note = f"{path.name}: {counted(len(rows), 'row')} of {titles}"
    note += f", OMIE's {source.rows or 'offered'} curve" * is_omie
    note += f", with prices times {source.scale:g}" * (source.scale != 1)
    note += f"; not read: {listed(map(shown, unread))}" * bool(unread)
    return StepTable(grid.name, by_period, is_omie, unread, note)


def _wanted(sheet: Sheet, rows: list[Row], side: Side, seat: str | None) -> list[Row]:
    """A run's own `bids.csv` can be offered again."""
    if "side" in sheet.columns:
        rows = [row for row in rows if _word(sheet, row, "side", _SIDES) == side]
    if "voided" in sheet.columns:
        rows = [row for row in rows if _word(sheet, row, "voided", _FLAGS) == "false"]
    if seat is None or "bidder" not in sheet.columns or not rows:
        return rows
    seats = dict.fromkeys(_filled(sheet, row, "bidder") for row in rows)
    if seat not in seats:
        raise InputError(f"{sheet.grid.name}: has no row for {seat!r}; {suggest(seat, seats)}")
    for other in seats:
        if other != seat and other.casefold() == seat.casefold():
            raise InputError(
                f"{sheet.grid.name}: has both {seat!r} and {other!r}; spell it one way"
            )
    return [row for row in rows if sheet.text(row, "bidder") == seat]


def _word(sheet: Sheet, row: Row, name: str, meanings: Mapping[str, str]) -> str:
    text = sheet.text(row, name)
    if text.casefold() not in meanings:
        words = " or ".join(dict.fromkeys(meanings.values()))
        raise sheet.fault(row, name, f"{shown(text)} is unknown; write {words}")
    return meanings[text.casefold()]


def _filled(sheet: Sheet, row: Row, name: str) -> str:
    if not (text := sheet.text(row, name)):
        raise sheet.fault(row, name, "the cell is empty; fill it in on every row")
    return text


def _period(sheet: Sheet, row: Row) -> str:
    return _filled(sheet, row, "product") if "product" in sheet.columns else ""


def _require_one(sheet: Sheet, rows: list[Row], name: str, remedy: str) -> None:
    """Rows of several days or markets would be added up in silence."""
    for row in rows if name in sheet.columns else ():
        if (text := sheet.text(row, name)) != (first := sheet.text(rows[0], name)):
            raise sheet.fault(row, name, f"{shown(text)} follows {shown(first)}; {remedy}")


def _steps(
    sheet: Sheet, rows: list[Row], mark: DecimalMark, source: StepFile
) -> Iterator[tuple[float, float]]:
    def number(row: Row, name: str, least: float, most: float, scale: float = 1) -> float:
        value = number_in(cell_at(row, sheet.columns[name]), mark)
        if value != value:
            raise sheet.fault(row, name, problem_with(sheet.text(row, name), mark))
        if scale != 1:
            value = float(Decimal(repr(value)) * Decimal(repr(scale)))
        if not least <= value <= most:
            raise sheet.fault(row, name, f"must be from {least:,} to {most:,}, not {value:g}")
        # A spreadsheet shows 15 digits, and a formula's residue beyond them must not set a price.
        return float(f"{value:.15g}") + 0.0

    for row in rows:
        quantity = number(row, "quantity", 0, MOST_LOTS)
        if quantity or sheet.text(row, "price"):
            yield number(row, "price", -HIGHEST_PRICE, HIGHEST_PRICE, source.scale), quantity


def _unread(sheet: Sheet, rows: list[Row]) -> dict[str, set[str]]:
    unread = {}
    for column, title in enumerate(sheet.header.texts()):
        if column not in sheet.columns.values():
            unread[title] = cells = {row.text(column) for row in rows}
            if len(cells) > 1 and all(_SIDE_LIKE.fullmatch(cell.casefold()) for cell in cells):
                problem = "seems to tell buyers from sellers; head it side, with buy or sell"
                raise sheet.grid.fault(sheet.header, column, f"{shown(title)} {problem}")
            if totals := {cell for cell in cells if _TOTAL.fullmatch(plain_title(cell))}:
                row = next(row for row in rows if row.text(column) in totals)
                problem = "looks like a total, not a step; delete the row, or rename it"
                raise sheet.grid.fault(row, column, f"{shown(row.text(column))} {problem}")
    return unread
