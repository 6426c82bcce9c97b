"""Lists with named columns: read as people save them, and written so that Excel opens them."""

import csv
import io
import itertools
import re
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from scenarios.errors import InputError, listed
from scenarios.files import replace_file
from scenarios.grid import Grid, Row, read_grid
from scenarios.text import MIB

TITLE_ROWS = 30

Aliases = Mapping[str, Sequence[str]]  # other headings of a column, as `plain_title` spells them

_FORMULA = re.compile(r"'*[=+\-@]")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")


@dataclass(frozen=True)
class Sheet:
    grid: Grid
    header: Row
    rows: list[Row]
    columns: dict[str, int]

    def text(self, row: Row, name: str) -> str:
        """Without the apostrophe that `csv_lines` gave it."""
        return unguarded(row.text(self.columns[name]))

    def fault(self, row: Row, name: str, problem: str) -> InputError:
        return self.grid.fault(row, self.columns[name], problem, name)


def read_sheet(
    path: Path, needed: Sequence[str], optional: Sequence[str] = (), prefix: str = ""
) -> Sheet:
    """The header is the first row that names the `needed` columns, with or without the `prefix`."""
    return sheet_of(read_grid(path), needed, optional, prefix)


def sheet_of(
    grid: Grid,
    needed: Sequence[str],
    optional: Sequence[str] = (),
    prefix: str = "",
    aliases: Aliases | None = None,
) -> Sheet:
    if not grid.rows:
        raise InputError(f"{grid.name}: is empty; it needs the header {','.join(needed)}")
    names = [*needed, *optional]
    found = [_columns(row, names, prefix, aliases or {}) for row in grid.rows[:TITLE_ROWS]]
    at = max(range(len(found)), key=lambda n: sum(bool(found[n][name]) for name in needed))
    header, *rows = grid.rows[at:]
    for name, columns in found[at].items():
        if len(columns) > 1 or (not columns and name in needed):
            raise InputError(
                f"{grid.name}: needs one column headed {name!r}, and has {len(columns)}; "
                f"its header, {grid.place(header)}, is {listed(header.texts(), 12)}"
            )
    if not rows:
        raise InputError(f"{grid.name}: needs at least one row under its header")
    for row in rows:
        if len(row.cells) > len(header.cells):
            raise too_wide(grid, row, header)
    return Sheet(grid, header, rows, {name: c[0] for name, c in found[at].items() if c})


def too_wide(grid: Grid, row: Row, header: Row) -> InputError:
    hint = "; a decimal comma needs quotes, or semicolons between cells" * (grid.delimiter == ",")
    return InputError(
        f"{grid.name}: {grid.place(row)} has {len(row.cells)} cells, but {grid.place(header)} has "
        f"{len(header.cells)}; give every column a heading{hint}"
    )


def plain_title(title: str) -> str:
    """Its words alone, with no capitals, accents, or units in brackets."""
    letters = unicodedata.normalize("NFKD", _BRACKETED.sub(" ", title[:200]).casefold())
    return " ".join(re.findall("[a-z0-9]+", letters.encode("ascii", "ignore").decode()))


def _columns(
    row: Row, names: Sequence[str], prefix: str, aliases: Aliases
) -> Mapping[str, list[int]]:
    titles = [unguarded(title) for title in row.texts()]
    loose = {n: title.casefold() for n, title in enumerate(titles) if title not in names}
    return {
        name: [n for n, title in enumerate(titles) if title == name]
        or [n for n in loose if loose[n] in (name.casefold(), f"{prefix}{name}".casefold())]
        or [n for n in loose if name in aliases and plain_title(loose[n]) in (name, *aliases[name])]
        for name in names
    }


def csv_lines(
    header: Sequence[str], rows: Iterable[Sequence[object]], decimal_comma: bool = False
) -> Iterator[str]:
    """Lines of CSV. Text that a spreadsheet would run as a formula gets an apostrophe."""

    def written(cell: object) -> object:
        if isinstance(cell, str):
            return f"'{cell}" if _FORMULA.match(cell) else cell
        return str(cell).replace(".", ",") if decimal_comma and isinstance(cell, float) else cell

    line = io.StringIO()
    writer = csv.writer(line, delimiter=";" if decimal_comma else ",", lineterminator="\n")
    for row in itertools.chain([header], rows):
        writer.writerow(map(written, row))
        yield line.getvalue()
        line.seek(0)
        line.truncate()


def write_csv(path: Path, lines: Iterable[str], *, private: bool = False) -> None:
    """Excel needs a byte-order mark to see UTF-8. Plain ASCII is spared one, for other programs."""
    mark = ""
    with tempfile.SpooledTemporaryFile(16 * MIB, "w+", encoding="utf-8", newline="") as spool:
        for line in lines:
            spool.write(line)
            if not line.isascii():
                mark = "\ufeff"
        spool.seek(0)
        replace_file(path, itertools.chain([mark], spool), private=private)


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
