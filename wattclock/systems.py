"""Writes the tables of a power system."""

import re
from pathlib import Path
from urllib.parse import quote

from scenarios.errors import InputError
from scenarios.examples import AUCTION_FILE
from scenarios.files import AnyPath, make_folder
from scenarios.hydrothermal import generate, read_system
from scenarios.hydrothermal.system import PowerSystem
from scenarios.settings import as_seed, validate
from scenarios.tables import write_table
from wattclock.cases import locate

SYSTEM_FILE = "system.toml"


def scenarios(
    case: AnyPath, out: AnyPath, *, seed: int | None = None, decimal_comma: bool = False
) -> dict[Path, str]:
    """Writes `spot.csv` and a table for each company. Returns a line about each file.

    `case` is a case with a `system.toml`, or such a file itself. `seed` replaces the file's.
    """
    path = locate(case)
    if path.name == AUCTION_FILE and not (path := path.with_name(SYSTEM_FILE)).exists():
        raise InputError(
            f"{case}: has no {SYSTEM_FILE} to draw scenarios from; brazil-2004 has one"
        )
    system = read_system(path)
    if seed is not None:
        system = validate(
            PowerSystem, {**system.model_dump(), "seed": as_seed(seed)}, "the options"
        )
    tables = {Path(out, _file_name(name)): table for name, table in generate(system).items()}
    if len({path.name.casefold() for path in tables}) < len(tables):
        raise InputError(f"{path}: companies: two names differ only in case, which files may not")
    for file in filter(Path.exists, tables):
        with file.open("rb") as existing:
            if not re.match(rb"month[,;]s1[,;\n]", existing.readline(10)):
                raise InputError(
                    f"{file}: is not a table that this command wrote; choose another --out"
                )
    make_folder(Path(out))
    for file, table in tables.items():
        write_table(table, file, decimal_comma)
    return {file: table.describe() for file, table in tables.items()}


def _file_name(name: str) -> str:
    safe = "".join(c if c.isalnum() or c in " -_" else quote(c, safe="") for c in name)
    return f"{safe}.csv"
