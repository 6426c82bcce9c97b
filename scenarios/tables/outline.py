"""Finds a spreadsheet's table among its titles and notes, and which way its months run."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from scenarios.cells import is_number
from scenarios.errors import Doubt, InputError, listed, shown
from scenarios.grid import Grid, Row
from scenarios.sheets import TITLE_ROWS
from scenarios.tables import dates
from scenarios.tables.headings import meaning, stem, summaries
from scenarios.tables.options import TableOptions
from scenarios.tables.reading import choose_agent

LEADING_COLUMNS = 6
SAMPLE = 60
MOSTLY = 0.6
_TWELVE = [str(month) for month in range(1, 13)]


@dataclass(frozen=True)
class Outline:
    """Of a table whose months run down a column."""

    grid: Grid
    header: Row | None
    rows: list[Row]
    month_column: int
    year_column: int | None
    notes: list[str]


def find_months(grid: Grid, options: TableOptions) -> Outline | int:
    """An outline if the months run down, and else the index of the row that they run along."""
    column, down = _best_column(grid, dates.is_month)
    at, across = _best_row(grid, dates.is_month)
    way = options.months_in
    if way is None and min(down, across) > 2:
        raise _which_way(grid, "has dates both down and across")
    if (way == "rows" and down) or (way is None and down and down >= across):
        return _outline(grid, column, dates.is_month)
    last, end = grid.rows[-1], len(grid.rows[-1].cells) - 1
    if (
        dates.is_month(last.text(end))
        and any(meaning(row.text(end)) == "month" for row in grid.rows[:TITLE_ROWS])
        and end
    ):
        raise grid.fault(last, end, "the months come last; move this column to the front")
    if way != "rows" and across:
        return at
    return _numbered_months(grid, way)


def has_numbers(row: Row, first_column: int) -> bool:
    return any(map(is_number, itertools.islice(row.cells, first_column, None)))


def unmerged(texts: Iterable[str]) -> list[str]:
    """A merged cell holds its text only in its first row or column."""
    filled = [""]
    for text in texts:
        filled.append(text or filled[-1])
    return filled[1:]


def filled_down(rows: Sequence[Row], column: int | None) -> list[str]:
    return [""] * len(rows) if column is None else unmerged(row.text(column) for row in rows)


def agent_names(rows: Sequence[Row], columns: Sequence[int]) -> list[str]:
    names = list(zip(*(filled_down(rows, column) for column in columns), strict=True))
    varying = [n for n in range(len(columns)) if len({name[n] for name in names}) > 1] or [0]
    return [" ".join(name[n] for n in varying) for name in names]


def only_agent(
    grid: Grid, rows: list[Row], columns: Sequence[int], options: TableOptions
) -> tuple[list[Row], str | None]:
    """The rows of one plant or region, where `columns` name several."""
    if not columns:
        return rows, None
    joined = agent_names(rows, columns)
    agent = choose_agent(grid.name, joined, options.agent)
    return [row for row, name in zip(rows, joined, strict=True) if name == agent], agent


def _best_column(grid: Grid, is_month: Callable[[str], object]) -> tuple[int, int]:
    """The leftmost that is mostly months, and how many of them have numbers beside them."""
    rows = grid.rows[: TITLE_ROWS + SAMPLE]
    filled = [row for row in rows if has_numbers(row, 1)]
    counts = [
        sum(bool(is_month(row.text(n))) and _has_values(row, n + 1) for row in filled)
        for n in range(LEADING_COLUMNS)
    ]
    column = next(n for n, count in enumerate(counts) if count >= MOSTLY * max(counts))
    # A value can look like a date by chance, and a title can hold one.
    return column, counts[column] if counts[column] >= len(filled) / 3 else 0


def _has_values(row: Row, first_column: int) -> bool:
    """In a header, the cells beside a month are months too, and 202502 is also a number."""
    beside = (row.text(n) for n in range(first_column, len(row.cells)))
    return any(is_number(text) and not dates.is_month(text) for text in beside)


def _best_row(grid: Grid, is_month: Callable[[str], object]) -> tuple[int, int]:
    def count(row: Row) -> int:
        texts = [text for n in range(SAMPLE) if (text := row.text(n))]
        months = sum(bool(is_month(text)) for text in texts)
        return months if months >= MOSTLY * (len(texts) - 2) and months else 0

    counts = list(map(count, grid.rows[:TITLE_ROWS]))
    return counts.index(max(counts)), max(counts)


def _numbered_months(grid: Grid, way: str | None) -> Outline | int:
    """Scenarios are numbered too, so something must say which numbers are the months."""
    width = max(len(row.cells) for row in grid.rows[: TITLE_ROWS + SAMPLE])
    at = next(n for n, row in enumerate(grid.rows) if 2 * len(row.cells) > width)
    titles = grid.rows[at].texts()
    kinds = [meaning(title) for title in titles[:LEADING_COLUMNS]]
    if "week" in kinds and "month" not in kinds:
        raise grid.fault(grid.rows[at], kinds.index("week"), "these are weeks; give months")
    if "year" in kinds and "month" not in kinds and [t for t in titles if t.isdigit()] == _TWELVE:
        return at
    corner = next(
        (n for n, title in enumerate(titles) if title or (n + 1 < len(titles) and titles[n + 1])), 0
    )
    column = kinds.index("month") if "month" in kinds else corner
    side = [row.text(column) for row in grid.rows[at + 1 :] if has_numbers(row, column + 1)]
    top = [title for title in titles[corner + 1 :] if meaning(title) != "summary"]
    runs_down, runs_across = _counts(side), _counts(top)
    if way is None:
        if "month" in kinds and not (runs_across and len(top) % 12 == 0 != len(side) % 12):
            way = "rows"
        elif runs_across and (
            kinds[corner : corner + 1] == ["scenario"] or (_numbered(side) and not runs_down)
        ):
            way = "columns"
        elif runs_down and not runs_across and _numbered(top):
            way = "rows"
        elif runs_down or runs_across:
            raise _which_way(grid, "has numbers that could be months or scenarios")
    if way == "columns" and runs_across:
        return at
    if way == "rows" and any(map(dates.readings, side)):
        header = grid.rows[at]
        below = Grid(grid.name, grid.rows[at:], grid.delimiter)
        return _outline(
            below, column, dates.readings, None if dates.readings(titles[column]) else header
        )
    first = grid.rows[min(at + 1, len(grid.rows) - 1)]
    raise grid.fault(
        first,
        column,
        f"{shown(first.text(column))} is not a month, and no other column or row has months; "
        "write them like 2025-01, Jan/2025 or January",
    )


def _counts(labels: Sequence[str]) -> bool:
    """Whether they mostly count up by one, as month numbers do."""
    numbers = [dates.readings(label).get(dates.COUNTED) for label in labels[:SAMPLE]]
    steps = [a is not None and b in (a + 1, (a + 1) % 12) for a, b in itertools.pairwise(numbers)]
    return (
        bool(numbers)
        and numbers[0] is not None
        and numbers[0] < 12
        and sum(steps) >= MOSTLY * len(steps)
    )


def _numbered(labels: Sequence[str]) -> bool:
    """Such as s1, s2 and so on."""
    real = [label for label in labels if meaning(label) != "summary"]
    return len(set(map(stem, real))) == 1 and real[0][-1:].isdigit()


def _which_way(grid: Grid, problem: str) -> InputError:
    return Doubt(
        f"{grid.name}: {problem}; say where its months are", "months_in", "rows", "columns"
    )


def _outline(
    grid: Grid, column: int, is_month: Callable[[str], object], header: Row | None = None
) -> Outline:
    dated = [n for n, row in enumerate(grid.rows) if is_month(row.text(column))]
    width = max(len(grid.rows[n].cells) for n in dated[:SAMPLE])
    # A title may hold a date too, but then a header follows it.
    is_dated = set(dated)
    first = next(
        (n for n in dated if has_numbers(grid.rows[n], column + 1) or n + 1 in is_dated), dated[0]
    )
    for row in (grid.rows[n] for n in (first - 1, dated[-1] + 1) if 0 <= n < len(grid.rows)):
        if column and dates.is_month(row.text(column - 1)) and _has_values(row, column):
            raise grid.fault(
                row, column - 1, "this month is out of line; move its row to the right"
            )
    for row in grid.rows[1:first] if header else ():
        if has_numbers(row, column + 1):
            problem = f"{shown(row.text(column))} is not a month; count the months from 1"
            raise grid.fault(row, column, problem)
    header = header or _header(grid, grid.rows[:first], column, width)
    rows, left_out = [], []
    for n, row in enumerate(grid.rows[first:], first):
        label = row.text(column) or row.text(0)
        if n in is_dated:
            rows.append(row)
        elif meaning(label) in ("summary", None) and summaries(["", label]):
            left_out.append(label)
        elif header and row.texts() == header.texts():
            continue
        elif header and row.text(column) == header.text(column) != "" and n < dated[-1]:
            raise grid.fault(row, None, "this header differs from the first; keep one table")
        elif has_numbers(row, column + 1):
            rows.append(row)  # to be refused for its month
    titles = header.texts()[:LEADING_COLUMNS] if header else []
    years = [n for n, title in enumerate(titles) if meaning(title) == "year" and n != column]
    notes = [f"Left out as summaries: {listed(dict.fromkeys(left_out))}."] if left_out else []
    return Outline(grid, header, rows, column, years[0] if years else None, notes)


def _header(grid: Grid, above: list[Row], column: int, width: int) -> Row | None:
    """The nearest wide row that names its columns. A row of units may stand under it."""
    wide = [row for row in above if len(row.cells) > max(column + 1, width / 2)]
    for n, row in enumerate(wide):
        values = row.texts()[column + 1 :]
        if all(map(is_number, values)) and meaning(row.text(column)) != "month":
            headed = any(len(other.cells) == width for other in wide[:n])
            if headed or not all(map(str.isdigit, values)) or not _ascend(values):
                problem = f"{shown(row.text(column))} is not a month; write it like 2025-01"
                raise grid.fault(row, column, problem)
    named = [row for row in wide if len(set(row.texts()[column + 1 :])) > 1]
    return (named or wide)[-1] if wide else None


def _ascend(digits: list[str]) -> bool:
    """As the numbers of scenarios do, and values seldom."""
    return all(int(a[:18]) < int(b[:18]) for a, b in itertools.pairwise(digits))
