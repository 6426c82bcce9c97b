"""The operator's secrets, and the links that carry a secret to a page."""

import hmac
import secrets
from dataclasses import dataclass
from typing import Annotated, Self
from urllib.parse import quote

from pydantic import Field

from auctioneer.seats import new_token
from scenarios.settings import Settings, Version

CODE_ALPHABET = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # no 0, O, 1, I or L, which look alike
CODE_LETTERS = 6
PASS_LETTERS = 20

Port = Annotated[int, Field(ge=0, le=65535)]


class Keys(Settings):
    """What `operator.json` keeps for the next sitting."""

    version: Version
    token: Annotated[str, Field(min_length=16, pattern=r"^\w+$", repr=False)]
    # Too long to guess, so it needs no rate limit. Its first letters are the code that people type.
    join_pass: Annotated[str, Field(pattern=f"^[{CODE_ALPHABET}]{{{PASS_LETTERS}}}$", repr=False)]
    port: Port = 0
    web_port: Port = 0
    console: str = Field(default="", repr=False)  # for the operator to read

    @classmethod
    def new(cls) -> Self:
        join_pass = "".join(secrets.choice(CODE_ALPHABET) for _ in range(PASS_LETTERS))
        return cls(version=1, token=new_token(), join_pass=join_pass)

    @property
    def join_code(self) -> str:
        return self.join_pass[:CODE_LETTERS]

    @property
    def projector_token(self) -> str:
        """A whole room can read it off the screen, so it must not lead back to the console's."""
        return hmac.new(self.token.encode(), b"projector", "sha256").hexdigest()[:24]


@dataclass(frozen=True)
class Links:
    """Secrets go after the #, which a browser sends in no request and no referrer."""

    base: str  # ends with a slash
    keys: Keys

    def seat(self, seat: str, token: str) -> str:
        return f"{self.base}seat#seat={quote(seat, safe='')}&token={quote(token, safe='')}"

    @property
    def console(self) -> str:
        return f"{self.base}console#token={self.keys.token}"

    @property
    def projector(self) -> str:
        return f"{self.base}projector#token={self.keys.projector_token}"

    @property
    def join(self) -> str:
        return f"{self.base}#code={self.keys.join_pass}"
