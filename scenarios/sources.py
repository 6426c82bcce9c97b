"""How a settings file names a table, and the shelf that loads each one once."""

import dataclasses
import os
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, GetJsonSchemaHandler, model_validator

from scenarios.errors import InputError, suggest
from scenarios.hydrothermal import generate, read_system
from scenarios.settings import Month, Settings
from scenarios.sheets import DecimalMark
from scenarios.tables import Table, read_table


class TableSource(Settings):
    """A path; `{ file, start, decimal }`; or `{ system, series }` for a generated table."""

    file: str | None = None
    start: Month | None = None
    decimal: DecimalMark | None = None
    system: str | None = None
    series: str | None = None
    scale: Annotated[float, Field(ge=-1e9, le=1e9)] = 1.0

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: object) -> object:
        return {"file": value} if isinstance(value, str) else value

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: Any, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {"anyOf": [{"type": "string"}, handler(schema)]}

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        from_file = self.file and self.system is None and self.series is None
        generated = self.system and self.series and not (self.file or self.start or self.decimal)
        if not (from_file or generated):
            raise ValueError(
                'name a table as "x.csv", as { file = "x.csv", start = "2025-01" }, '
                'or as { system = "system.toml", series = "spot" }'
            )
        return self


class Shelf:
    """The tables of one station. Its seats often share them."""

    def __init__(self) -> None:
        self._files: dict[tuple[str, str | None, str | None], Table] = {}
        self._systems: dict[str, dict[str, Table]] = {}

    def load(self, source: TableSource, folder: Path) -> Table:
        path = resolve(source.file or source.system or "", folder)
        if source.series is None:
            table = self._read(path, source)
        else:
            table = self._generate(path, source.series)
        if source.scale == 1:
            return table
        return dataclasses.replace(table, values=table.values * source.scale)

    @property
    def paths(self) -> list[Path]:
        return [Path(name) for name in (*self._systems, *(key[0] for key in self._files))]

    def _read(self, path: Path, source: TableSource) -> Table:
        key = (os.path.realpath(path), source.start, source.decimal)
        if key not in self._files:
            self._files[key] = read_table(path, source.start, source.decimal)
        return self._files[key]

    def _generate(self, path: Path, series: str) -> Table:
        key = os.path.realpath(path)
        if key not in self._systems:
            self._systems[key] = generate(read_system(path))
        tables = self._systems[key]
        if series not in tables:
            raise InputError(f"{path}: has no series {series!r}; {suggest(series, tables)}")
        return tables[series]


def resolve(name: str, folder: Path) -> Path:
    """A path as a settings file in `folder` spells it, also if that was written on Windows."""
    if any(letter < " " for letter in name):
        raise InputError(f"{name!r} has a backslash that TOML took for an escape; write / instead")
    return folder / name.replace("\\", "/")
