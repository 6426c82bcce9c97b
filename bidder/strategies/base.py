"""What a station asks of a strategy, in any format."""

import asyncio
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from bidder.safeguards import Safeguards
from protocol.messages import Fields
from scenarios.errors import InputError, listed, suggest
from scenarios.settings import S, Settings, validate

T = TypeVar("T")


class StrategyFailed(Exception):
    """A strategy has no offer for this round. The message says where and why."""


@dataclass(frozen=True)
class Origin:
    """The bidder file that a strategy comes from."""

    path: Path
    seat: str
    cache: dict[type, Any] = field(default_factory=dict)
    safeguards: Safeguards = field(default_factory=Safeguards)

    def validate(self, model: type[S], table: object) -> S:
        return validate(model, table, self.path, under="strategy")

    def fault(self, key: str, problem: str) -> InputError:
        return InputError(f"{self.path}: strategy.{key}: {problem}")

    def shared(self, kind: type[T]) -> T:
        """The one `kind` that all the seats of this station share."""
        if kind not in self.cache:
            self.cache[kind] = kind()
        instance: T = self.cache[kind]
        return instance


class Strategy(ABC):
    """Sees what its seat sees, and nothing else. Never called twice at once."""

    formats: ClassVar[tuple[str, ...]]
    settings_model: ClassVar[type[Settings]]  # of its `[strategy]` table
    advises: ClassVar[bool] = True  # false if it leaves every offer to a person
    reusable: ClassVar[bool] = False  # true if it keeps nothing from one auction to the next
    loop: asyncio.AbstractEventLoop | None = None  # the station's
    run_seed = 0  # `run --seed` gives each seat its own, to mix into its draws
    common_seed = 0  # and all of them this one, for what nature draws once for everybody

    def __init__(self, table: object, origin: Origin) -> None:
        """Reads the `[strategy]` table and every file that it names. Raises `InputError`."""
        self.origin = origin
        self._prepared_for: list[Fields] | None = None

    @property
    def seat(self) -> str:
        return self.origin.seat

    @property
    def offer_source(self) -> str:
        """Where to look if the latest offer is refused."""
        return str(self.origin.path)

    def prepare(self, auction_format: str, products: list[Fields]) -> None:
        """Gets ready for an auction. Raises `InputError` if it cannot bid in that one."""
        if auction_format not in self.formats:
            raise self.origin.fault(
                "kind",
                f"bids in {listed(self.formats)} auctions, but this one is {auction_format!r}",
            )
        if products != self._prepared_for:
            self._check_safeguards([product["name"] for product in products])
            self.meet(products)
            self._prepared_for = products

    def meet(self, products: list[Fields]) -> None:  # noqa: B027
        """Learns the products' public details."""

    @abstractmethod
    def describe(self) -> list[str]:
        """What was understood from the files: a headline, then details."""

    def offer(self, round_number: int, call: Fields) -> Fields:
        raise StrategyFailed("this strategy makes no offers of its own")

    def worth(self, awards: list[Fields]) -> float | None:
        """What the seat gains by these awards, in currency, if the strategy has a view."""
        return None

    def capacities(self) -> dict[str, float] | None:
        """The most MW that it could ever deliver in an hour, by product, if it knows."""
        return None

    def cautions(self, terms: Fields) -> list[str]:
        """For `check`: what in the auction's public terms does not suit its settings."""
        return []

    def release(self) -> None:  # noqa: B027
        """It will not be used again, and the process lives on."""

    def abandon(self) -> None:  # noqa: B027
        """The offer that it is working on is no longer wanted. Called on the station's thread."""

    def _check_safeguards(self, products: list[str]) -> None:
        """A misspelt product would be left with no limit."""
        for key, names in self.origin.safeguards.products_named().items():
            for name in names:
                if name not in products:
                    raise InputError(
                        f"{self.origin.path}: safeguards.{key}: {name!r} is not on sale; "
                        f"{suggest(name, products)}"
                    )
