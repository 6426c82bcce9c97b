"""What every format has: a case, and rules that are a pure state machine."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Generic, Literal, Self, TypeVar

from pydantic import Field, model_validator

from protocol.messages import Fields, Source
from scenarios.settings import Name, Settings, Version, require_unique

MOST_SEATS = 20_000
MOST_PRODUCTS = 100
A_WEEK_SECONDS = 7 * 24 * 3600


class Timing(Settings):
    round_seconds: Annotated[float, Field(gt=0, le=A_WEEK_SECONDS)] = 900.0
    settle_seconds: Annotated[float, Field(ge=0, le=A_WEEK_SECONDS)] = 0.0
    deadline: Literal["close", "hold"] = "close"


class Named(Settings):
    name: Name


class Case(Settings):
    """A format narrows `rules`, `products` and `seats`, and may add tables of its own."""

    version: Version
    name: Name
    format: str
    currency: Annotated[Name, Field(max_length=12)] = "$"
    rules: Timing
    products: Sequence[Named]
    seats: Sequence[Named]

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        require_unique("products", (product.name for product in self.products))
        require_unique("seats", (seat.name for seat in self.seats))
        return self


class Refusal(Exception):
    """A bid that the rules do not allow. Its message goes to the bidder, so it holds no secret."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Exhibit:
    """A table for people. Its first column is text, and the others are figures."""

    columns: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Summary:
    reason: str
    exhibits: list[Exhibit]


OfferT = TypeVar("OfferT")


class Format(ABC, Generic[OfferT]):
    """One auction's state under a format's rules. No socket, clock, file or unseeded draw.

    Calls, tallies and the outcome are plain JSON values, as the journal records them.
    """

    case_model: ClassVar[type[Case]]
    bid_columns: ClassVar[tuple[str, ...]]
    # Once the auction has ended: `status`, `prices`, `awards`, and `contracts` if it has buyers.
    outcome: Fields | None = None

    @abstractmethod
    def __init__(self, case: Any, seed: int) -> None: ...

    @abstractmethod
    def public_products(self) -> list[Fields]: ...

    @abstractmethod
    def public_call(self) -> Fields:
        """The part of this round's call that all seats share."""

    @abstractmethod
    def call(self, seat: str) -> Fields: ...

    @abstractmethod
    def must_bid(self, seat: str) -> bool: ...

    @abstractmethod
    def check(self, seat: str, offer: Fields) -> OfferT:
        """The offer as the rules read it. Raises `Refusal`."""

    @abstractmethod
    def unsent_offer(self, seat: str) -> tuple[Fields, Source]:
        """What stands for a seat that did not bid."""

    @abstractmethod
    def close_round(self, offers: Mapping[str, OfferT]) -> list[Fields]:
        """Moves on, given every seat's offer. Returns the tally: a row of `rounds.csv` for each
        product, from `product`, `price`, `supply` and `demand` on."""

    @classmethod
    @abstractmethod
    def bid_rows(cls, case: Any, offer: Fields) -> Iterator[tuple[object, ...]]:
        """An accepted offer, under `bid_columns`."""

    @classmethod
    @abstractmethod
    def describe(cls, case: Any) -> list[str]:
        """The rules and products in plain words, for the case's author."""

    @classmethod
    @abstractmethod
    def summarise(cls, case: Any, outcome: Fields) -> Summary: ...


AnyFormat = Format[Any]
