"""Writes a case again with some settings changed, and with its comments and layout kept."""

import shutil
from collections.abc import Sequence
from pathlib import Path

import tomlkit

from scenarios.examples import AUCTION_FILE
from scenarios.files import make_folder, replace_file
from scenarios.settings import SETTINGS_BYTES
from scenarios.text import read_text
from wattclock.sweeps.dossier import AUCTION, Change, Dossier, put
from wattclock.sweeps.parcel import files_within


def write_case(dossier: Dossier, changes: Sequence[Change], folder: Path) -> None:
    """Files from outside the case's folder are named where they are, but a system is copied."""
    home = dossier.paths[AUCTION].parent.resolve()
    copies = {
        path: folder / path.relative_to(home)
        for path in files_within(home)
        if not path.is_relative_to(folder.parent.resolve()) or folder.parent.resolve() == home
    }
    targets = {f: folder / "bidders" / path.name for f, path in dossier.paths.items()}
    targets[AUCTION] = folder / AUCTION_FILE
    for number, file in enumerate(dossier.systems, 1):
        path = dossier.paths[file]
        targets[file] = copies.setdefault(path, folder / f"system-{number}.toml")
    for place, _, path in dossier.named():
        copy = copies.get(path.resolve())
        spelt = f"../{copy.relative_to(folder).as_posix()}" if copy else path.resolve().as_posix()
        changes = [*changes, Change(place, spelt.removeprefix("../bidders/"))]
    for source, copy in copies.items():
        make_folder(copy.parent)
        shutil.copyfile(source, copy)
    for file, target in targets.items():
        document = tomlkit.parse(read_text(dossier.paths[file], SETTINGS_BYTES))
        for place, value in changes:
            if place.file == file and value != dossier.at(place):
                put(document, place.steps, value)
        make_folder(target.parent)
        replace_file(target, [document.as_string()])
