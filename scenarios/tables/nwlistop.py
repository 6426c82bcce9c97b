"""NEWAVE's NWLISTOP listings: a table for each year, with a row for each series and load block.

They are read word by word, since their column widths differ from version to version, and are lost
on a trip through a spreadsheet. A word too few or too many in a row is refused.
"""

import itertools
import re
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from scenarios.cells import is_number
from scenarios.errors import InputError, counted, listed, shown
from scenarios.grid import Cell, Grid, Row, as_text
from scenarios.months import MOST_MONTHS
from scenarios.numerals import read_numbers
from scenarios.sheets import TITLE_ROWS
from scenarios.tables import dates
from scenarios.tables.headings import folded, meaning
from scenarios.tables.options import TableOptions
from scenarios.tables.reading import NO_ENERGY, Combining, Reading, choose_agent
from scenarios.tables.thermal import by_class
from scenarios.tables.timeline import check_start

_YEAR = re.compile(r"ano:(\d{4}|pre|pos)")
_AGENT = re.compile(r"\b(?:SUBMERCADO|SUBSISTEMA|USINA|REE|PEE|CLASSE) ?: ?(.+)")
_FOOTER = re.compile(r"media|dpadrao|min|max|p\d\d?")
TOTAL = "total"


@dataclass
class _Year:
    opening: Row
    name: str
    agent: str
    header: Row | None = None
    rows: list[Row] = field(default_factory=list)
    ended: bool = False


def is_nwlistop(grid: Grid) -> bool:
    """A spreadsheet's title may name a year too, but twelve numbered months do not follow it."""
    return any(
        len(row.cells) < 20
        and _YEAR.fullmatch(_squeezed(row))
        and ("123456" in _squeezed(header) or "janfev" in _squeezed(header))
        for row, header in itertools.pairwise(grid.rows[:TITLE_ROWS])
    )


def read_nwlistop(cells: Grid, options: TableOptions) -> Reading:
    grid = by_class(cells.in_words())
    title, every_year = _sections(grid)
    agent = choose_agent(grid.name, [year.agent for year in every_year], options.agent)
    years = [year for year in every_year if year.agent == agent and year.name.isdigit()]
    notes = ["Left out as no series: the MEDIA column, and the rows of statistics."]
    if outside := [year.name.upper() for year in every_year if not year.name.isdigit()]:
        notes.append(f"Left out as outside the study: ANO {listed(dict.fromkeys(outside))}.")
    _check_years(grid, years)
    if any(year.ended for year in years) and not years[-1].ended:
        raise grid.fault(grid.rows[-1], None, "the listing breaks off here; copy it again")
    if not years[-1].ended and agent != "TOTAL":
        notes.append("No statistics end the listing: check that it was copied whole.")
    tables = [_series_of(grid, year) for year in years]
    if len(tables) > 1 and all(itertools.starmap(_a_year_on, itertools.pairwise(tables))):
        notes.append("Each series follows history, and is named by the year in which it begins.")
        tables = [dict(zip(tables[0], table.values(), strict=True)) for table in tables]
    shapes = [{series: list(blocks) for series, blocks in table.items()} for table in tables]
    blocks = next(iter(shapes[0].values()))
    for year, table, shape in zip(years, tables, shapes, strict=True):
        _check_shape(grid, year, table, shape, dict.fromkeys(shapes[0], blocks))
    if TOTAL in blocks:
        notes.append("Each series is its TOTAL row.")
    used = [TOTAL] if TOTAL in blocks else blocks
    rows = [table[series][block] for table in tables for series in table for block in used]
    # NEWAVE writes decimal points. A spreadsheet's export may not.
    decimal = options.decimal or ("." if cells.delimiter == "" and not _has_commas(rows) else None)
    values = read_numbers(grid, rows, range(2, 14), decimal, lambda row, n: f"month {n - 1}")
    cube = values.reshape(len(years), len(shapes[0]), len(used), 12).transpose(0, 3, 1, 2)
    first_month = int(years[0].name) * 12
    check_start(grid.name, first_month, options)
    return Reading(
        "NWLISTOP listing",
        first_month,
        np.reshape(cube, (-1, *cube.shape[2:])),
        list(shapes[0]),
        notes,
        _combining(title),
        unit=NO_ENERGY if _combining(title) else None,
        pads=True,
        agent=agent or None,
    )


def _squeezed(row: Row) -> str:
    """A spreadsheet's fixed widths cut words anywhere."""
    return folded("".join(row.texts()).replace(" ", ""))


