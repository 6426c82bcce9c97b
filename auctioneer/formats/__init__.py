"""The registry of formats, and the `auction.toml` that names one."""

from pathlib import Path

from auctioneer.formats.base import AnyFormat
from auctioneer.formats.case import Case
from auctioneer.formats.clock.rules import Clock
from scenarios.errors import InputError
from scenarios.settings import choose, read_toml, validate

FORMATS: dict[str, type[AnyFormat]] = {"clock": Clock}


def parse_case(data: object, source: Path | str) -> Case:
    return validate(choose(FORMATS, data, "format", f"{source}: ").case_model, data, source)


def read_case(path: Path) -> Case:
    data = read_toml(path)
    if "strategy" in data:
        raise InputError(f"{path}: is a bidder file; name a case's folder instead")
    return parse_case(data, path)


def start_rules(case: Case, seed: int) -> AnyFormat:
    return FORMATS[case.format](case, seed)
