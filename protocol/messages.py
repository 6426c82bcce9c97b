"""Version 1 of the envelope. Only `call`, `offer` and a product's details depend on the format."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from protocol import limits

VERSION = 1

Fields = dict[str, Any]
Counter = Annotated[int, Field(ge=-(2**63), lt=2**63)]
Connection = Annotated[
    str,
    Field(max_length=limits.CONNECTION_LETTERS),
    BeforeValidator(lambda value: str(value) if isinstance(value, int | bytes) else value),
]
Source = Literal["sent", "carried", "default"]


class WireError(Exception):
    """A peer broke the protocol. `code` is the one that an `error` message carries."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Message(BaseModel):
    """Strict about the fields it knows, and blind to the rest."""

    model_config = ConfigDict(strict=True, frozen=True, extra="ignore", defer_build=True)


class Hello(Message):
    type: Literal["hello"] = "hello"
    version: int
    bidder: str
    token: str = Field(repr=False)
    connection: Connection | None = None
    says_goodbye: bool = False


class AuctionInfo(Message):
    id: str
    name: str
    format: str
    currency: str
    products: list[Fields]
    terms: Fields = {}


class Welcome(Message):
    type: Literal["welcome"] = "welcome"
    version: int
    bidder: str
    auction: AuctionInfo
    history: list[Fields]
    brief: Fields | None = None
    nickname: str | None = None


class Round(Message):
    type: Literal["round"] = "round"
    round: int
    seconds_left: float | None
    must_bid: bool
    call: Fields
    standing: Fields | None = None
    seq: int | None = None
    paused: bool = False
    repeats: int | None = None  # after a rewind, the round whose call this is


class Bid(Message):
    type: Literal["bid"] = "bid"
    round: Counter
    offer: Fields
    seq: Counter | None = None


class Accepted(Message):
    type: Literal["accepted"] = "accepted"
    round: int
    seq: int | None = None


class Refused(Message):
    type: Literal["refused"] = "refused"
    round: int
    seq: int | None = None
    code: str
    message: str
    nearest: Fields | None = None


class Award(Message):
    bidder: str
    product: str
    quantity: int | float
    price: float


class Closed(Message):
    type: Literal["closed"] = "closed"
    status: str
    prices: dict[str, float]
    awards: list[Award]
    debrief: Fields | None = None
    statement: dict[str, float] | None = None  # sums of money an hour, beside the awards


class Goodbye(Message):
    """The bidder has heard the close."""

    type: Literal["goodbye"] = "goodbye"


class Error(Message):
    type: Literal["error"] = "error"
    code: str
    message: str


class Notice(Message):
    type: Literal["notice"] = "notice"
    text: str
    number: int = 0  # from 1: the latest notices come again after a welcome


class Ping(Message):
    type: Literal["ping"] = "ping"
    # The last round that a bidder heard of: if it is behind, it is told the news again.
    round: int | None = None


class Pong(Message):
    type: Literal["pong"] = "pong"


def _by_type(*models: type[Message]) -> dict[str, type[Message]]:
    return {model.model_fields["type"].default: model for model in models}


FROM_BIDDER = _by_type(Hello, Bid, Goodbye, Ping, Pong)
FROM_AUCTIONEER = _by_type(Welcome, Round, Accepted, Refused, Closed, Error, Notice, Ping, Pong)

M = TypeVar("M", bound=Message)


def parse(fields: Fields, known: Mapping[str, type[Message]]) -> Message | None:
    """The message that `fields` spell, or None if its type is not among the `known`."""
    kind = fields.get("type")
    if not isinstance(kind, str):
        raise WireError("bad_message", "a message needs a `type`, as text")
    if kind == "hello" and fields.get("version", VERSION) != VERSION:
        # Before the other fields, which another version may spell differently.
        raise WireError("unsupported_version", f"this auctioneer speaks version {VERSION} only")
    return parse_as(known[kind], fields) if kind in known else None


def parse_as(model: type[M], fields: Fields) -> M:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        # Values are left out: one of them may be a token.
        fault = error.errors()[0]
        place = ".".join(map(str, (model.__name__.lower(), *fault["loc"])))
        raise WireError("bad_message", f"{place[:100]}: {fault['msg']}") from None
