"""Reads TOML into models, and turns every fault into a message that a person can act on."""

import datetime
import operator
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, SupportsIndex, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    ValidationError,
)

from scenarios.errors import InputError, shown, suggest
from scenarios.months import MOST_MONTHS, parse_month
from scenarios.text import MIB, read_text

FILE_VERSION = 1
SETTINGS_BYTES = 8 * MIB
MOST_FAULTS_SHOWN = 5
NAME_LETTERS = 100
MOST_LOTS = 1_000_000_000
HIGHEST_PRICE = 1_000_000_000


class Settings(BaseModel):
    model_config = ConfigDict(
        strict=True, frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True
    )


def _check_name(name: str) -> str:
    if name != name.strip():
        raise ValueError(f"{name!r} must not begin or end with a space")
    if any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in name):
        raise ValueError(f"{name!r} must not hold line breaks or other control characters")
    return name


def _check_month(text: str) -> str:
    parse_month(text)
    return text


def _check_version(version: int) -> int:
    if version > FILE_VERSION:
        raise ValueError(f"{version} is from a newer wattclock; this one reads {FILE_VERSION}")
    return version


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _number_or_table(value: object) -> str:
    """The tag of a setting that is one number, or a number for each product."""
    return "by product" if isinstance(value, dict) else "number"


Name = Annotated[str, Field(min_length=1, max_length=NAME_LETTERS), AfterValidator(_check_name)]
Month = Annotated[str, AfterValidator(_check_month)]
MonthCount = Annotated[int, Field(ge=1, le=MOST_MONTHS)]
Version = Annotated[int, Field(ge=1), AfterValidator(_check_version)]
Lots = Annotated[int, Field(ge=0, le=MOST_LOTS), BeforeValidator(_whole)]
Money = Annotated[float, Field(ge=-HIGHEST_PRICE, le=HIGHEST_PRICE)]
MoneyByProduct = Annotated[
    Annotated[Money, Tag("number")] | Annotated[dict[str, Money], Tag("by product")],
    Discriminator(_number_or_table),
]
LotsByProduct = Annotated[
    Annotated[Lots, Tag("number")] | Annotated[dict[str, Lots], Tag("by product")],
    Discriminator(_number_or_table),
]

S = TypeVar("S", bound=Settings)
T = TypeVar("T")


def as_seed(seed: SupportsIndex | None) -> int | None:
    """A plain int, also from numpy's."""
    if seed is not None and not isinstance(seed, SupportsIndex):
        raise InputError(f"seed: must be a whole number, not {shown(seed)}")
    return None if seed is None else operator.index(seed)


def require_unique(key: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{key}: {name!r} appears {count} times; each needs a name of its own")


_OTHER_FILES = {
    ".py": 'Python; name it in a bidder file with kind = "script", or run it with python',
    **dict.fromkeys(
        (".csv", ".xlsx", ".xls", ".ods"),
        "a table; read it with `wattclock table`, or name it in a bidder file",
    ),
}


def read_toml(path: Path) -> dict[str, Any]:
    if kind := _OTHER_FILES.get(path.suffix.lower()):
        raise InputError(f"{path}: is not a settings file, but {kind}")
    text = read_text(path, SETTINGS_BYTES)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path}: is nested too deeply to be a settings file") from None
    except ValueError as error:
        raise InputError(f"{path}: is not valid TOML: {error}{_toml_hint(text, error)}") from None


def _toml_hint(text: str, error: ValueError) -> str:
    line_number = str(error).rpartition("at line ")[2].partition(",")[0]
    line = text.split("\n")[int(line_number) - 1] if line_number.isdigit() else ""
    if any(quote in line for quote in "\u201c\u201d\u2018\u2019"):
        return '; use straight quotes (")'
    if "\\" in line:
        return "; write paths with /, or between single quotes"
    return f"; the line is {shown(line)}" if line else ""


