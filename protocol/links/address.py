"""Where an auctioneer listens, as a URL."""

from dataclasses import dataclass
from urllib.parse import urlsplit

DEFAULT_PORT = 7004
DEFAULT_WEB_PORT = 8004
SCHEMES = ("tcp", "tls")


@dataclass(frozen=True)
class Address:
    scheme: str
    host: str
    port: int

    @classmethod
    def parse(cls, url: str) -> "Address":
        """Raises ValueError, with a message for the user."""
        try:
            parts = urlsplit(url.strip())
            port = DEFAULT_PORT if parts.port is None else parts.port
            host = (parts.hostname or "").encode("idna").decode()
            if parts.scheme in SCHEMES and host and port:
                return cls(parts.scheme, host, port)
        except ValueError:
            pass
        forms = " or ".join(f"{scheme}://HOST:PORT" for scheme in SCHEMES)
        raise ValueError(f"{url!r} is not an auctioneer's address; write {forms}")

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}:{self.port}"
