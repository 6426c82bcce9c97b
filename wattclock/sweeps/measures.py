"""How a page names and writes the figures of a run."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from auctioneer.formats.case import Case
from wattclock.sweeps.rows import Row

MOST_PRICES = 4

_MAGNITUDES = ((1e9, " billion"), (1e6, " million"), (1.0, ""))
_KNOWN = {
    "mean_price": ("Mean price", "{}/MWh", ",.2f"),
    "cost": ("Cost to buyers", "{}", ",.2f"),
    "demand_unmet": ("Demand unmet", "", ",.0f"),
    "overbought": ("Overbought", "", ",.0f"),
    "rounds": ("Rounds", "", ",.0f"),
    "duration_hours": ("Duration", "hours", ",.2f"),
    "hhi": ("Concentration", "HHI", ",.0f"),
    "share_contracted": ("Share contracted", "%", ".1f"),
}


class Measure(NamedTuple):
    column: str
    name: str
    unit: str
    form: str
    scale: float = 1.0

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def of(self, rows: Iterable[Row]) -> list[float]:
        return [row[self.column] / self.scale for row in rows if row.get(self.column) is not None]


def measures_in(case: Case, rows: Sequence[Row], settings: Sequence[str]) -> list[Measure]:
    """Of many products' prices, only the first. Their mean is there too."""
    columns = {c: None for row in rows for c, cell in row.items() if isinstance(cell, int | float)}
    prices = [column for column in columns if column.startswith("price_")][:MOST_PRICES]
    found = [price_of(column.removeprefix("price_"), case) for column in prices]
    others = [
        c for c in columns if not c.startswith(("price_", "lots_")) and c not in (*settings, "seed")
    ]
    for column in [c for c in _KNOWN if c in others] + [c for c in others if c not in _KNOWN]:
        name, unit, form = _KNOWN.get(column, (column.replace("_", " ").capitalize(), "", ",.6g"))
        measure = Measure(
            column, name, unit.format(case.currency), form, 0.01 if unit == "%" else 1
        )
        found.append(in_magnitude(measure, measure.of(rows)) if unit == "{}" else measure)
    return found


def price_of(product: str, case: Case) -> Measure:
    return Measure(f"price_{product}", f"Price of {product}", f"{case.currency}/MWh", ",.2f")


def in_magnitude(money: Measure, amounts: Iterable[float]) -> Measure:
    largest = max(map(abs, amounts), default=0)
    scale, word = next((pair for pair in _MAGNITUDES if largest >= pair[0]), _MAGNITUDES[-1])
    return money._replace(unit=money.unit + word, scale=scale)
