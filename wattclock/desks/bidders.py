"""A desk's bidders, from files, from Python objects, or from a seat's name alone."""

import contextlib
import inspect
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from bidder.safeguards import Fallback, Safeguards
from bidder.strategies import load_strategies
from bidder.strategies.base import Origin, Strategy
from bidder.strategies.function import Function
from bidder.strategies.human import Human
from scenarios.errors import InputError, shown
from scenarios.files import AnyPath
from scenarios.settings import validate
from wattclock.cases import by_seat, files_beside, locate


class Bids(Protocol):
    def bid(self, call: Any, /) -> object: ...


@dataclass(frozen=True)
class Bidder:
    """A seat's strategy and safeguards: in Python, what a bidder file is on disk.

    `strategy` is a function from a round's call to an offer, or an object with such a method
    `bid`, plain or async. The limits are a number, or one for each product.
    """

    seat: str
    strategy: Callable[[Any], object] | Bids
    _: KW_ONLY
    lowest_price: float | Mapping[str, float] | None = None
    most_lots: int | Mapping[str, int] | None = None
    fallback: Fallback | None = None
    fallback_seconds: float = 5.0


AnyBidder = AnyPath | Bidder


def load(bidders: AnyBidder | Sequence[AnyBidder], person: str | None) -> list[Strategy]:
    """`person` is a seat whose offers are typed."""
    given = [bidders] if isinstance(bidders, str | os.PathLike | Bidder) else bidders
    if not isinstance(given, Sequence) or not all(
        isinstance(bidder, str | os.PathLike | Bidder) for bidder in given
    ):
        raise InputError(
            f"{shown(bidders)} is not a bidder; give a file, or wattclock.Bidder(seat, strategy)"
        )
    files = by_seat(_expand([Path(path) for path in given if not isinstance(path, Bidder)]))
    strategies = [
        *load_strategies(files.values()),
        *(_of(b) for b in given if isinstance(b, Bidder)),
    ]
    if person is not None:
        if given:
            raise InputError(
                "--seat is for a person with no bidder file; a file names its own seat"
            )
        strategies.append(Human({"kind": "human"}, Origin(Path("--seat"), person)))
    if not strategies:
        raise InputError(
            "there is no bidder file to bid with; name one, like bidders/north.toml, "
            "or bid by hand with --seat NAME"
        )
    seats = [strategy.seat for strategy in strategies]
    if len(set(seats)) < len(seats):
        raise InputError(f"two bidders are for seat {max(seats, key=seats.count)!r}; keep one")
    return strategies


def _of(bidder: Bidder) -> Strategy:
    where = f"Bidder({shown(bidder.seat)})"
    function = getattr(bidder.strategy, "bid", bidder.strategy)
    if (
        not isinstance(bidder.seat, str)
        or not callable(function)
        or inspect.isclass(bidder.strategy)
    ):
        raise InputError(
            f"{where}: needs a seat's name, and then a function, or an object that has bid(call)"
        )
    with contextlib.suppress(ValueError):  # compiled code may have no signature
        try:
            inspect.signature(function).bind("call")
        except TypeError as error:
            raise InputError(f"{where}: the strategy must take the call alone: {error}") from None
    chosen = {key: _plain(getattr(bidder, key)) for key in Safeguards.model_fields}
    origin = Origin(Path(where), bidder.seat, safeguards=validate(Safeguards, chosen, where))
    return Function(function, _file_of(function) or where, origin)


def _plain(value: object) -> object:
    """A desk's limits come from numpy and pandas as often as not."""
    if hasattr(value, "items"):
        return {key: _plain(part) for key, part in value.items()}
    return value.item() if hasattr(value, "item") and not getattr(value, "ndim", 0) else value


def _file_of(function: object) -> str | None:
    inner = inspect.unwrap(function.func if isinstance(function, partial) else function)  # type: ignore[arg-type]
    code = getattr(inner, "__code__", None) or getattr(type(inner).__call__, "__code__", None)
    return code.co_filename if code else None


def _expand(paths: list[Path]) -> list[Path]:
    files: list[Path] = []
    for path in paths:
        if path.is_file() or (path.suffix and not path.is_dir()):
            # Windows shells leave wildcards to the program.
            files += [path] if path.exists() else sorted(path.parent.glob(path.name)) or [path]
        else:
            files += files_beside(locate(path))
    return files
