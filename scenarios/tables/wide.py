"""Tables with a row for each month and a column for each scenario, or the other way round."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from scenarios.cells import is_number
from scenarios.errors import listed, shown
from scenarios.grid import Grid, Row
from scenarios.numerals import read_numbers
from scenarios.sheets import too_wide
from scenarios.tables import dates, yearly
from scenarios.tables.headings import PROBABILITIES, are_submarkets, meaning, stem, summaries
from scenarios.tables.options import TableOptions
from scenarios.tables.outline import Outline, filled_down, has_numbers, only_agent, unmerged
from scenarios.tables.reading import Reading, choose_agent
from scenarios.tables.timeline import Label, months_of

T = TypeVar("T")

MOST_LABELS_OF_A_ROW = 4

_BLOCKS = "load blocks need a row for each month, scenario and block; or combine them first"
_NO_VALUE = re.compile(r"(?i)#.*|n/?[ad]|nan|null|none|-?inf|\*+")


def months_in_rows(outline: Outline, options: TableOptions) -> Reading:
    grid, header, at = outline.grid, outline.header, outline.month_column
    titles = header.texts() if header else [""] * len(outline.rows[0].cells)
    keys = [
        n
        for n in range(len(titles))
        if n != at and (n < at or meaning(titles[n]) in ("year", "agent"))
    ]
    rows, agent = only_agent(
        grid, outline.rows, [n for n in keys if _names_agents(outline, n)], options
    )
    for row in rows:
        if len(row.cells) > len(titles):
            raise too_wide(grid, row, header or rows[0])
    columns = [
        n
        for n in range(at + 1, len(titles))
        if n not in keys and (titles[n] or any(row.text(n) for row in rows))
    ]
    # Such as the last day of each month.
    if columns and _holds_dates(rows, columns[0]):
        del columns[0]
    if not columns:
        raise grid.fault(rows[0], None, "has a month, but no value beside it")
    notes = outline.notes
    if header:
        columns = _without_summaries(grid, [(header, n) for n in columns], columns, notes)
    years = filled_down(rows, outline.year_column)
    months = months_of(
        grid, [Label(row, at, year) for row, year in zip(rows, years, strict=True)], options
    )
    values = read_numbers(
        grid,
        rows,
        columns,
        options.decimal,
        lambda row, n: f"{row.text(at)}, {titles[n]}".strip(", "),
    )
    if (values[:, 0] == np.array(months) // 12).all() and not titles[columns[0]]:
        raise grid.fault(rows[0], columns[0], "these are years; write months like 2025-01")
    labels = [titles[n] for n in columns]
    return _of_agent(
        grid, _reading("months in rows", months, values, labels, notes, agent), options
    )


def months_in_columns(grid: Grid, at: int, options: TableOptions) -> Reading:
    header, *below = grid.rows[at:]
    titles, notes = header.texts(), list[str]()
    is_month = dates.is_month if any(map(dates.is_month, titles)) else dates.readings
    dated = [n for n, title in enumerate(titles) if is_month(title)]
    keys = list(range(dated[0]))
    columns = [
        n for n in range(dated[0], len(titles)) if titles[n] or any(row.text(n) for row in below)
    ]
    if left_out := [titles[n] for n in columns if meaning(titles[n]) in ("summary", "remark")]:
        notes.append(f"Left out as no months: {listed(left_out)}.")
    columns = [n for n in columns if titles[n] not in left_out]
    for row in below:
        if row.cells == header.cells and not keys:
            problem = "the months come again, as for another year; lay all months side by side"
            raise grid.fault(row, None, problem)
    rows = _without_notes([row for row in below if row.cells != header.cells], keys, notes)
    if not rows:
        raise grid.fault(header, None, "has the months, but no row of values follows")
    _check_keys(grid, header, rows, keys)
    rows, agent = only_agent(
        grid, rows, [n for n in keys if meaning(titles[n]) == "agent"], options
    )
    for row in rows:
        if len(row.cells) > len(titles):
            raise too_wide(grid, row, header)
    named = [n for n in keys if meaning(titles[n]) != "agent" and any(row.text(n) for row in rows)]
    if (year_at := yearly.year_column(grid, header, rows, named, options)) is not None:
        named.remove(year_at)
        read = yearly.row_for_each_year(grid, header, rows, year_at, named, columns, options)
        return replace(read, notes=notes + read.notes, agent=agent)
    for n in named:
        if meaning(titles[n]) == "year":
            notes.append("Each year is a scenario.")
        if meaning(titles[n]) == "block":
            raise grid.fault(header, n, _BLOCKS)
    if named:
        rows = _without_summaries(grid, [(row, named[-1]) for row in rows], rows, notes)
    labels = [row.text(named[-1]) for row in rows] if named else []
    years = _years_above(grid.rows[at - 1], columns) if at else [""] * len(columns)
    months = months_of(
        grid, [Label(header, n, year) for n, year in zip(columns, years, strict=True)], options
    )
    values = read_numbers(grid, rows, columns, options.decimal, lambda row, n: titles[n])
    read = _reading("months in columns", months, values.T, labels, notes, agent)
    return _of_agent(grid, read, options)


def _of_agent(grid: Grid, read: Reading, options: TableOptions) -> Reading:
    """What look like scenarios may be plants or regions, with one value a month each."""
    if read.agent or not (options.agent in read.labels or are_submarkets(read.labels)):
        return read
    agent = choose_agent(grid.name, read.labels, options.agent)
    values = read.values[:, [read.labels.index(agent)]]
    return replace(read, values=values, labels=[agent], agent=agent)


def _reading(
    layout: str,
    months: list[int],
    values: np.ndarray,
    labels: list[str],
    notes: list[str],
    agent: str | None,
) -> Reading:
    if months != sorted(months):
        values = values[np.argsort(months)]
        notes.append("The months were put in order.")
    distinct = all(labels) and len(set(labels)) == len(labels)
    return Reading(
        layout, min(months), values[:, :, None], labels if distinct else (), notes, agent=agent
    )


def _names_agents(outline: Outline, column: int) -> bool:
    """Of a column beside the months that holds no scenario. Refuses one that may hold one."""
    texts = [row.text(column) for row in outline.rows]
    if column == outline.year_column or not any(texts):
        return False
    title = outline.header.text(column) if outline.header else ""
    if meaning(title) == "agent" or not any(map(is_number, texts)):
        return not all(map(dates.is_month, texts))
    if texts not in ([str(n) for n in range(first, first + len(texts))] for first in (0, 1)):
        problem = "has numbers before the months; put the months first, or delete this column"
        raise outline.grid.fault(outline.rows[0], column, problem, title)
    return False


def _without_summaries(
    grid: Grid, heads: list[tuple[Row, int]], kept: list[T], notes: list[str]
) -> list[T]:
    """`heads` are the cells that name the scenarios, and `kept` has an item for each."""
    labels = [row.text(column) for row, column in heads]
    found = summaries(labels)
    real = [n for n in range(len(labels)) if n not in found]
    counts = Counter(labels[n] for n in real if labels[n])
    for n, label in enumerate(labels):
        if meaning(label) == "probability":
            raise grid.fault(*heads[n], PROBABILITIES)
        if meaning(label) == "block":
            raise grid.fault(*heads[n], _BLOCKS)
        if not label and counts.total() > len(real) / 2:
            problem = "names no scenario, as the others do; name it, or delete it if it is none"
            raise grid.fault(*heads[n], problem)
        if n in found and real and real[0] < n < real[-1]:
            problem = (
                "stands among the scenarios; rename it if it is one, or else move it to the end"
            )
            raise grid.fault(*heads[n], f"{shown(label)} {problem}")
        if counts[label] > 1 and (len(counts) > 1 or label[-1].isdigit()):
            problem = "comes more than once; keep one table to a file, and name each scenario once"
            raise grid.fault(*heads[n], f"scenario {shown(label)} {problem}")
    if not real:
        raise grid.fault(*heads[0], "the table has no scenario")
    if found:
        notes.append(f"Left out as no scenarios: {listed(labels[n] for n in sorted(found))}.")
    return [kept[n] for n in real]


def _holds_dates(rows: Sequence[Row], column: int) -> bool:
    return all(not is_number(row.text(column)) and dates.is_month(row.text(column)) for row in rows)


def _without_notes(rows: list[Row], keys: list[int], notes: list[str]) -> list[Row]:
    """Words above or below the values. A scenario's label with no values is a hole, and stays."""
    filled = [n for n, row in enumerate(rows) if has_numbers(row, len(keys))]
    if not filled:
        return rows
    stems = {stem(rows[n].text(0)) for n in filled} if keys else set()

    def is_note(n: int) -> bool:
        if keys and stem(rows[n].text(0)) in stems:
            return False
        if any(map(_NO_VALUE.fullmatch, rows[n].texts()[len(keys) :])):
            return False
        return (n < filled[0] and len(set(rows[n].texts()[len(keys) :])) <= 1) or (
            n > filled[-1] and len(rows[n].cells) == 1 and " " in rows[n].text(0)
        )

    outer = itertools.chain(range(filled[0]), range(filled[-1] + 1, len(rows)))
    if passed := {n: shown(next(filter(None, rows[n].texts()))) for n in outer if is_note(n)}:
        notes.append(f"Left out as notes: {listed(passed.values())}.")
    return [row for n, row in enumerate(rows) if n not in passed]


def _check_keys(grid: Grid, header: Row, rows: Sequence[Row], keys: list[int]) -> None:
    """The columns before the months may name the scenarios, and must not hide a month's values."""
    for column in keys:
        title = header.text(column)
        if meaning(title) == "probability":
            raise grid.fault(header, column, PROBABILITIES)
        fractions = any(is_number(t := row.text(column)) and not t.isdigit() for row in rows)
        if (
            fractions
            or column >= MOST_LABELS_OF_A_ROW
            or (title[-1:].isdigit() and meaning(title) is None)
        ):
            raise grid.fault(
                header, column, f"{shown(title)} is not a month; write it like 2025-01"
            )


def _years_above(row: Row, columns: list[int]) -> list[str]:
    """A row of years over the months, each in a merged cell or in all."""
    texts = [row.text(n) for n in columns]
    if not (texts[0] and all(len(text) == 4 and text.isdigit() for text in texts if text)):
        return [""] * len(columns)
    return unmerged(texts)
