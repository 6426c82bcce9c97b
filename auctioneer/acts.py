"""What the operator may do, and a person's claim to a seat. Each is an entry of the journal."""

import unicodedata
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from auctioneer.formats.case import A_WEEK_SECONDS
from scenarios.settings import Settings, choose, validate

NOTICE_LETTERS = 500
NICKNAME_LETTERS = 24

_TURN_TEXT_AROUND = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def _one_line(text: str) -> str:
    line = " ".join(unicodedata.normalize("NFC", text).split())
    kinds = {unicodedata.category(letter) for letter in line}
    if kinds & {"Cc", "Cs"} or _TURN_TEXT_AROUND.intersection(line):
        raise ValueError("must not hold control characters")
    if not any(kind[0] in "LNPS" or kind == "Cn" for kind in kinds):  # Cn: newer than our Python
        raise ValueError("must not be empty")
    return line


class Act(Settings):
    act: str

    def describe(self) -> str:
        """As a sentence about the operator."""
        raise NotImplementedError


class Start(Act):
    act: Literal["start"] = "start"

    def describe(self) -> str:
        return "Started the auction"


class Close(Act):
    act: Literal["close"] = "close"
    round: int  # the next may open while the order is on its way

    def describe(self) -> str:
        return f"Closed round {self.round}"


class Pause(Act):
    act: Literal["pause"] = "pause"

    def describe(self) -> str:
        return "Paused the auction"


class Resume(Act):
    act: Literal["resume"] = "resume"

    def describe(self) -> str:
        return "Resumed the auction"


class AddTime(Act):
    act: Literal["add_time"] = "add_time"
    seconds: Annotated[float, Field(gt=0, le=A_WEEK_SECONDS)]

    def describe(self) -> str:
        return f"Added {self.seconds:g} s to the round"


class Rewind(Act):
    act: Literal["rewind"] = "rewind"
    to: int

    def describe(self) -> str:
        return f"Rewound to round {self.to}, voiding it and all rounds since"


class Post(Act):
    act: Literal["notice"] = "notice"
    text: Annotated[str, Field(max_length=NOTICE_LETTERS), AfterValidator(_one_line)]

    def describe(self) -> str:
        return f"Posted a notice: {self.text}"


class NewToken(Act):
    act: Literal["new_token"] = "new_token"
    seat: str

    def describe(self) -> str:
        return f"Issued {self.seat} a new token"


class Vacate(Act):
    act: Literal["vacate"] = "vacate"
    seat: str

    def describe(self) -> str:
        return f"Emptied {self.seat}, for a robot or a newcomer"


class Door(Act):
    act: Literal["door"] = "door"
    open: bool

    def describe(self) -> str:
        return "Opened the door to newcomers" if self.open else "Shut the door to newcomers"


class End(Act):
    act: Literal["end"] = "end"
    award: bool

    def describe(self) -> str:
        return (
            "Ended the auction on its last closed round" if self.award else "Cancelled the auction"
        )


class Claim(Settings):
    """With no nickname and ticket if the seat was taken by its own link, not the join code."""

    seat: str
    nickname: Annotated[str, Field(max_length=NICKNAME_LETTERS), AfterValidator(_one_line)] | None
    ticket: str  # the digest of a secret that the person's browser made, to know a retry by


_ACTS = {kind.model_fields["act"].default: kind for kind in Act.__subclasses__()}


def parse_act(fields: object) -> Act:
    """Raises `InputError`."""
    return validate(choose(_ACTS, fields, "act", ""), fields, "the act")
