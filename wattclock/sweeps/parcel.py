"""A case's files in one piece, for workers that cannot see its folder."""

import io
import os
import shutil
import tempfile
import threading
import weakref
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from scenarios.errors import InputError
from scenarios.text import MIB
from wattclock.sweeps.dossier import AUCTION, Change, Dossier, Trial
from wattclock.sweeps.run import Run
from wattclock.sweeps.worker import Crew

MOST_BYTES = 1024 * MIB
_NOT_A_CASES = ("auction.db", "sweep.db", "pyvenv.cfg")  # mark results, with tokens, or a venv


class Parcel:
    """It unpacks where it is first asked to play, and tidies up when it is dropped."""

    def __init__(self, archive: bytes, case: str, moved: dict[str, str], seconds: float) -> None:
        self.contents = (archive, case, moved, seconds)
        self._crew: Crew | None = None
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[object, ...]:
        return Parcel, self.contents

    def play(self, trial: Trial) -> Run:
        with self._lock:
            self._crew = self._crew or self._unpack()
        return self._crew.play(trial)

    def _unpack(self) -> Crew:
        archive, case, moved, seconds = self.contents
        folder = Path(tempfile.mkdtemp(prefix="wattclock-"))
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        crew = Crew(folder / case, {text: str(folder / to) for text, to in moved.items()}, seconds)
        weakref.finalize(self, crew.dismiss)
        return crew


def pack(dossier: Dossier, changes: Sequence[Change], run_seconds: float) -> Parcel:
    """The files that the settings name, and all that a script may open or import beside itself."""
    named = list(dossier.named(changes))
    scripts = {path.parent for _, _, path in named if path.suffix == ".py"}
    folders = scripts and scripts | {dossier.paths[AUCTION].parent}
    bidders = [path for file, path in dossier.paths.items() if file not in dossier.systems]
    files = [
        *bidders,
        *(path for *_, path in named),
        *(f for d in folders for f in files_within(d)),
    ]
    by_name = {_name(path): path for path in files}
    if (size := sum(path.stat().st_size for path in by_name.values())) > MOST_BYTES:
        raise InputError(
            f"the case's files have {size // MIB:,} MiB, and a cluster is sent at most "
            f"{MOST_BYTES // MIB:,}; move what no bidder reads out of its folders"
        )
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name, path in by_name.items():
            packed.writestr(name, path.read_bytes())
    moved = {text: _name(path) for _, text, path in named if Path(text).is_absolute()}
    return Parcel(archive.getvalue(), _name(dossier.paths[AUCTION]), moved, run_seconds)


def _name(path: Path) -> str:
    """The whole path, so that `../` leads where it did."""
    return "/".join(Path(os.path.normpath(path.absolute())).parts[1:])


def files_within(folder: Path) -> Iterator[Path]:
    """But for hidden ones, results and tokens."""
    for entry in folder.iterdir():
        if entry.name.startswith((".", "__pycache__")) or entry.name in (
            "seats.csv",
            "operator.json",
        ):
            continue
        if entry.is_file():
            yield entry
        elif not entry.is_symlink() and not any((entry / mark).exists() for mark in _NOT_A_CASES):
            yield from files_within(entry) if entry.is_dir() else ()
