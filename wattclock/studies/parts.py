"""What the studies of all formats share."""

from collections.abc import Iterable
from pathlib import Path

from protocol.messages import Fields
from scenarios.errors import InputError, suggest
from scenarios.settings import S, validate

PAGE = "study.html"


def read_options(model: type[S], given: Fields, auction_format: str) -> S:
    for key in given.keys() - model.model_fields.keys():
        raise InputError(
            f"{key}: a {auction_format} study has no such option (`wattclock study --help` says "
            f"which format takes what); {suggest(key, model.model_fields)}"
        )
    return validate(model, given, "the options")


def check_folder(out: Path, files: Iterable[str]) -> None:
    """An earlier study is replaced, and nothing else."""
    if out.is_file():
        raise InputError(f"{out}: is a file; name a folder")
    if not (out / PAGE).exists():
        for taken in filter(Path.exists, map(out.joinpath, files)):
            raise InputError(
                f"{taken}: is no study's, and would be overwritten; choose another --out"
            )
