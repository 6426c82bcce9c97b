"""Tables with a row for each month and scenario, and perhaps for each load block."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from scenarios.cells import is_number, number_in
from scenarios.errors import InputError, listed
from scenarios.grid import MOST_CELLS, Grid, Row
from scenarios.months import month_name
from scenarios.numerals import read_numbers
from scenarios.sheets import too_wide
from scenarios.tables import Floats, dates
from scenarios.tables.headings import PROBABILITIES, folded, meaning, summaries
from scenarios.tables.options import TableOptions
from scenarios.tables.outline import Outline, agent_names, filled_down, only_agent
from scenarios.tables.reading import Reading, choose_agent
from scenarios.tables.timeline import Label, months_of

K = TypeVar("K", bound=Hashable)
Positions = NDArray[np.intp]
SHORTEST_MONTH = 28 * 24


def scenario_column(outline: Outline) -> int | None:
    """None if the table is not of this kind."""
    rows, at = outline.rows, outline.month_column
    titles = outline.header.texts() if outline.header else []
    for column, title in enumerate(titles):
        if meaning(title) == "scenario" and column != at and len(titles) > 2:
            return column
    if len(rows[0].cells) != 3 or outline.year_column is not None:
        return None
    # With no such heading, it takes a column whose few labels come once in every month.
    months = {row.text(at) for row in rows}
    for column in {0, 1} - {at}:
        labels = {row.text(column) for row in rows}
        numbered = all(
            label[-1:].isdigit() and (label.isdigit() or not is_number(label)) for label in labels
        )
        complete = len(rows) > 0.9 * len(labels) * len(months) and len(rows) >= 2 * len(months)
        unexplained = meaning(titles[column] if titles else "") is None
        if numbered and complete and unexplained and min(len(labels), len(months)) > 1:
            return column
    return None


def one_row_each(outline: Outline, scenario_at: int, options: TableOptions) -> Reading:
    grid, rows, at = outline.grid, outline.rows, outline.month_column
    header = outline.header or Row(rows[0].number, [""] * len(rows[0].cells))
    titles = header.texts()
    for row in rows:
        if len(row.cells) > len(titles):
            raise too_wide(grid, row, header)
    block_at = next((n for n, title in enumerate(titles) if meaning(title) == "block"), None)
    others = [
        n for n in range(len(titles)) if n not in (at, scenario_at, block_at, outline.year_column)
    ]
    if outline.header:  # a column with no heading is a spacer, or a running number
        others = [n for n in others if titles[n]]
    others = [n for n in others if _is_value(rows, n) or not dates.is_month(rows[0].text(n))]
    for n in others:
        if meaning(titles[n]) == "probability":
            raise grid.fault(header, n, PROBABILITIES)
    hours_at = next((n for n in others if meaning(titles[n]) == "calendar"), None)
    others = [n for n in others if meaning(titles[n]) not in ("calendar", "remark")]
    others = [n for n in others if meaning(titles[n]) != "month"] or others  # "data" may be either
    named = [n for n in others if meaning(titles[n]) == "agent" or not _is_value(rows, n)]
    valued = [n for n in others if n not in named]
    if not valued:
        raise grid.fault(rows[0], None, "has a month and a scenario, but no number for them")
    rows, value_at, agent = _chosen(grid, rows, named, {n: titles[n] for n in valued}, options)
    rows = without_summaries(grid, rows, scenario_at, outline.notes)
    rows = whole_months(rows, block_at, hours_at, outline.notes)
    labels, scenarios = numbered([row.text(scenario_at) for row in rows])
    years = filled_down(rows, outline.year_column)
    _, blocks = numbered(["" if block_at is None else row.text(block_at) for row in rows])
    texts = [row.text(at) for row in rows]
    laps: Sequence[object] = years
    if outline.year_column is None and dates.NAMED in dates.readings(texts[0]):
        laps = _times_before(list(zip(texts, scenarios.tolist(), blocks.tolist(), strict=True)))
    _, spellings = numbered(list(zip(laps, texts, strict=True)))
    firsts = np.unique(spellings, return_index=True)[1].tolist()
    months = np.array(months_of(grid, [Label(rows[n], at, years[n]) for n in firsts], options))
    values = read_numbers(grid, rows, [value_at], options.decimal, lambda row, n: titles[n])
    first = int(months.min())
    cube = as_cube(
        grid,
        rows,
        values[:, 0],
        (months[spellings] - first, scenarios, blocks),
        first,
        labels.__getitem__,
    )
    return Reading(
        "a row for each month and scenario", first, cube, labels, outline.notes, agent=agent
    )


def _chosen(
    grid: Grid, rows: list[Row], named: list[int], valued: dict[int, str], options: TableOptions
) -> tuple[list[Row], int, str | None]:
    """One agent's rows, and one column of values. Where both vary, `agent` names both."""
    if len(valued) == 1:
        rows, agent = only_agent(grid, rows, named, options)
        return rows, next(iter(valued)), agent
    names = agent_names(rows, named) if named else [""] * len(rows)
    distinct = dict.fromkeys(names)
    pairs = [(name, n) for name in distinct for n in valued]
    spelled = [f"{name} {valued[n]}" if len(distinct) > 1 else valued[n] for name, n in pairs]
    agent = choose_agent(grid.name, spelled, options.agent, "columns of values")
    if spelled.count(agent) > 1:
        raise InputError(f"{grid.name}: has several columns headed {agent!r}; rename the others")
    name, column = pairs[spelled.index(agent)]
    return [row for row, its in zip(rows, names, strict=True) if its == name], column, agent


