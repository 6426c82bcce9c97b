"""The registry of strategies, and the bidder file that names one."""

import pkgutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from pydantic import Field

from bidder.safeguards import Safeguards
from bidder.strategies.base import Origin, Strategy
from scenarios.errors import InputError
from scenarios.settings import Name, Settings, Version, choose, read_toml, validate

# By name, so that a station imports only what its seats use.
STRATEGIES = {
    "wsc": "bidder.strategies.wsc.strategy:Wsc",
    "supply-curve": "bidder.strategies.wizards:SupplyCurve",
    "straightforward": "bidder.strategies.wizards:Straightforward",
    "random": "bidder.strategies.wizards:RandomWizard",
    "bayes": "bidder.strategies.bayes.strategy:Bayes",
    "mark-up": "bidder.strategies.mark_up:MarkUp",
    "script": "bidder.strategies.script:Script",
    "human": "bidder.strategies.human:Human",
}


class BidderFile(Settings):
    version: Version
    name: Name
    strategy: dict[str, Any]
    safeguards: Safeguards = Field(default_factory=Safeguards)

    @property
    def is_a_persons(self) -> bool:
        return self.strategy.get("kind") == "human"


def read_bidder_file(path: Path) -> BidderFile:
    data = read_toml(path)
    if "products" in data and "strategy" not in data:
        raise InputError(f"{path}: is an auctioneer's file, not a bidder's")
    return validate(BidderFile, data, path)


def load_strategy(path: Path, cache: dict[type, Any]) -> Strategy:
    """Reads a bidder file and all that it names. Seats with one `cache` share their tables."""
    file = read_bidder_file(path)
    kind = pkgutil.resolve_name(choose(STRATEGIES, file.strategy, "kind", f"{path}: strategy."))
    strategy: Strategy = kind(file.strategy, Origin(path, file.name, cache, file.safeguards))
    return strategy


def load_strategies(paths: Iterable[Path]) -> Iterator[Strategy]:
    """The seats of one station, which share their tables."""
    cache: dict[type, Any] = {}
    return (load_strategy(path, cache) for path in paths)