def choose(registry: Mapping[str, T], table: object, key: str, where: str) -> T:
    """The entry of `registry` that `table[key]` names. `where` leads up to the key in errors."""
    choice = table.get(key) if isinstance(table, dict) else None
    if choice is None:
        raise InputError(f"{where}{key}: is missing; choose from {', '.join(registry)}")
    if not isinstance(choice, str) or choice not in registry:
        raise InputError(
            f"{where}{key}: {shown(choice)} is unknown; {suggest(str(choice), registry)}"
        )
    return registry[choice]


def validate(model: type[S], data: object, source: Path | str, under: str = "") -> S:
    """`data` as a `model`. `under` is the table of the file that it came from."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        # A misspelt key is both unknown and missing, and the first says it better.
        faults = error.errors()
        misspelt_in = {f["loc"][:-1] for f in faults if f["type"] == "extra_forbidden"}
        faults = [f for f in faults if f["type"] != "missing" or f["loc"][:-1] not in misspelt_in]
        lines = []
        for fault in faults[:MOST_FAULTS_SHOWN]:
            key = _key_path(fault, data, under)
            lines.append(f"{source}: {key}{': ' if key else ''}{_explain(fault, model)}")
        if len(faults) > MOST_FAULTS_SHOWN:
            lines.append(f"... and {len(faults) - MOST_FAULTS_SHOWN:,} more")
        raise InputError("\n".join(lines)) from None


def _key_path(fault: Mapping[str, Any], data: Any, path: str) -> str:
    """Such as `products[2].demand`: entries count from 1, as a reader of the file counts them."""
    for position, step in enumerate(fault["loc"], 1):
        if isinstance(data, list) and isinstance(step, int):
            path, data = f"{path}[{step + 1}]", data[step]
        elif isinstance(data, dict) and step in data:
            path, data = f"{path}.{step[:100]}", data[step]
        elif fault["type"] == "missing" and position == len(fault["loc"]):
            path = f"{path}.{step}"
        # Any other step is pydantic's label for a branch of a union.
    return path.removeprefix(".")


_EXPECTED = {
    "int_type": "a whole number",
    "float_type": "a number",
    "string_type": "text in quotes",
    "bool_type": "true or false",
    "list_type": "a list",
    "dict_type": "a table",
    "model_type": "a table",
    "model_attributes_type": "a table",
}


def _explain(fault: Mapping[str, Any], model: type[Settings]) -> str:
    context = fault.get("ctx", {})
    match fault["type"]:
        case "extra_forbidden":
            *parents, key = fault["loc"]
            return f"unknown key; {suggest(key, _keys_at(model, parents))}"
        case "missing":
            return "is missing"
        case "value_error":
            return str(context["error"])
        case "union_tag_not_found":
            return f"needs a {context['discriminator']}"
        case "union_tag_invalid":
            kinds = context["expected_tags"].replace("'", "").split(", ")
            return f"{shown(context['tag'])} is unknown; {suggest(context['tag'], kinds)}"
        case "too_long":
            return (
                f"has {context['actual_length']:,} entries; the limit is {context['max_length']:,}"
            )
        case "too_short":
            return f"needs at least {context['min_length']}"
        case "list_type" if isinstance(fault["input"], dict):
            return "must be a list; head each of its entries with [[double brackets]]"
        case "string_type" if isinstance(fault["input"], datetime.date):
            return f'must be text in quotes, like "{fault["input"]:%Y-%m}"'
        case kind if kind in _EXPECTED:
            return f"must be {_EXPECTED[kind]}, not {shown(fault['input'])}"
    wanted = fault["msg"].replace("Input should", "must").replace("String should", "must")
    return f"{wanted}, not {shown(fault['input'])}"


def _keys_at(model: type[BaseModel], steps: list[str | int]) -> list[str]:
    models = [model]
    for step in steps:
        fields = [m.model_fields[step] for m in models if step in m.model_fields]
        kinds = [m for m in models if step in _kinds_of(m)]
        models = [m for field in fields for m in _models_in(field.annotation)] or kinds or models
    return list(dict.fromkeys(key for m in models for key in m.model_fields))


def _kinds_of(model: type[BaseModel]) -> tuple[object, ...]:
    kind = model.model_fields.get("kind")
    return get_args(kind.annotation) if kind else ()


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    for argument in get_args(annotation):
        yield from _models_in(argument)
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