def without_summaries(grid: Grid, rows: list[Row], column: int, notes: list[str]) -> list[Row]:
    labels, _ = numbered([row.text(column) for row in rows])
    if "" in labels:
        raise grid.fault(next(r for r in rows if not r.text(column)), column, "names no scenario")
    if left_out := {labels[n] for n in summaries(labels)}:
        notes.append(f"Left out as no scenarios: {listed(sorted(left_out))}.")
        rows = [row for row in rows if row.text(column) not in left_out]
    if not rows:
        raise InputError(f"{grid.name}: the table has no scenario")
    return rows


def whole_months(
    rows: list[Row], block_at: int | None, hours_at: int | None, notes: list[str]
) -> list[Row]:
    """Where one block stands for the whole month, the others would count it twice."""
    if block_at is None:
        return rows
    examples = {row.text(block_at): row for row in rows}
    for block, row in examples.items():
        hours = "" if hours_at is None else row.text(hours_at).replace(",", ".")
        if folded(block) == "total" or (block == "0" and number_in(hours, ".") >= SHORTEST_MONTH):
            notes.append(f"Each value is that of block {block}, which is the whole month.")
            return [row for row in rows if row.text(block_at) == block]
    if len(examples) > 1 and not all(map(str.isdigit, examples)):
        notes.append(f"The load blocks, in order: {listed(examples, 12)}.")
    return rows


def numbered(keys: Sequence[K]) -> tuple[list[K], Positions]:
    """The distinct keys, and each one's position among them. Whole numbers are put in order."""
    distinct = list(dict.fromkeys(keys))
    if all(isinstance(key, str) and key.isdecimal() and len(key) < 19 for key in distinct):
        distinct.sort(key=int)  # type: ignore[arg-type]
    position = {key: n for n, key in enumerate(distinct)}
    return distinct, np.fromiter(map(position.__getitem__, keys), np.intp, len(keys))


def as_cube(
    grid: Grid,
    rows: Sequence[Row],
    values: Floats,
    positions: tuple[Positions, Positions, Positions],
    first_month: int,
    scenario_name: Callable[[int], str],
    ragged: bool = False,
) -> Floats:
    """Months x scenarios x blocks. If `ragged`, months may differ in their number of blocks."""
    shape = tuple(int(axis.max()) + 1 for axis in positions)
    if shape[0] * shape[1] * shape[2] > MOST_CELLS:
        raise InputError(f"{grid.name}: its months x scenarios x blocks are over {MOST_CELLS:,}")

    def named(month: int, scenario: int, block: int) -> str:
        in_block = f", block {block + 1}" if shape[2] > 1 else ""
        return f"{month_name(first_month + month)}, scenario {scenario_name(scenario)}{in_block}"

    flat = np.ravel_multi_index(positions, shape)
    order = np.argsort(flat, kind="stable")
    for again in order[1:][np.diff(flat[order]) == 0][:1].tolist():
        what = named(*(int(axis[again]) for axis in positions))
        raise grid.fault(rows[again], None, f"{what} has come before; each must appear once")
    cube = np.full(shape, np.nan)
    cube.flat[flat] = values
    missing = np.isnan(cube)
    if ragged:
        unused = np.logical_and.accumulate(missing.all(axis=1)[:, :0:-1], axis=1)[:, ::-1]
        missing[:, :, 1:] &= ~unused[:, None, :]
    for hole in np.argwhere(missing)[:1].tolist():
        raise InputError(
            f"{grid.name}: has no row for {named(*hole)}; add it, as none may be left out"
        )
    return cube


def _times_before(keys: list[K]) -> list[int]:
    """A month with no year comes again in the next."""
    seen: Counter[K] = Counter()
    times = []
    for key in keys:
        times.append(seen[key])
        seen[key] += 1
    return times


def _is_value(rows: Sequence[Row], column: int) -> bool:
    return any(is_number(row.text(column)) for row in rows[:100])
