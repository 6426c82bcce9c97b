"""What every format has: rules that are a pure state machine, and a way to tell of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from auctioneer.formats.case import Case
from auctioneer.formats.exhibits import Account, Appraisal, Summary, Tallies
from protocol.messages import Fields, Message, Source


class Refusal(Exception):
    """A bid or an act that is not allowed. A bidder may read the message, so it holds no secret."""

    def __init__(self, code: str, message: str, nearest: Fields | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.nearest = nearest  # a valid offer, where a person could not easily find one


OfferT = TypeVar("OfferT")


class Rules(ABC, Generic[OfferT]):
    """One auction's state under a format's rules. No socket, clock, file or unseeded draw.

    Calls, tallies and the outcome are plain JSON values, as the journal records them.
    """

    # Once the auction has ended: `status`, `prices`, `awards`, and `contracts` if it has buyers.
    outcome: Fields | None = None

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
    def close_round(self, offers: Mapping[str, OfferT], number: int) -> list[Fields]:
        """Moves on, given every seat's offer. Returns the tally, as rows of `tally_columns`.

        `number` is only for messages, since a rewind skips some.
        """

    def can_award(self) -> bool:
        """Whether a stop now could award anything."""
        return False

    @abstractmethod
    def stop(self, award: bool) -> None:
        """Ends now: as `stopped`, with awards from the last closed round, or as `cancelled`."""


AnyRules = Rules[Any]


@dataclass(frozen=True)
class Format:
    """Each function takes the case first, as the `case_model` read it."""

    case_model: type[Case]
    rules: Callable[[Any, int], AnyRules]  # from the seed
    wire_models: Mapping[str, type[Message]]  # its `call`, `offer` and so on
    page_folder: Path  # its part of the pages, which they load as `format/`
    tally_columns: Callable[[Any], list[str]]
    bid_columns: Callable[[Any], list[str]]
    bid_rows: Callable[[Any, Fields], Iterator[tuple[object, ...]]]  # of an accepted offer
    describe: Callable[[Any], list[str]]  # the rules and products in words, secrets included
    summarise: Callable[[Any, Fields, Mapping[str, str]], Summary]  # an outcome, with seats' labels
    recount: Callable[[Any, Tallies], Account]
    measure: Callable[[Any, Fields], dict[str, float | None]]  # an outcome, for a sweep's row
    # From the seed and the outcome. None unless the case tells every seat's costs.
    appraise: Callable[[Any, int, Fields], Appraisal | None] = lambda case, seed, outcome: None
    # Warnings for `check`, from the MW that the seats' bidder files give each product at most.
    shortages: Callable[[Any, Mapping[str, Mapping[str, float]]], list[str]] = lambda case, mw: []
