"""What a station must know of a format, whatever the strategy."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from bidder.safeguards import Safeguards
from protocol.messages import Fields, Welcome


class Question(NamedTuple):
    label: str
    default: str


class Guide(ABC):
    """The words that help a person at a prompt. It is the counterpart of a seat's page."""

    @abstractmethod
    def introduction(self) -> list[str]:
        """The rules, and the seat's brief."""

    @abstractmethod
    def situation(self, call: Fields, rewound: bool) -> list[str]:
        """Asked once for each round, in order."""

    @abstractmethod
    def questions(self, call: Fields, offer: Fields | None) -> list[Question]:
        """They default to `offer`, or else to the last round's."""

    @abstractmethod
    def check_answer(self, text: str) -> None:
        """Raises ValueError, with a message for the person."""

    @abstractmethod
    def read(self, answers: list[str]) -> Fields: ...

    @abstractmethod
    def describe(self, offer: Fields) -> str: ...

    @abstractmethod
    def outlook(self, call: Fields, offer: Fields) -> tuple[str, bool]:
        """What the offer would mean, and whether some of that cannot be undone."""


class Format(ABC):
    @abstractmethod
    def least_offer(self, call: Fields) -> Fields:
        """The valid offer that commits the seat to least."""

    @abstractmethod
    def last_offer(self, call: Fields) -> Fields: ...

    @abstractmethod
    def restrain(self, offer: Fields, call: Fields, safeguards: Safeguards) -> Fields:
        """The offer, cut to the desk's limits."""

    @abstractmethod
    def guide(self, welcome: Welcome) -> Guide: ...
