"""The ports on which an auction is held, and the addresses by which others reach them."""

import contextlib
import errno
import ipaddress
import logging
import socket
import ssl
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import urlsplit

from auctioneer.keys import Keys
from protocol.links.address import DEFAULT_PORT, DEFAULT_WEB_PORT, Address
from protocol.links.listener import Listener, Receive, bind
from scenarios.errors import InputError

log = logging.getLogger("wattclock.auctioneer")

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Where:
    host: str = LOOPBACK
    port: int = 0  # 0: the one of the last sitting, or else any
    web_port: int = 0
    public_url: str | None = None
    tls: ssl.SSLContext | None = None


@dataclass(frozen=True)
class Port:
    """Reserved, and not yet open."""

    sock: socket.socket
    host: str
    option: str
    tls: ssl.SSLContext | None

    @property
    def number(self) -> int:
        return int(self.sock.getsockname()[1])

    def open(self, receive: Receive, room: int) -> Listener:
        try:
            return Listener(self.sock, self.tls, receive, room)
        except OSError as error:
            raise _refusal(self.host, self.number, self.option, error) from None


@dataclass(frozen=True)
class Venue:
    port: Port
    web_port: Port
    local_port: Port | None  # for the stations of `run`, which so need no certificate
    address: Address
    pages_url: str
    other_hosts: list[str]  # if the first guess at this machine's address is wrong


@contextlib.contextmanager
def reserved(where: Where, earlier: Keys, local_stations: bool) -> Iterator[Venue]:
    """Remote seats are still trying the ports of the `earlier` sitting, so those come first."""
    if where.port and where.port == where.web_port:
        raise InputError(f"--port and --web-port are both {where.port}; each needs its own")
    with contextlib.ExitStack() as stack:

        def reserve(option: str, asked: int, wished: int, at: Where = where) -> Port:
            if wished in (where.port, where.web_port):
                wished = 0
            sock = stack.enter_context(_bind(at.host, asked, wished, option))
            return Port(sock, at.host, option, at.tls)

        usual_web_port = DEFAULT_WEB_PORT if where.port == DEFAULT_PORT else 0
        port = reserve("--port", where.port, earlier.port)
        web_port = reserve("--web-port", where.web_port, earlier.web_port or usual_web_port)
        local_port = reserve("--port", 0, 0, Where()) if local_stations else None
        host, *others = _public_hosts(where, port.sock.getsockname()[0])
        address = Address("tls" if where.tls else "tcp", host, port.number)
        pages = Address("https" if where.tls else "http", host, web_port.number)
        yield Venue(port, web_port, local_port, address, where.public_url or f"{pages}/", others)


def checked_public_url(url: str | None) -> str | None:
    """As a browser writes it in an origin, and ending with a slash."""
    if url is None:
        return None
    with contextlib.suppress(ValueError):
        parts = urlsplit(url.strip())
        host = (parts.hostname or "").encode("idna").decode()
        usual = {"http": 80, "https": 443}.get(parts.scheme)
        plain = len(url) < 500 and not set(url.strip()) & set(' ?#@"<>\\') and url.isprintable()
        if usual and host and plain:
            origin = str(Address(parts.scheme, host, parts.port or usual)).removesuffix(f":{usual}")
            return f"{origin}{parts.path.rstrip('/')}/"
    raise InputError(
        f"--public-url: {url!r} is not a page's address; write it as people will open it, "
        "like https://auction.example:8004"
    )


def _public_hosts(where: Where, bound: str) -> list[str]:
    ip = ipaddress.ip_address(bound)
    if ip.is_loopback:
        return [where.host]
    if where.tls is None:
        log.warning(
            "Warning: listening on %s without TLS. Anyone on the network path can read "
            "tokens and bids; use --cert and --key.",
            where.host,
        )
    if where.public_url:
        return [urlsplit(where.public_url).hostname or where.host]
    if not ip.is_unspecified:
        return [where.host]
    from wattclock.hosting.interfaces import own_addresses

    if not (addresses := own_addresses()):
        log.warning("This machine is on no network, so the links work only on itself.")
    return addresses or [LOOPBACK]


def _bind(host: str, asked: int, wished: int, option: str) -> socket.socket:
    if not 0 <= asked <= 65535:
        raise InputError(f"{option}: {asked} is not a port; choose one up to 65535")
    if wished and not asked:
        with contextlib.suppress(OSError, UnicodeError):
            return bind(host, wished)
    try:
        return bind(host, asked)
    except (OSError, UnicodeError) as error:
        raise _refusal(host, asked, option, error) from None


def _refusal(host: str, port: int, option: str, error: Exception) -> InputError:
    if getattr(error, "errno", None) == errno.EADDRINUSE:
        return InputError(f"port {port} on {host} is already in use; choose another with {option}")
    if isinstance(error, PermissionError):
        return InputError(f"port {port} is not allowed to this user; choose another with {option}")
    reason = getattr(error, "strerror", error)
    return InputError(
        f"--host: cannot listen on {host!r} ({reason}); give an address of this machine, or 0.0.0.0"
    )
