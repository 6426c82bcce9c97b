"""From the labels of a table's months to the months themselves, with none missing or repeated."""

import itertools
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from scenarios.errors import Doubt, InputError, shown
from scenarios.grid import Grid, Row
from scenarios.months import MOST_MONTHS, month_name, parse_month
from scenarios.tables import dates
from scenarios.tables.dates import COUNTED, DAY_FIRST, MONTH_FIRST, NAMED
from scenarios.tables.options import TableOptions


class Label(NamedTuple):
    row: Row
    column: int
    year: str = ""  # from a column, or a row, of its own

    @property
    def text(self) -> str:
        return self.row.text(self.column)


def months_of(grid: Grid, labels: Sequence[Label], options: TableOptions) -> list[int]:
    """They may come in any order if they have years."""
    if len(labels) > MOST_MONTHS:
        raise InputError(f"{grid.name}: is over the limit of {MOST_MONTHS:,} months")
    by_style = _by_style(grid, labels, options.dates)
    if NAMED in by_style or COUNTED in by_style:
        style = NAMED if NAMED in by_style else COUNTED
        months = _dated(grid, labels, by_style[style], options.start, style)
    else:
        months = _likeliest(grid, labels, by_style)
    _check_complete(grid, labels, months)
    check_start(grid.name, min(months), options)
    return months


def check_start(file: str, first: int, options: TableOptions) -> None:
    if options.start is not None and parse_month(options.start) != first:
        raise Doubt(
            f"{file}: begins at {month_name(first)}, but start is {options.start}. That is only "
            "for months with no year; to leave months out, name the first to keep",
            "first",
            max(options.start, month_name(first)),
        )


def _by_style(grid: Grid, labels: Sequence[Label], order: str | None) -> dict[str, list[int]]:
    """The styles in which every label can be read."""
    every = [_readings(label) for label in labels]
    styles = {
        dates.DATED,
        dates.YEAR_FIRST,
        NAMED,
        COUNTED,
        *([order] if order else [DAY_FIRST, MONTH_FIRST]),
    }
    for label, found in zip(labels, every, strict=True):
        styles &= found.keys()
        if not styles:
            unlike = (
                "written as the months before it" if found and label is not labels[0] else "a month"
            )
            raise grid.fault(
                *label[:2], f"{shown(label.text)} is not {unlike}; write it like 2025-01"
            )
    return {style: [found[style] for found in every] for style in sorted(styles)}


def _readings(label: Label) -> dict[str, int]:
    found = dates.readings(label.text)
    month = found.get(NAMED, found.get(COUNTED))
    return (
        dates.readings(f"{label.year}-{month + 1}") if label.year and month is not None else found
    )


def _dated(
    grid: Grid, labels: Sequence[Label], counts: list[int], start: str | None, style: str
) -> list[int]:
    """Months of the year, or stages counted from 1."""
    if start is None:
        problem = f"{shown(labels[0].text)} has no year; give the table's first month"
        example = f"2025-{counts[0] % 12 + 1:02}"
        raise Doubt(str(grid.fault(*labels[0][:2], problem)), "start", example)
    first = parse_month(start)
    wraps = (11, 0) in itertools.pairwise(counts)
    if style == COUNTED and counts[0] == 0 and not wraps:
        return [first + count for count in counts]
    if counts[0] != first % 12:
        raise grid.fault(
            *labels[0][:2], f"the table begins at {shown(labels[0].text)}, but start is {start}"
        )
    for month, (label, count) in enumerate(zip(labels, counts, strict=True), first):
        if count != month % 12:
            problem = f"found {shown(label.text)} where {month_name(month)} should come"
            raise grid.fault(*label[:2], f"{problem}; each month must appear once, in order")
    return list(range(first, first + len(labels)))


def _likeliest(grid: Grid, labels: Sequence[Label], by_style: dict[str, list[int]]) -> list[int]:
    def disorder(months: list[int]) -> int:
        """Gaps and repeats."""
        return max(months) - min(months) + 1 + len(months) - 2 * len(set(months))

    ranked = sorted(by_style, key=lambda style: disorder(by_style[style]))
    best, rivals = by_style[ranked[0]], [by_style[style] for style in ranked[1:]]
    if not rivals or rivals[0] == best:
        return best
    if DAY_FIRST not in by_style:  # 01/25 or 25/01
        if disorder(rivals[0]) == disorder(best):
            raise grid.fault(*labels[0][:2], "its year is in doubt; write it like 2025-01")
        return best
    firsts = [
        style for style in ranked if all(dates.on_an_edge(label.text, style) for label in labels)
    ]
    if len(labels) > 1 and firsts:
        return by_style[firsts[0]]
    problem = f"{labels[0].text} could have its day or its month first; say which"
    raise Doubt(str(grid.fault(*labels[0][:2], problem)), "dates", DAY_FIRST, MONTH_FIRST)


def _check_complete(grid: Grid, labels: Sequence[Label], months: list[int]) -> None:
    ordered = sorted(zip(months, range(len(months)), strict=True))
    for expected, (month, index) in enumerate(ordered, ordered[0][0]):
        if month < expected:
            times = Counter(months)[month]
            problem = f"{month_name(month)} comes {times} times; each month must appear once"
            raise grid.fault(*labels[index][:2], problem)
        if month > expected:
            problem = f"{month_name(expected)} is missing, before {shown(labels[index].text)}"
            raise grid.fault(*labels[index][:2], f"{problem}; add it, as no month may be left out")
