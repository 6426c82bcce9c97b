"""What every format has: rules that are a pure state machine, and a way to tell of them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

from auctioneer.formats.case import Case
from auctioneer.formats.exhibits import Account, Appraisal, Summary, Tallies
from protocol.messages import Fields, Message, Source


class Refusal(Exception):
    """A bid or an act that is not allowed. A bidder may read the message, so it holds no secret."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


OfferT = TypeVar("OfferT")


class Format(ABC, Generic[OfferT]):
    """One auction's state under a format's rules. No socket, clock, file or unseeded draw.

    Calls, tallies and the outcome are plain JSON values, as the journal records them.
    """

    case_model: ClassVar[type[Case]]
    wire_models: ClassVar[Mapping[str, type[Message]]]  # its `call`, `offer` and so on
    bid_columns: ClassVar[tuple[str, ...]]
    tally_columns: ClassVar[tuple[str, ...]] = ("product", "price", "supply", "demand")
    page_folder: ClassVar[Path]  # its part of the pages, which they load as `format/`
    # Once the auction has ended: `status`, `prices`, `awards`, and `contracts` if it has buyers.
    outcome: Fields | None = None

    @abstractmethod
    def __init__(self, case: Any, seed: int) -> None: ...

    @abstractmethod
    def public_products(self) -> list[Fields]: ...

    def public_terms(self) -> Fields:
        """The rules that a bidder must be told."""
        return {}

    @abstractmethod
    def public_call(self) -> Fields:
        """The part of this round's call that all seats share."""

    @abstractmethod
    def call(self, seat: str) -> Fields: ...

    def brief(self, seat: str) -> Fields | None:
        """The seat's private costs, if the case gives it any."""
        return None

    def robot_offer(self, seat: str) -> Fields:
        """For an empty walk-in seat, from its brief and its call alone."""
        return self.unsent_offer(seat)[0]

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
        """Moves on, given every seat's offer. Returns the tally, as rows of `tally_columns`."""

    def can_award(self) -> bool:
        """Whether a stop now could award anything."""
        return False

    @abstractmethod
    def stop(self, award: bool) -> None:
        """Ends now: as `stopped`, with awards from the last closed round, or as `cancelled`."""

    @classmethod
    @abstractmethod
    def bid_rows(cls, case: Any, offer: Fields) -> Iterator[tuple[object, ...]]:
        """An accepted offer, under `bid_columns`."""

    @classmethod
    @abstractmethod
    def describe(cls, case: Any) -> list[str]:
        """The rules and products in plain words, secrets included."""

    @classmethod
    @abstractmethod
    def summarise(cls, case: Any, outcome: Fields, labels: Mapping[str, str]) -> Summary:
        """`labels` is what people call each seat."""

    @classmethod
    @abstractmethod
    def recount(cls, case: Any, tallies: Tallies) -> Account: ...

    @classmethod
    def appraise(cls, case: Any, seed: int, outcome: Fields) -> Appraisal | None:
        """None unless the case tells every seat's costs."""
        return None


AnyFormat = Format[Any]
