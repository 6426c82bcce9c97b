"""The files that a settings file names."""

from pathlib import Path

from scenarios.errors import InputError


def resolve(name: str, folder: Path) -> Path:
    """A path as a settings file in `folder` spells it, also if that was written on Windows."""
    if any(letter < " " for letter in name):
        raise InputError(f"{name!r} has a backslash that TOML took for an escape; write / instead")
    return folder / name.replace("\\", "/")
