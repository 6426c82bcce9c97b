"""What a station must know of a format, whatever the strategy."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Protocol, TypeVar

from bidder.safeguards import Safeguards
from protocol.messages import Fields, Welcome
from scenarios.errors import listed

T = TypeVar("T")


class Ask(Protocol):
    async def __call__(self, label: str, default: str, read: Callable[[str], T], /) -> T:
        """Asks until `read` takes the answer. Its ValueError is a message for the person."""


class Guide(ABC):
    """The words that help a person at a prompt. It is the counterpart of a seat's page."""

    @abstractmethod
    def introduction(self) -> list[str]:
        """The rules, and the seat's brief."""

    @abstractmethod
    def situation(self, call: Fields, rewound: bool) -> list[str]:
        """Asked once for each round, in order."""

    @abstractmethod
    async def interview(self, call: Fields, offer: Fields | None, ask: Ask) -> Fields:
        """The answers default to `offer`, or else to the last round's."""

    @abstractmethod
    def describe(self, offer: Fields) -> str: ...

    @abstractmethod
    def outlook(self, call: Fields, offer: Fields) -> tuple[str, bool]:
        """What the offer would mean, and whether some of that cannot be undone."""


class Unreadable(Exception):
    """What a user's function returned is not an offer. The message shows what would be."""


class Interpreter(ABC):
    """Stands between the wire and a user's own function."""

    def __init__(self, seat: str, products: list[Fields]) -> None:
        self.seat = seat
        self.products = products

    @abstractmethod
    def call(self, round_number: int, call: Fields) -> object:
        """A typed copy, which the function may change without harm."""

    @abstractmethod
    def offer(self, answer: object) -> Fields:
        """Of plain values, also from numpy's. Raises `Unreadable`."""


class Format(ABC):
    guide: Callable[[Welcome], Guide]
    interpreter: type[Interpreter]
    caps_each_product = False  # whether one `most_lots` holds in each product, or for their sum

    @abstractmethod
    def least_offer(self, call: Fields) -> Fields:
        """The valid offer that commits the seat to least."""

    @abstractmethod
    def last_offer(self, call: Fields) -> Fields: ...

    @abstractmethod
    def restrain(self, offer: Fields, call: Fields, safeguards: Safeguards) -> Fields:
        """The offer, cut to the desk's limits."""

    def in_short(self, offer: Fields) -> str:
        """On a line. The station's log has all of a long one."""
        return _spelt(offer)


def _spelt(value: object) -> str:
    if isinstance(value, list):
        return listed((f"({_spelt(part)})" for part in value), most=3) or "none"
    if not isinstance(value, dict):
        return "none" if value is None else str(value)
    parts = (
        _spelt(part) if isinstance(part, dict) else f"{name} = {_spelt(part)}"
        for name, part in value.items()
    )
    return listed(parts, most=24)
