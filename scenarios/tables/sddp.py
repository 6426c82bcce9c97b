"""The CSV files of PSR's SDDP: three lines about the file, a header, and a column an agent."""

import numpy as np

from scenarios.errors import InputError, shown
from scenarios.grid import Grid, Row
from scenarios.months import MOST_MONTHS, parse_month
from scenarios.numerals import read_numbers
from scenarios.sheets import too_wide
from scenarios.tables.headings import folded
from scenarios.tables.long import as_cube, numbered
from scenarios.tables.options import TableOptions
from scenarios.tables.reading import NO_ENERGY, Combining, Reading, choose_agent
from scenarios.tables.timeline import check_start

KEYS = 3  # stage, scenario and block
HOURLY, MONTHLY = "2", "2"
_UNITS = {"mwh": "MWh", "gwh": "GWh", "mw": NO_ENERGY}


def is_sddp(grid: Grid) -> bool:
    return _opening(grid) is not None


def read_sddp(grid: Grid, options: TableOptions, any_agent: bool = False) -> Reading:
    """With `any_agent`, agents that all have the same values need no choosing."""
    at = _opening(grid) or 0
    if len(grid.rows) < at + 5:
        raise InputError(f"{grid.name}: begins as SDDP's files do, but has no values")
    about, _, count, header, *rows = grid.rows[at:]
    first_month = _first_month(grid, about, options)
    agents = header.texts()[KEYS:]
    if count.text(1) != str(len(agents)):
        problem = f"promises {count.text(1)} agents, but the header names {len(agents)}"
        raise grid.fault(count, 1, f"{problem}; mend the one that is wrong")
    for row in rows:
        if len(row.cells) > len(header.cells):
            raise too_wide(grid, row, header)
    alike = any_agent and all(len(set(row.texts()[KEYS:])) == 1 for row in rows)
    agent = agents[0] if alike else choose_agent(grid.name, agents, options.agent)
    if agents.count(agent) > 1 and not alike:
        raise grid.fault(header, None, f"has several agents called {agent!r}; rename the others")

    keys = read_numbers(grid, rows, range(KEYS), ".", lambda row, n: header.text(n))
    most = np.array([MOST_MONTHS, 1e6, 1e4])
    for index, column in np.argwhere((keys < 1) | (keys > most) | (keys % 1 != 0))[:1].tolist():
        problem = f"must be a whole number from 1 to {most[column]:,.0f}"
        raise grid.fault(rows[index], column, problem, header.text(column))
    stages, _, blocks = keys.T.astype(np.intp) - 1
    first_month += int(stages.min())
    check_start(grid.name, first_month, options)
    labels, scenarios = numbered([row.text(1) for row in rows])
    values = read_numbers(
        grid, rows, [KEYS + agents.index(agent)], options.decimal, lambda *_: agent
    )
    hourly, unit = about.text(1) == HOURLY, about.text(3)
    positions = (stages - stages.min(), scenarios, blocks)
    cube = as_cube(grid, rows, values[:, 0], positions, first_month, labels.__getitem__, hourly)
    return Reading(
        f"PSR SDDP, in {unit}",
        first_month,
        cube,
        labels,
        combining=_combining(folded(unit), hourly),
        unit=_UNITS.get(folded(unit), NO_ENERGY if "/mwh" in folded(unit) else None),
        agent=agent,
    )


def _opening(grid: Grid) -> int | None:
    opens = (folded(row.text(0)).startswith("varies per block") for row in grid.rows[:10])
    return next((n for n, found in enumerate(opens) if found), None)


def _first_month(grid: Grid, about: Row, options: TableOptions) -> int:
    """The month of stage 1."""
    if about.text(4) not in (MONTHLY, ""):
        kind = "weekly" if about.text(4) == "1" else f"of type {shown(about.text(4))}"
        raise grid.fault(about, 4, f"the stages are {kind}; export monthly ones")
    try:
        return parse_month(f"{about.text(6)}-{about.text(5):0>2}")
    except ValueError:
        if options.start and not about.text(6):
            return parse_month(options.start)
        problem = "needs the first stage's month and year, such as 1,2025"
        raise grid.fault(about, 5, problem) from None


def _combining(unit: str, hourly: bool) -> Combining | None:
    if unit in ("mwh", "gwh", "h"):
        return "sum"
    if unit == "mw" or unit.endswith("/mwh"):
        return "mean" if hourly else "by duration"
    return None
