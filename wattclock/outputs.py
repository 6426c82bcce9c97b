"""A file that the user asks for must not take the place of one that the job reads."""

from collections.abc import Iterable
from pathlib import Path

from scenarios.errors import InputError, listed
from scenarios.files import AnyPath, make_folder


def prepare_output(out: AnyPath, inputs: Iterable[Path], *suffixes: str) -> Path:
    path = Path(out)
    if path.is_dir() or (path.exists() and any(map(path.samefile, inputs))):
        raise InputError(f"{path}: is a folder, or one of the inputs; name a new file for --out")
    if path.suffix.lower() not in (*suffixes, ".txt" if ".csv" in suffixes else "", ""):
        raise InputError(
            f"{path}: cannot be written as such a file; end its name in {' or '.join(suffixes)}"
        )
    make_folder(path.parent)
    return path


def check_study_folder(out: Path, names: Iterable[str]) -> None:
    """An earlier study is replaced, and nothing else."""
    if out.is_file():
        raise InputError(f"{out}: is a file; name a folder")
    if not (out / "study.html").exists() and (taken := [n for n in names if (out / n).exists()]):
        raise InputError(f"{out}: holds {listed(taken)} of no study's; choose another --out")
