"""Reads each file of steps once, and finds which of its periods belongs to which product."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from scenarios.errors import Doubt, InputError, listed, shown, suggest
from scenarios.paths import resolve
from scenarios.steps.amounts import Steps
from scenarios.steps.settings import StepFile
from scenarios.steps.table import Side, StepTable, read_steps

# Such as 7, 7.0, hour-07 or H7Q2, but not 2025-01-07.
_NUMBERED = re.compile(r"(\D*)([0-9]{1,4})(?:[.,]0)?(?:\W?q([1-4]))?")


class StepShelf:
    def __init__(self, folder: Path, side: Side, seat: str | None = None) -> None:
        self._folder, self._side, self._seat = folder, side, seat
        self._tables: dict[StepFile, StepTable] = {}

    def load(self, source: StepFile) -> StepTable:
        whole = source.model_copy(update={"period": None})
        if whole not in self._tables:
            path = resolve(source.file, self._folder)
            self._tables[whole] = read_steps(path, whole, self._side, self._seat)
        table = self._tables[whole]
        if source.period is None:
            return table
        if "" in table.by_period:
            raise InputError(f"{table.name}: has no column of products; leave out period")
        if (period := _period_of(source.period, table)) is None:
            hint = suggest(source.period, table.by_period)
            raise InputError(f"{table.name}: has no period {source.period!r}; {hint}")
        return replace(table, by_period={"": table.by_period[period]})


def by_product(table: StepTable, products: Sequence[str], *, others: bool) -> dict[str, Steps]:
    """Of the products that it has. With `others`, it may also have periods that are not on sale."""
    if "" in table.by_period:
        for title, cells in table.unread.items():
            if len(cells) > 1 and cells.intersection(products):
                raise InputError(f"{table.name}: {shown(title)} names products; head it product")
        return dict.fromkeys(products, table.by_period[""])
    if table.is_omie and len(table.by_period) == len(products) == 1 and not _number(products[0]):
        return dict(zip(products, table.by_period.values(), strict=True))
    takers: dict[str, str] = {}
    for product in products:
        period = _period_of(product, table)
        if period is not None and takers.setdefault(period, product) != product:
            both = f"{takers[period]!r} or {product!r}"
            raise InputError(f"{table.name}: period {period} could be {both}; rename one")
    for period in () if others else table.by_period:
        if period not in takers:
            raise InputError(
                f"{table.name}: {shown(period)} is not on sale; {suggest(period, products)}"
            )
    if not takers:
        raise Doubt(
            f"{table.name}: has rows for {listed(table.by_period)}, but none for "
            f"{listed(products)}; name a product after its period, or choose one",
            "period",
            next(iter(table.by_period)),
        )
    return {product: table.by_period[period] for period, product in takers.items()}


def _period_of(product: str, table: StepTable) -> str | None:
    """The one of that name, or else the bare number that the name ends in."""
    if product in table.by_period:
        return product
    if number := _number(product):
        for period in table.by_period:
            if (other := _number(period)) and other[1:] == number[1:] and other[0] in ("", "h"):
                return period
    return None


def _number(name: str) -> tuple[str, int, str | None] | None:
    found = _NUMBERED.fullmatch(name.casefold())
    return (found[1], int(found[2]), found[3]) if found else None
