"""Where an auctioneer or its broker listens, as a URL."""

import contextlib
import re
from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

DEFAULT_PORT = 7004
DEFAULT_WEB_PORT = 8004
USUAL_PORTS = {
    "tcp": DEFAULT_PORT,
    "tls": DEFAULT_PORT,
    "mqtt": 1883,
    "mqtts": 8883,
    "ws": 80,
    "wss": 443,
}
SECURE_TWINS = {"tcp": "tls", "mqtt": "mqtts", "ws": "wss"}


@dataclass(frozen=True)
class Login:
    username: str
    password: str | None = field(repr=False)


@dataclass(frozen=True)
class Address:
    scheme: str
    host: str
    port: int
    path: str = ""
    login: Login | None = None

    @classmethod
    def parse(cls, url: str, schemes: tuple[str, ...] = tuple(USUAL_PORTS)) -> "Address":
        """Raises ValueError, with a message for the user."""
        with contextlib.suppress(ValueError):
            parts = urlsplit(url.strip())
            host = (parts.hostname or "").encode("idna").decode()
            # A password's bare / or # would pass the rest of it off as a path.
            stray = parts.query or parts.fragment or "@" in parts.path
            if parts.scheme in schemes and host and parts.port != 0 and not stray:
                password = parts.password and unquote(parts.password)
                login = Login(unquote(parts.username), password) if parts.username else None
                port = parts.port or USUAL_PORTS[parts.scheme]
                return cls(parts.scheme, host, port, parts.path.rstrip("/"), login)
        # All that could be a password or a token is left out.
        harmless = re.sub(r"(?s)(//)?[^/]*:.*@|(?<=//).*@", "//...@", url)
        harmless = re.sub(r"(?s)[#?].*|(?<=:)(?!//|\d{1,6}(/|$)).+", "...", harmless)
        raise ValueError(
            f"{harmless!r} is not such an address; write {schemes[0]}://HOST:PORT, or the same "
            f"with {', '.join(schemes[1:])}"
            + (", and percent-encode the password" if "@" in url else "")
        )

    @property
    def secure(self) -> bool:
        return self.scheme in SECURE_TWINS.values()

    def __str__(self) -> str:
        """Without the login, so that it may be shown."""
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}:{self.port}{self.path}"
