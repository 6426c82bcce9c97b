"""A case's settings files as plain data, which a trial changes without touching the files."""

import copy
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from auctioneer.formats import parse_case, read_case
from scenarios.errors import InputError, listed
from scenarios.settings import read_toml
from wattclock.cases import bidder_files, programs_among

Data = dict[str, Any]
AUCTION = "auction"


class Place(NamedTuple):
    """Where one setting is: a file of the dossier, and the keys and indices within it."""

    file: str
    steps: tuple[str | int, ...]


class Change(NamedTuple):
    place: Place
    value: Any  # None takes the setting out


@dataclass(frozen=True)
class Trial:
    changes: Sequence[Change] = ()
    seed: int = 1
    in_detail: bool = False  # with the awards, and what they are worth to each seat


def bidder_of(seat: str) -> str:
    return f"bidder {seat}"


class Dossier:
    def __init__(self, auction_file: Path, moved: Mapping[str, str] | None = None) -> None:
        """`moved` gives the new place of each file that the settings name by an absolute path."""
        self._moved = moved or {}
        self.case = read_case(auction_file)
        bidders = programs_among(bidder_files(auction_file, self.case))
        if absent := [s.name for s in self.case.seats if s.name not in bidders and not s.walk_in]:
            raise InputError(
                f"{auction_file}: nobody waits for a person here, so every seat needs a bidder "
                f"file with a strategy that bids by itself; add one for {listed(absent)}"
            )
        self.seats = list(bidders)
        self.paths = {AUCTION: auction_file} | {bidder_of(s): path for s, path in bidders.items()}
        self.data = {file: self._relocated(read_toml(path)) for file, path in self.paths.items()}
        named = self.named()
        systems = (os.path.realpath(path) for at, _, path in named if at.steps[-1] == "system")
        self.systems = []
        for number, path in enumerate(map(Path, dict.fromkeys(systems)), 1):
            self.systems.append(file := f"system {number}")
            self.paths[file], self.data[file] = path, read_toml(path)

    def named(self, changes: Sequence[Change] = ()) -> Iterator[tuple[Place, str, Path]]:
        """Every file that a bidder's setting names, whatever its strategy, and how it is spelt."""
        bidders = set(map(bidder_of, self.seats))
        for place, value in [*((Place(f, ()), data) for f, data in self.data.items()), *changes]:
            for inner, text in _texts(place, value) if place.file in bidders else ():
                path = self.paths[place.file].parent / text.replace("\\", "/")
                if os.path.isfile(path):  # noqa: PTH113 (it takes any text, however long)
                    yield inner, text, path

    def reseeded(self, changes: Sequence[Change], seed: int, in_detail: bool = False) -> Trial:
        """With other generated scenarios too. Seed 1 has those of the case as written."""
        data, places = self.changed(changes), [Place(file, ("seed",)) for file in self.systems]
        seeds = [Change(place, data[place.file].get("seed", 0) + seed - 1) for place in places]
        return Trial([*changes, *(seeds if seed > 1 else ())], seed, in_detail)

    def at(self, place: Place) -> Any:
        """None if the file leaves the setting to its default."""
        value: Any = self.data[place.file]
        try:
            for step in place.steps:
                value = value[step]
        except (LookupError, TypeError):
            return None
        return value

    def changed(self, changes: Sequence[Change]) -> dict[str, Data]:
        """Every file's data. Those that do not change are shared."""
        files = dict.fromkeys(change.place.file for change in changes)
        data = self.data | {file: copy.deepcopy(self.data[file]) for file in files}
        for place, value in changes:
            put(data[place.file], place.steps, self._relocated(value))
        return data

    def validate(self, changes: Sequence[Change]) -> None:
        """Without reading any table. Raises `InputError`."""
        from bidder.strategies import validate_bidder
        from scenarios.hydrothermal import parse_system

        data = self.changed(changes)
        for file in dict.fromkeys(change.place.file for change in changes):
            read = parse_system if file in self.systems else validate_bidder
            (parse_case if file == AUCTION else read)(data[file], self.paths[file])

    def allows(self, changes: Sequence[Change]) -> bool:
        try:
            self.validate(changes)
        except InputError:
            return False
        return True

    def _relocated(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {key: self._relocated(part) for key, part in value.items()}
        if isinstance(value, list):
            return [self._relocated(part) for part in value]
        return self._moved.get(value, value) if isinstance(value, str) else value


def put(data: Any, steps: Sequence[str | int], value: object) -> None:
    *parents, last = steps
    try:
        for step in parents:
            data = data[step] if isinstance(step, int) else data.setdefault(step, {})
        if value is not None:
            data[last] = value
        elif isinstance(last, int) or last in data:
            del data[last]
    except (LookupError, TypeError, AttributeError):
        raise InputError(f"another change has left no place for {last!r}") from None


def _texts(place: Place, value: object) -> Iterator[tuple[Place, str]]:
    if isinstance(value, str):
        yield place, value
    elif isinstance(value, dict | list):
        for step, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _texts(Place(place.file, (*place.steps, step)), part)
