"""From a key such as `products.2005.demand` or `bidders.*.markup` to the settings that it means."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from scenarios.errors import InputError, shown, suggest
from wattclock.sweeps.dossier import AUCTION, Dossier, Place, bidder_of

_STEP = re.compile(r"""(?:^|\.)(?:"([^"]*)"|([^."\[\]]+))|\[(\d{1,9})\]""")
_BESIDE_STRATEGY = ("strategy", "safeguards")

Step = str | int


class Setting(NamedTuple):
    key: str  # with a name in place of each *
    place: Place


def settings_at(key: str, dossier: Dossier) -> list[Setting]:
    """A * stands for every entry that has the rest of the path."""
    try:
        found = list(_in_files(_steps_of(key), dossier))
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
    if not found:
        raise InputError(f"{key}: nothing in the case has such a setting")
    return found


def _steps_of(key: str) -> list[Step]:
    steps: list[Step] = []
    end = 0
    while match := _STEP.match(key, end):
        quoted, bare, number = match.groups()
        steps.append(int(number) - 1 if number else bare or quoted)
        end = match.end()
    if end < len(key) or not steps:
        raise InputError(
            'is not a key; write one like rules.decrement.max or products."A.1".demand'
        )
    return steps


def _in_files(steps: list[Step], dossier: Dossier) -> Iterator[Setting]:
    if steps[0] == "system":
        if not dossier.systems:
            raise InputError("no bidder draws its scenarios from a system file")
        for file in dossier.systems:
            yield from _walk(dossier.data[file], steps[1:], Setting("system", Place(file, ())))
    elif steps[0] == "bidders":
        if len(steps) < 3:
            raise InputError("needs a seat and a setting, as in bidders.*.markup")
        seat, rest = str(steps[1]), steps[2:]
        if seat != "*" and seat not in dossier.seats:
            raise InputError(f"no bidder file is for {seat!r}; {suggest(seat, dossier.seats)}")
        under = () if rest[0] in _BESIDE_STRATEGY else ("strategy",)
        for name in dossier.seats if seat == "*" else [seat]:
            start = Setting(_extended("bidders", name), Place(bidder_of(name), under))
            has_table = seat != "*" or rest[0] == "safeguards"
            yield from _walk(dossier.at(start.place), rest, start, if_there=not has_table)
    else:
        yield from _walk(dossier.data[AUCTION], steps, Setting("", Place(AUCTION, ())))


def _walk(data: Any, steps: list[Step], at: Setting, if_there: bool = False) -> Iterator[Setting]:
    if not steps:
        if not at.place.steps:
            raise InputError("is a whole file; name a setting in it")
        yield at
        return
    if data is None and if_there:
        return
    step, *rest = steps
    for label, index in _entries(data, step, at.key, if_there):
        inner = data[index] if isinstance(index, int) else (data or {}).get(index)
        place = Place(at.place.file, (*at.place.steps, index))
        yield from _walk(
            inner, rest, Setting(_extended(at.key, label), place), if_there or step == "*"
        )


def _entries(data: Any, step: Step, key: str, if_there: bool) -> list[tuple[Step, Step]]:
    """Each one's label, and its key or index."""
    if isinstance(data, list):
        names = [
            part.get("name", n) if isinstance(part, dict) else n for n, part in enumerate(data)
        ]
        found = [(name, n) for n, name in enumerate(names) if step in ("*", name, n)]
        if not found and not if_there:
            words = [name for name in names if isinstance(name, str)]
            hint = f"{suggest(str(step), words)} Or " if words else ""
            raise InputError(f"{key} has no such entry; {hint}count from {key}[1] to [{len(data)}]")
        return [*found]
    if isinstance(step, int):
        raise InputError(f"{key} is not a list in the case's files")
    if not isinstance(data, dict | None):
        raise InputError(f"{key} is {shown(data)}, which has no parts")
    return [(name, name) for name in (data or {} if step == "*" else [step])]


def _extended(key: str, step: Step) -> str:
    if isinstance(step, int):
        return f"{key}[{step + 1}]"
    return f"{key}.{f'{chr(34)}{step}{chr(34)}' if re.search(r'[.[]', step) else step}".lstrip(".")
