"""NWLISTOP's listing of thermal generation, where each year has a table for every class."""

from scenarios.grid import Cell, Grid, Row

_CLASS, _EXTRA, _BLOCK = "CLT", "GTAD", "IPAT"


def by_class(grid: Grid) -> Grid:
    """As an ordinary listing, in which each class, and their TOTAL, is an agent."""
    if not any(row.text(0) == _CLASS for row in grid.rows[:40]):
        return grid
    rows: list[Row] = []
    opening, header, width, current = grid.rows[0], list[str](), 0, ""
    for row in grid.rows:
        first = row.text(0)
        if first == _CLASS and rows:
            opening, width, current = rows.pop(), len(row.cells), ""
            header = [word for word in row.texts()[1:] if word != _EXTRA]
            continue
        if header and (first == "TOTAL" or (first.isdigit() and len(row.cells) == width)):
            titles: list[Cell] = [word for word in header if word != _BLOCK or first != "TOTAL"]
            if first != current:
                rows += [Row(row.number, ["CLASSE:", first]), opening, Row(row.number, titles)]
            current = first
            row = Row(
                row.number, row.cells[1:] if first == "TOTAL" else row.cells[1:][: len(titles)]
            )
        rows.append(row)
    return Grid(grid.name, rows, grid.delimiter)
