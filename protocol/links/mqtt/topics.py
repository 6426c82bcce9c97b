"""The topics of an auction, and what is published on them."""

from urllib.parse import quote, unquote

from protocol import frames
from protocol.links.address import Address
from protocol.messages import Fields

Connection = str | int | bytes | None  # it goes back as it came

SCHEMES = ("mqtt", "mqtts")
DEFAULT_PREFIX = "wattclock"
GONE = "gone"  # the type of a station's last message, and of its will
ROLL_CALL = "roll_call"  # from an auctioneer that has restarted, and so knows no connection


class Topics:
    def __init__(self, prefix: str) -> None:
        """Raises ValueError, with a message for the user."""
        self.prefix = prefix.strip("/") or DEFAULT_PREFIX
        plain = self.prefix.isprintable() and not set(self.prefix) & set("+# ")
        if not plain or self.prefix.startswith("$") or len(self.prefix) > 200:
            raise ValueError(
                f"{prefix!r} cannot begin a topic; use up to 200 letters, with no +, #, $ or space"
            )

    @classmethod
    def of(cls, address: Address) -> "Topics":
        return cls(unquote(address.path))

    def up(self, seat: str) -> str:
        return f"{self.prefix}/{encoded(seat)}/up"

    def down(self, seat: str) -> str:
        return f"{self.prefix}/{encoded(seat)}/down"

    @property
    def every_up(self) -> str:
        return f"{self.prefix}/+/up"

    @property
    def every_down(self) -> str:
        return f"{self.prefix}/+/down"


def encoded(seat: str) -> str:
    """No name can then add a level to a topic, or be a wildcard."""
    return quote(seat, safe="", errors="replace")


def payload(fields: Fields, connection: Connection) -> bytes:
    return frames.pack({**fields, "connection": connection})
