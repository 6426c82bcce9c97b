"""The files that a settings file names."""

from pathlib import Path
from typing import Any

from pydantic import GetJsonSchemaHandler, model_validator

from scenarios.errors import InputError
from scenarios.settings import Settings


class NamedFile(Settings):
    """A table with a `file` and options, for which the bare path may stand."""

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: object) -> object:
        return {"file": value} if isinstance(value, str) else value

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: Any, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {"anyOf": [{"type": "string"}, handler(schema)]}


def resolve(name: str, folder: Path) -> Path:
    """A path as a settings file in `folder` spells it, also if that was written on Windows."""
    if any(letter < " " for letter in name):
        raise InputError(f"{name!r} has a backslash that TOML took for an escape; write / instead")
    return folder / name.replace("\\", "/")
