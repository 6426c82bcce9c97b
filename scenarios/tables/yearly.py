"""Tables with the months of a year across, and a row for each year, scenario and load block."""

from collections.abc import Sequence

import numpy as np

from scenarios.errors import Doubt, shown
from scenarios.grid import Grid, Row
from scenarios.numerals import read_numbers
from scenarios.tables import dates
from scenarios.tables.headings import meaning
from scenarios.tables.long import as_cube, numbered, whole_months, without_summaries
from scenarios.tables.options import TableOptions
from scenarios.tables.outline import filled_down
from scenarios.tables.reading import Reading
from scenarios.tables.timeline import check_start


def year_column(
    grid: Grid, header: Row, rows: Sequence[Row], keys: Sequence[int], options: TableOptions
) -> int | None:
    """None if there is none, or if its years are those of history, and so name scenarios."""
    at = next((n for n in keys if meaning(header.text(n)) == "year"), None)
    if at is None or dates.DATED in dates.readings(header.text(max(keys) + 1)):
        return None
    years = [year for year in filled_down(rows, at) if meaning(year) != "summary"]
    if len(set(years)) < len(years) or len(years) == 1:
        return at
    if options.start is None and years:
        problem = (
            "its years may follow one another, or each be a scenario. Give the first year's "
            "January for the one, and the January that the scenarios stand for in the other"
        )
        raise Doubt(str(grid.fault(header, at, problem)), "start", f"{years[0][:4]}-01")
    return at if (options.start or "")[:4] in years else None


def row_for_each_year(
    grid: Grid,
    header: Row,
    rows: list[Row],
    year_at: int,
    keys: Sequence[int],
    columns: Sequence[int],
    options: TableOptions,
) -> Reading:
    """`keys` are the other columns that tell rows apart."""
    found = [dates.readings(header.text(n)) for n in columns]
    if [month.get(dates.NAMED, month.get(dates.COUNTED)) for month in found] != list(range(12)):
        raise grid.fault(header, None, "with a row for each year, it needs January to December")
    block_at = next((n for n in keys if meaning(header.text(n)) == "block"), None)
    scenario_at = next((n for n in reversed(keys) if n != block_at), None)
    notes = list[str]()
    merged = [year_at] if block_at is None or scenario_at is None else [year_at, scenario_at]
    for column in merged:
        rows = [
            Row(row.number, [*row.cells[:column], text, *row.cells[column + 1 :]])
            for row, text in zip(rows, filled_down(rows, column), strict=True)
        ]
    for column in {year_at, year_at if scenario_at is None else scenario_at}:
        rows = without_summaries(grid, rows, column, notes)
    rows = whole_months(rows, block_at, None, notes)
    januaries = []
    for row in rows:
        year = row.text(year_at)
        if len(year) != 4 or (january := dates.readings(f"{year}-1").get(dates.DATED)) is None:
            raise grid.fault(row, year_at, f"{shown(year)} is not a year; write it like 2025")
        januaries.append(january)
    first = min(januaries)
    check_start(grid.name, first, options)
    (labels, scenarios), (_, blocks) = (
        numbered(["1" if n is None else row.text(n) for row in rows])
        for n in (scenario_at, block_at)
    )
    values = read_numbers(grid, rows, columns, options.decimal, lambda _, n: header.text(n))
    months = (np.array(januaries)[:, None] - first + np.arange(12)).ravel()
    cube = as_cube(
        grid,
        [row for row in rows for _ in range(12)],
        values.ravel(),
        (months, scenarios.repeat(12), blocks.repeat(12)),
        first,
        labels.__getitem__,
    )
    return Reading("a row for each year and scenario", first, cube, labels, notes)
