"""How a settings file names a table, and the shelf that loads each one once."""

import os
from pathlib import Path
from typing import Any, Self

from pydantic import model_validator

from scenarios.errors import InputError, suggest
from scenarios.hydrothermal import generate, parse_system, read_system
from scenarios.paths import NamedFile, resolve
from scenarios.tables import Table
from scenarios.tables.options import TableOptions
from scenarios.tables.reader import adjusted, read_table, selected

_ADJUSTMENTS = {"scale", "floor", "cap"}
_FOR_GENERATED = {"system", "series", "first", "last", "scenarios", *_ADJUSTMENTS}


class TableSource(TableOptions, NamedFile):
    """A path; `{ file }` and options; or `{ system, series }` for a generated table."""

    file: str | None = None
    system: str | None = None
    series: str | None = None

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        from_file = self.file and self.system is None and self.series is None
        generated = self.system and self.series and self.model_fields_set <= _FOR_GENERATED
        if not (from_file or generated):
            raise ValueError(
                'name a table as "x.csv", as { file = "x.csv", start = "2025-01" }, '
                'or as { system = "system.toml", series = "spot" }'
            )
        return self


class Shelf:
    """The tables of one station. Its seats often share them."""

    def __init__(self) -> None:
        self._files: dict[tuple[str, str | None, str], Table] = {}
        self._systems: dict[str, tuple[object, dict[str, Table]]] = {}
        self.system_settings: dict[str, Any] = {}  # by real path, in place of what the file says

    def load(self, source: TableSource, folder: Path) -> Table:
        path = resolve(source.file or source.system or "", folder)
        if source.series is None:
            return adjusted(self._read(path, source, folder), source)
        return adjusted(selected(self._generate(path, source.series), source), source)

    @property
    def paths(self) -> list[Path]:
        files = (name for key in self._files for name in key[:2] if name)
        return [Path(name) for name in (*self._systems, *files)]

    def _read(self, path: Path, source: TableSource, folder: Path) -> Table:
        durations = resolve(source.durations, folder) if source.durations else None
        how = source.model_dump_json(exclude={"file", "durations", *_ADJUSTMENTS})
        key = (os.path.realpath(path), os.path.realpath(durations) if durations else None, how)
        if key not in self._files:
            self._files[key] = read_table(path, source, durations)
        return self._files[key]

    def _generate(self, path: Path, series: str) -> Table:
        key = os.path.realpath(path)
        data = self.system_settings.get(key)
        if key not in self._systems or self._systems[key][0] != data:
            system = read_system(path) if data is None else parse_system(data, path)
            self._systems[key] = (data, generate(system))
        _, tables = self._systems[key]
        if series not in tables:
            raise InputError(f"{path}: has no series {series!r}; {suggest(series, tables)}")
        return tables[series]
