"""The registry of strategies, and the bidder file that names one."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from pydantic import Field

from bidder.safeguards import Safeguards
from bidder.strategies.base import Origin, Strategy
from scenarios.errors import InputError
from scenarios.registry import Registry
from scenarios.settings import Name, Settings, Version, choose, read_toml, validate

STRATEGIES: Registry[type[Strategy]] = Registry(
    {
        "wsc": "bidder.strategies.wsc.strategy:Wsc",
        "supply-curve": "bidder.strategies.simple_robots:SupplyCurve",
        "straightforward": "bidder.strategies.simple_robots:Straightforward",
        "random": "bidder.strategies.simple_robots:RandomRobot",
        "bayes": "bidder.strategies.bayes.strategy:Bayes",
        "mark-up": "bidder.strategies.mark_up:MarkUp",
        "convex": "bidder.strategies.convex.strategy:Convex",
        "robust": "bidder.strategies.robust.strategy:Robust",
        "offers": "bidder.strategies.offers:Offers",
        "firm": "bidder.strategies.firm.strategy:Firm",
        "script": "bidder.strategies.script:Script",
        "human": "bidder.strategies.human:Human",
    }
)


class BidderFile(Settings):
    version: Version
    name: Name
    strategy: dict[str, Any]
    safeguards: Safeguards = Field(default_factory=Safeguards)

    @property
    def is_a_persons(self) -> bool:
        return self.strategy.get("kind") == "human"


def read_bidder_file(path: Path) -> BidderFile:
    return _parse(read_toml(path), path)


def load_strategy(path: Path, cache: dict[type, Any]) -> Strategy:
    """Reads a bidder file and all that it names. Seats with one `cache` share their tables."""
    return build_strategy(read_toml(path), path, cache)


def build_strategy(data: dict[str, Any], path: Path, cache: dict[type, Any]) -> Strategy:
    """As if the file at `path` held `data`."""
    file = _parse(data, path)
    return _kind(file, path)(file.strategy, Origin(path, file.name, cache, file.safeguards))


def validate_bidder(data: dict[str, Any], path: Path) -> None:
    """The settings alone, without the files that they name."""
    file = _parse(data, path)
    validate(_kind(file, path).settings_model, file.strategy, path, under="strategy")


def load_strategies(paths: Iterable[Path]) -> Iterator[Strategy]:
    """The seats of one station, which share their tables."""
    cache: dict[type, Any] = {}
    return (load_strategy(path, cache) for path in paths)


def _parse(data: dict[str, Any], path: Path) -> BidderFile:
    if "products" in data and "strategy" not in data:
        raise InputError(f"{path}: is an auctioneer's file, not a bidder's")
    return validate(BidderFile, data, path)


def _kind(file: BidderFile, path: Path) -> type[Strategy]:
    return choose(STRATEGIES, file.strategy, "kind", f"{path}: strategy.")
