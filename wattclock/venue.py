"""The port on which an auction is held."""

import errno
import ipaddress
import logging
import socket
import ssl
from dataclasses import dataclass

from protocol.links import Serve
from protocol.links.address import Address
from protocol.links.listener import Listener, bind
from scenarios.errors import InputError

log = logging.getLogger("wattclock.auctioneer")

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Venue:
    """A port that is reserved, and not yet open."""

    sock: socket.socket
    tls: ssl.SSLContext | None
    address: Address

    @classmethod
    def reserve(cls, host: str, port: int, tls: ssl.SSLContext | None) -> "Venue":
        """Port 0 is any free one."""
        if not 0 <= port <= 65535:
            raise InputError(f"--port: {port} is not a port; choose one up to 65535")
        try:
            sock = bind(host, port)
        except (OSError, UnicodeError) as error:
            raise _refusal(host, port, error) from None
        bound, port = sock.getsockname()[:2]
        ip = ipaddress.ip_address(bound)
        if not ip.is_loopback and tls is None:
            log.warning(
                "Warning: listening on %s without TLS. Anyone on the network path can read "
                "tokens and bids; use --cert and --key.",
                host,
            )
        public_host = socket.gethostname() if ip.is_unspecified else host
        return cls(sock, tls, Address("tls" if tls else "tcp", public_host, port))

    def open(self, serve: Serve, room: int) -> Listener:
        try:
            return Listener(self.sock, self.tls, serve, room)
        except OSError as error:
            raise _refusal(self.address.host, self.address.port, error) from None

    def close(self) -> None:
        self.sock.close()


def _refusal(host: str, port: int, error: Exception) -> InputError:
    if getattr(error, "errno", None) == errno.EADDRINUSE:
        return InputError(f"port {port} on {host} is already in use; choose another with --port")
    if isinstance(error, PermissionError):
        return InputError(f"port {port} is not allowed to this user; choose another with --port")
    reason = getattr(error, "strerror", error)
    return InputError(
        f"--host: cannot listen on {host!r} ({reason}); give an address of this machine, or 0.0.0.0"
    )
