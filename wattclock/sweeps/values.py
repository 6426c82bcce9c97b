"""The values that a setting is given: as the command line spells them, and as changes."""

import json
import re
import tomllib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from scenarios.errors import InputError, shown
from wattclock.sweeps.dossier import Change, Dossier
from wattclock.sweeps.keys import Setting

MOST_RUNS = 100_000

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?"
_TOKEN = re.compile(r"""(?<!\w)(?:"[^"]*"|'[^']*')|.""", re.DOTALL)


def by_key(option: str, texts: Iterable[str], example: str) -> dict[str, str]:
    """Of an option that is given as KEY=..., once for each key."""
    found: dict[str, str] = {}
    for text in texts:
        key, _, rest = (part.strip() for part in text.partition("="))
        if not (key and rest):
            raise InputError(f"{option}: {shown(text)} must look like {example}")
        if key in found:
            raise InputError(f"{option}: {key} is given twice; give each key once")
        found[key] = rest
    return found


def read_values(text: str) -> list[Any]:
    """Such as `1,2.5`, `1..10`, `commit,ration` or `none,{kind="exact"}`."""
    values: list[Any] = []
    for part in _between_commas(text):
        if not part:
            raise InputError(f"{shown(text)} has an empty value; write values as A,B,C")
        if ends := re.fullmatch(r"(-?\d{1,18})\.\.(-?\d{1,18})", part):
            if not 0 <= int(ends[2]) - int(ends[1]) < MOST_RUNS:
                raise InputError(f"{part}: a range must rise, by less than {MOST_RUNS:,}")
            values += range(int(ends[1]), int(ends[2]) + 1)
        else:
            values.append(read_value(part))
    return values


def read_value(text: str) -> Any:
    """As TOML reads it, or else as text."""
    if text == "none":
        return None
    try:
        value = tomllib.loads(f"value = {text}")["value"]
        json.dumps(value, allow_nan=False)  # a date, or nan, is somebody's text
    except (ValueError, TypeError, RecursionError):
        if text.startswith(("{", "[")):
            problem = 'is not TOML; write a table like {kind="fixed",amount=1}, in single quotes'
            raise InputError(f"{shown(text)} {problem}") from None
        return float(text) if re.fullmatch(_NUMBER, text) else text
    return value


def plain(value: object) -> Any:
    """Also from numpy's values, tuples and paths."""
    return json.loads(json.dumps(value, default=lambda v: getattr(v, "tolist", v.__str__)()))


def spelt(value: object) -> str | float:
    """For a table's cell."""
    if isinstance(value, str | int | float) and not isinstance(value, bool):
        return value
    return "none" if value is None else json.dumps(value, ensure_ascii=False)


def factor_in(value: object) -> float | None:
    """`x0.9` is nine tenths of what the file has."""
    return (
        float(value[1:]) if isinstance(value, str) and re.fullmatch(f"x{_NUMBER}", value) else None
    )


def change(setting: Setting, value: object, dossier: Dossier) -> Change:
    if (factor := factor_in(value)) is None:
        return Change(setting.place, value)
    had = number_at(setting, dossier)
    return Change(setting.place, rounding(setting, had, dossier)(had * factor))


def number_at(setting: Setting, dossier: Dossier) -> float:
    had: float = dossier.at(setting.place)
    if type(had) not in (int, float):
        raise InputError(f"{setting.key}: a factor needs a number in the case's file to multiply")
    return had


def rounding(setting: Setting, valid: float, dossier: Dossier) -> Callable[[float], float]:
    """Lots are whole and prices in cents. The setting's model tells, when nudged from `valid`."""

    def takes(nudge: float) -> bool:
        nudged = (round(valid + step, 6) for step in (nudge, -nudge))
        return any(dossier.allows([Change(setting.place, value)]) for value in nudged)

    if takes(0.0001) or not dossier.allows([Change(setting.place, valid)]):
        return lambda number: float(f"{number:.6g}") if abs(number) < 1e4 else round(number, 2)
    return partial(round, ndigits=2 if takes(0.01) else None)


def _between_commas(text: str) -> Iterator[str]:
    part, depth = "", 0
    for token in _TOKEN.findall(text):
        depth += (token in ("[", "{")) - (token in ("]", "}"))
        if token == "," and not depth:
            yield part.strip()
            part = ""
        else:
            part += token
    yield part.strip()