def _sections(grid: Grid) -> tuple[str, list[_Year]]:
    title, agent, years = "", "", list[_Year]()
    for row in grid.rows:
        first, year = row.text(0), years[-1] if years else None
        if year and year.header and not year.ended and (first.isdigit() or first == "TOTAL"):
            year.rows.append(row)
        elif found := _YEAR.fullmatch(_squeezed(row)):
            years.append(_Year(row, found[1], agent))
        elif year and not year.header:
            year.header = row
        elif year and _FOOTER.fullmatch(folded(first)):
            year.ended = True
        elif year and sum(map(is_number, row.cells)) >= 12:
            if not year.ended:
                raise grid.fault(row, 0, f"{shown(first)} is not the number of a series or a block")
            if first.isdigit():
                raise grid.fault(
                    row, None, "has values after the year's statistics; is an ANO: line lost?"
                )
        else:
            title += "" if years else _squeezed(row)
            if named := _AGENT.search(" ".join(row.texts())):
                agent = named[1]
    return title, years


def _check_years(grid: Grid, years: list[_Year]) -> None:
    if not years or len(years) * 12 > MOST_MONTHS or not 1900 <= int(years[0].name) <= 2199:
        raise InputError(
            f"{grid.name}: needs from 1 to {MOST_MONTHS // 12} years of a study, from 1900 on"
        )
    for expected, year in enumerate(years, int(years[0].name)):
        if int(year.name) != expected:
            problem = f"found {year.name} where {expected} should come; each year must appear once"
            raise grid.fault(year.opening, None, problem)
        if not year.rows:
            raise grid.fault(year.opening, None, "this year has no series; copy the listing again")


def _series_of(grid: Grid, year: _Year) -> dict[str, dict[str, Row]]:
    """By series and block, rows whose twelve months are in cells 2 to 13."""
    has_blocks, width = _read_header(grid, year)
    table: dict[str, dict[str, Row]] = {}
    series = ""
    for row in year.rows:
        words = row.cells if len(row.cells) > width else _parted(row.cells)
        keys = [folded(as_text(word)) for word in words[: max(len(words) - width, 0)]]
        if not (len(keys) == 1 or (has_blocks and len(keys) == 2)) or not all(
            k.isdigit() or k == TOTAL for k in keys
        ):
            raise grid.fault(
                row,
                None,
                f"needs {counted(width, 'value')} after its series{' and block' * has_blocks}; "
                "one is missing, or two have run together",
            )
        if len(keys) == 2 or not has_blocks:
            series = keys[0]
        block = keys[-1] if has_blocks else "1"
        if block in table.setdefault(series, {}):
            what = f"series {series}" + (f", block {block}," if has_blocks else "")
            raise grid.fault(
                row, None, f"{what} has come before in {year.name}, or a value is missing"
            )
        table[series][block] = Row(row.number, [series, block, *words[len(keys) :]])
    return table


def _a_year_on(before: Collection[str], after: Collection[str]) -> bool:
    """Historical series are named by their year of inflows. One may wrap to the record's start."""
    if len(before) != len(after) or not all(
        len(n) == 4 and n.isdecimal() for n in (*before, *after)
    ):
        return False
    steps = [int(b) - int(a) for a, b in zip(before, after, strict=True)]
    return 1 in steps and [step < 0 for step in steps if step != 1] in ([], [True])


def _read_header(grid: Grid, year: _Year) -> tuple[bool, int]:
    """Whether rows have a block, and how many values follow it."""
    assert year.header
    words = year.header.texts()
    months = [dates.readings(word) for word in words]
    numbers = [found.get(dates.COUNTED, found.get(dates.NAMED)) for found in months if found]
    others = {meaning(word) for word, found in zip(words, months, strict=True) if not found}
    if numbers != list(range(12)) or others - {"block", "scenario", "summary"}:
        raise grid.fault(
            year.header,
            None,
            "must have the months 1 to 12, with at most PAT before and MEDIA after",
        )
    return "block" in others, 12 + ("summary" in others)


def _parted(words: list[Cell]) -> list[Cell]:
    """A wide value touches its neighbour. All of a row's values have equally many decimals."""
    if all(isinstance(word, str) for word in words) and "." in (last := str(words[-1])):
        value = re.compile(rf"-?\d+\.\d{{{len(last.rpartition('.')[2])}}}")
        return [
            part
            for word in map(str, words)
            for part in (value.findall(word) if not value.sub("", word) else [word])
        ]
    return words


def _check_shape(
    grid: Grid,
    year: _Year,
    table: dict[str, dict[str, Row]],
    shape: dict[str, list[str]],
    right: dict[str, list[str]],
) -> None:
    for series, blocks in shape.items():
        if series in right and blocks != right[series]:
            problem = f"series {series} has blocks {listed(blocks)}, not {listed(right[series])}"
            raise grid.fault(
                next(iter(table[series].values())), None, f"{problem}; a row or a value is missing"
            )
    if list(shape) != list(right):
        odd = listed(sorted(shape.keys() ^ right.keys())) or "their order"
        problem = (
            f"{year.name} has other series than the first year ({odd}); each year needs the same"
        )
        raise grid.fault(year.opening, None, problem)


def _has_commas(rows: list[Row]) -> bool:
    return any("," in text for row in rows[:1000] for text in row.texts())


def _combining(title: str) -> Combining | None:
    if "/mwh" in title or "customarginal" in title or "mwmed" in title:
        return "by duration"
    return "sum" if "mwmes" in title else None
