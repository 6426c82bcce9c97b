"""Writes a file so that a crash leaves either the old one or the whole new one."""

import contextlib
import os
from collections.abc import Iterable
from pathlib import Path

from scenarios.errors import InputError, RunError

AnyPath = str | os.PathLike[str]


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError(f"{folder}: is a file; name a folder") from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {error.strerror}") from None


def replace_file(path: Path, lines: Iterable[str], *, private: bool = False) -> None:
    draft = path.with_name(f".{path.name}.part")
    mode = 0o600 if private else 0o666

    def create(name: str, flags: int) -> int:
        return os.open(name, flags, mode)

    try:
        draft.unlink(missing_ok=True)  # left by a crash
        with open(draft, "x", encoding="utf-8", newline="", opener=create) as file:
            file.writelines(lines)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
        sync_folder(path.parent)
    except OSError as error:
        # On Windows, a spreadsheet keeps the file that it shows from being replaced.
        held = isinstance(error, PermissionError) and path.exists()
        hint = "; if another program has it open, close it there" if held else ""
        raise RunError(f"{path}: cannot be written: {error.strerror}{hint}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink(missing_ok=True)


def sync_folder(folder: Path) -> None:
    """Make the folder's new names survive a power cut, on systems that can open a folder."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
