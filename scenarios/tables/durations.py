"""How long each load block lasts, from NEWAVE's patamar.dat or SDDP's duraci.csv."""

import itertools
from pathlib import Path

from scenarios.cells import is_number
from scenarios.errors import InputError
from scenarios.grid import Grid, Row, read_grid
from scenarios.months import span_name
from scenarios.numerals import read_numbers
from scenarios.tables import Floats
from scenarios.tables.headings import folded
from scenarios.tables.options import TableOptions
from scenarios.tables.sddp import is_sddp, read_sddp

USUAL_NAMES = ("patamar.dat", "duraci.csv")


def block_shares(path: Path, first_month: int, months: int, blocks: int) -> Floats:
    """Months x blocks, adding up to 1 in each month."""
    grid = read_grid(path)
    first, lengths = _of_sddp(grid) if is_sddp(grid) else _of_patamar(grid.in_words())
    if first_month < first or first_month + months > first + len(lengths):
        raise InputError(
            f"{path}: has durations for {span_name(first, len(lengths))}, but the table runs from "
            f"{span_name(first_month, months)}; give its own study's, or select fewer months"
        )
    if lengths.shape[1] != blocks:
        raise InputError(f"{path}: has {lengths.shape[1]} load blocks, but the table has {blocks}")
    lengths = lengths[first_month - first :][:months]
    if not ((lengths >= 0).all() and (lengths.sum(axis=1) > 0).all()):
        raise InputError(f"{path}: has a negative duration, or a month with none")
    shares: Floats = lengths / lengths.sum(axis=1, keepdims=True)
    return shares


def _of_sddp(grid: Grid) -> tuple[int, Floats]:
    reading = read_sddp(grid, TableOptions(), any_agent=True)
    if not reading.layout.endswith(" h") or reading.values.shape[1] > 1:
        raise InputError(f"{grid.name}: holds no durations in hours; name SDDP's duraci.csv")
    return reading.first_month, reading.values[:, 0]


def _of_patamar(grid: Grid) -> tuple[int, Floats]:
    """Each year begins a run of rows, one for each block. Some decks repeat it on all of them."""
    after = itertools.dropwhile(
        lambda row: "duracaomensal" not in folded("".join(row.texts())), grid.rows
    )
    from_values = itertools.dropwhile(lambda row: not is_number(row.cells[0]), after)
    years: dict[str, list[Row]] = {}
    year = ""
    for row in itertools.takewhile(lambda row: is_number(row.cells[0]), from_values):
        if row.text(0).isdigit() and len(row.text(0)) == 4:
            year, row = row.text(0), Row(row.number, row.cells[1:])
        if not year or len(row.cells) != 12:
            raise grid.fault(row, None, "needs a year's 12 durations")
        years.setdefault(year, []).append(row)
    numbers = list(map(int, years))
    if (
        not years
        or len(set(map(len, years.values()))) > 1
        or numbers != list(range(numbers[0], numbers[-1] + 1))
    ):
        raise InputError(
            f"{grid.name}: needs the same load blocks for each year under DURACAO MENSAL, as "
            "NEWAVE's patamar.dat has; or name SDDP's duraci.csv"
        )
    rows = list(itertools.chain(*years.values()))
    lengths = read_numbers(grid, rows, range(12), None, lambda row, n: f"month {n + 1}")
    by_month = lengths.reshape(len(years), -1, 12).transpose(0, 2, 1)
    return numbers[0] * 12, by_month.reshape(12 * len(years), -1)
