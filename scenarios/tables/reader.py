"""The one reader of scenario tables: it finds the layout, and then applies the options."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from scenarios.errors import Doubt, InputError, counted
from scenarios.grid import Grid, read_grid
from scenarios.months import hours_in, month_name, parse_month, span_name
from scenarios.tables import Floats, Table, long, suspicions, wide
from scenarios.tables.durations import USUAL_NAMES, block_shares
from scenarios.tables.nwlistop import is_nwlistop, read_nwlistop
from scenarios.tables.options import TableOptions
from scenarios.tables.outline import find_months
from scenarios.tables.reading import Reading
from scenarios.tables.sddp import is_sddp, read_sddp

_MWH = {"MWh": 1, "GWh": 1000}


def read_table(path: Path, options: TableOptions, durations: Path | None = None) -> Table:
    """All options but those of `adjusted`. `durations` is where that option's file lies."""
    grid = read_grid(path, options.sheet)
    reading = _read(grid, options)
    if options.agent is not None and reading.agent is None:
        raise InputError(
            f"{grid.name}: names no agents, so it has no {options.agent!r}; leave that out"
        )
    reading = _selected(grid.name, reading, options)
    values = _combined(path, reading, options, durations)
    unit = options.unit or reading.unit
    if unit in _MWH and reading.unit not in (None, unit):
        raise InputError(f"{grid.name}: says itself that it is not in {unit}; leave the unit out")
    if unit is None:
        reading.notes += suspicions.energy_unit(grid)
    reading.notes += suspicions.odd_scenarios(reading)
    if unit in _MWH:
        hours = [hours_in(reading.first_month + month) for month in range(len(values))]
        values = values * _MWH[unit] / np.array(hours)[:, None]
        reading.notes.append(f"{unit} in a month were turned into average MW.")
    layout = reading.layout + (f", for {reading.agent}" if reading.agent else "")
    table = Table(
        grid.name,
        reading.first_month,
        np.ascontiguousarray(values),
        tuple(reading.labels),
        layout,
        tuple(reading.notes),
    )
    return table if options.first else _with_padding(table, reading.pads)


def adjusted(table: Table, options: TableOptions) -> Table:
    """Scaled, and then held between the floor and the cap."""
    values = table.values if options.scale == 1 else table.values * options.scale
    if options.floor is not None or options.cap is not None:
        values = np.clip(values, options.floor, options.cap)
    return replace(table, values=values)


def selected(table: Table, options: TableOptions) -> Table:
    """For a table that no file was read for."""
    whole = Reading(table.layout, table.first_month, table.values[:, :, None])
    part = _selected(table.name, whole, options)
    return replace(table, first_month=part.first_month, values=part.values[:, :, 0])


def _read(grid: Grid, options: TableOptions) -> Reading:
    if not grid.rows:
        raise InputError(f"{grid.name}: is empty; it needs months, and values for them")
    if is_sddp(grid):
        return read_sddp(grid, options)
    if is_nwlistop(grid):
        return read_nwlistop(grid, options)
    if grid.delimiter == "":
        grid = grid.in_words()
    outline = find_months(grid, options)
    if isinstance(outline, int):
        return wide.months_in_columns(grid, outline, options)
    if (column := long.scenario_column(outline)) is not None:
        return long.one_row_each(outline, column, options)
    return wide.months_in_rows(outline, options)


def _selected(file: str, reading: Reading, options: TableOptions) -> Reading:
    months, scenarios, _ = reading.values.shape
    begins, ends = reading.first_month, reading.first_month + months - 1
    first = parse_month(options.first) if options.first else begins
    last = parse_month(options.last) if options.last else ends
    for key, month in (("first", first), ("last", last)):
        if not begins <= month <= ends:
            span = span_name(begins, months)
            raise InputError(
                f"{file}: runs from {span}, so its {key} month cannot be {month_name(month)}"
            )
    low, high = options.scenario_span or (1, scenarios)
    if high > scenarios:
        raise InputError(
            f"{file}: has {counted(scenarios, 'scenario')}, so it has no scenario {high:,}"
        )
    values = reading.values[first - begins : last - begins + 1, low - 1 : high]
    return replace(reading, first_month=first, values=values, labels=reading.labels[low - 1 : high])


def _combined(
    path: Path, reading: Reading, options: TableOptions, durations: Path | None
) -> Floats:
    months, _, blocks = reading.values.shape
    if blocks == 1:
        return reading.values[:, :, 0]
    how = options.blocks or ("by duration" if durations else reading.combining)
    if durations and reading.combining == "sum":
        raise InputError(
            f"{path}: its load blocks add up, so they take no durations; leave those out"
        )
    if reading.combining and (how == "sum") != (reading.combining == "sum"):
        kind = "are averaged" if how == "sum" else "add up"
        raise InputError(f"{path}: its load blocks {kind}, so blocks cannot be {how!r}")
    if how == "sum":
        combined, done = np.nansum(reading.values, axis=2), "added up"
    elif how == "mean":
        combined, done = np.nanmean(reading.values, axis=2), "averaged with equal weights"
    elif durations:
        shares = block_shares(durations, reading.first_month, months, blocks)
        combined, done = (
            np.einsum("msb,mb->ms", reading.values, shares),
            f"averaged by {durations.name}",
        )
    else:
        raise _blocks_in_doubt(path, blocks, known_to_average=how is not None)
    reading.notes.append(f"The {blocks} load blocks were {done}.")
    return np.asarray(combined, np.float64)


def _blocks_in_doubt(path: Path, blocks: int, known_to_average: bool) -> Doubt:
    if not known_to_average:
        problem = "which may add up or be averaged; give their durations, or else say which"
        return Doubt(f"{path}: has {blocks} load blocks, {problem}", "blocks", "sum", "mean")
    beside = [name for name in USUAL_NAMES if (path.parent / name).exists()]
    problem = "which are averaged by how long each lasts; name the study's file of durations"
    return Doubt(
        f"{path}: has {blocks} load blocks, {problem}", "durations", *(beside or USUAL_NAMES)
    )


def _with_padding(table: Table, pads: bool) -> Table:
    """A study begins within its first year, so no more than 11 months can be padding."""
    zeros = int(table.values.any(axis=1).argmax())
    zeros = min(zeros, 11 - table.first_month % 12) if pads else zeros
    if not zeros:
        return table
    doubt = Doubt(
        f"{table.name}: {span_name(table.first_month, zeros)} are 0 in every scenario, and may be "
        "padding before the study's start; name the first real month",
        "first",
        month_name(table.first_month + zeros),
        month_name(table.first_month),
    )
    return replace(table, padding=doubt, padded_months=zeros if pads else 0)
