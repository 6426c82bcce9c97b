"""Scenario tables: a value for each month and scenario. `reader` reads them, in any layout."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from scenarios.errors import Doubt, counted
from scenarios.months import month_name, span_name
from scenarios.sheets import csv_lines, write_csv

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    first_month: int
    values: Floats  # months x scenarios
    labels: tuple[str, ...] = ()  # of the scenarios, where a file gave them
    layout: str = ""
    notes: tuple[str, ...] = ()  # what was left out or worked out on the way
    padding: Doubt | None = None  # that its first months, which are all 0, are real
    padded_months: int = 0

    @property
    def months(self) -> int:
        return len(self.values)

    @property
    def scenarios(self) -> int:
        return int(self.values.shape[1])

    @property
    def extent(self) -> str:
        return f"{span_name(self.first_month, self.months)}, {counted(self.scenarios, 'scenario')}"

    def describe(self) -> str:
        low, mean, high = self.values.min(), self.values.mean(), self.values.max()
        return f"{self.extent}, from {low:,.2f} to {high:,.2f}, mean {mean:,.2f}"


def write_table(table: Table, path: Path, decimal_comma: bool = False) -> None:
    """In the plain layout."""
    numbered = (f"s{number}" for number in range(1, table.scenarios + 1))
    rows = (
        [month_name(month), *values.tolist()]
        for month, values in enumerate(table.values, table.first_month)
    )
    write_csv(path, csv_lines(["month", *(table.labels or numbered)], rows, decimal_comma))
