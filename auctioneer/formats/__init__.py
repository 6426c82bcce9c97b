"""The registry of formats, and the `auction.toml` that names one."""

from pathlib import Path

from auctioneer.formats.base import AnyRules, Format
from auctioneer.formats.case import Case
from auctioneer.formats.side_files import CaseWithFiles
from scenarios.errors import InputError
from scenarios.registry import Registry
from scenarios.settings import choose, read_toml, validate

FORMATS: Registry[Format] = Registry(
    {
        "clock": "auctioneer.formats.clock.format:CLOCK",
        "sealed": "auctioneer.formats.sealed.format:SEALED",
        "zonal": "auctioneer.formats.zonal.format:ZONAL",
        "day-ahead": "auctioneer.formats.day_ahead.format:DAY_AHEAD",
        "spot": "auctioneer.formats.spot.format:SPOT",
    }
)


def parse_case(data: object, source: Path | str) -> Case:
    """Only a `source` that is a path may name other files. A journal's case never does."""
    model = choose(FORMATS, data, "format", f"{source}: ").case_model
    if issubclass(model, CaseWithFiles) and isinstance(source, Path) and isinstance(data, dict):
        data = model.with_files_read(data, source)
    return validate(model, data, source)


def read_case(path: Path) -> Case:
    data = read_toml(path)
    if "strategy" in data:
        raise InputError(f"{path}: is a bidder file; name a case's folder instead")
    return parse_case(data, path)


def start_rules(case: Case, seed: int) -> AnyRules:
    return FORMATS[case.format].rules(case, seed)
