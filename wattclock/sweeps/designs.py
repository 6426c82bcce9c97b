"""The combinations of varied settings. Each is a design, which is played on every seed."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from scenarios.errors import InputError, shown
from wattclock.sweeps.dossier import AUCTION, Change, Dossier
from wattclock.sweeps.keys import settings_at
from wattclock.sweeps.values import MOST_RUNS, change, plain, read_values, spelt

Varied = Mapping[str, Iterable[Any] | str]  # a key's values, or their text as on the command line

MOST_DESIGNS_CHECKED = 200


@dataclass(frozen=True)
class Design:
    values: tuple[str | float, ...]  # one for each key
    changes: list[Change]


class Designs:
    def __init__(self, dossier: Dossier, vary: Varied, runs_each: int) -> None:
        self.keys = list(vary)
        self._dossier = dossier
        values = {key: _values(key, given) for key, given in vary.items()}
        self.count = math.prod(map(len, values.values()))
        require_runs(self.count * runs_each)
        settings = {key: settings_at(key, dossier) for key in vary}
        self._options = [
            [
                Design((spelt(v),), [change(s, v, dossier) for s in settings[key]])
                for v in values[key]
            ]
            for key in vary
        ]
        self._require_one_valid()

    def __iter__(self) -> Iterator[Design]:
        return (self._design(picks) for picks in itertools.product(*self._options))

    def cheapest_first(self) -> Iterator[Design]:
        """With tables and bidders changing least often, so that workers can keep them."""

        def ease(number: int) -> int:
            file = self._options[number][0].changes[0].place.file
            return 0 if file in self._dossier.systems else 2 if file == AUCTION else 1

        order = sorted(range(len(self.keys)), key=ease)
        for picks in itertools.product(*(self._options[number] for number in order)):
            yield self._design([picks[order.index(number)] for number in range(len(order))])

    @property
    def every_change(self) -> list[Change]:
        return [c for options in self._options for option in options for c in option.changes]

    def label(self, design: Design) -> str:
        return ", ".join(f"{k} = {v}" for k, v in zip(self.keys, design.values, strict=True))

    def _design(self, picks: Iterable[Design]) -> Design:
        picks = list(picks)
        return Design(tuple(p.values[0] for p in picks), [c for p in picks for c in p.changes])

    def _require_one_valid(self) -> None:
        """One design may well break a rule. If all do, a key or its values are mistyped."""
        faults = []
        for design in itertools.islice(self, 0, None, self.count // MOST_DESIGNS_CHECKED + 1):
            try:
                return self._dossier.validate(design.changes)
            except InputError as error:
                faults.append(f"with {self.label(design)}: {error}")
        raise InputError(faults[0])


def require_runs(runs: int) -> None:
    if runs > MOST_RUNS:
        raise InputError(f"that makes {runs:,} auctions; the limit is {MOST_RUNS:,}")


def require_count(name: str, count: object, least: int = 1) -> None:
    if type(count) is not int or count < least:
        raise InputError(f"{name}: must be a whole number, {least} or more, not {shown(count)}")


def _values(key: str, given: Iterable[Any] | str) -> list[Any]:
    if isinstance(given, str):
        values = read_values(given)
    elif isinstance(given, Iterable) and not isinstance(given, Mapping):
        values = plain(list(itertools.islice(given, MOST_RUNS + 1)))
    else:
        values = []
    if not values:
        raise InputError(f"{key}: needs a list of values")
    return list({spelt(value): value for value in values}.values())
