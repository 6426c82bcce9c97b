"""Accepts TCP connections, and bounds how many may wait for a welcome."""

import asyncio
import os
import socket
import ssl
from collections.abc import Awaitable, Callable
from typing import Any, Protocol, cast

from protocol import limits
from protocol.links import Serve
from protocol.links.tcp import TcpLink
from protocol.tasks import cancel

ACCEPT_RETRY_SECONDS = 0.05


class Guest(Protocol):
    """One connection, and whatever is spoken on it."""

    @property
    def protocol(self) -> asyncio.BaseProtocol: ...

    async def attend(self) -> None:
        """Returns when the conversation is over."""

    async def see_out(self) -> None:
        """Returns when our last words have left."""

    def abort(self) -> None: ...


# It is given a function to call once its guest has shown a token.
Receive = Callable[[Callable[[], object]], Awaitable[Guest]]


class _Bidder:
    def __init__(self, serve: Serve, trust: Callable[[], object]) -> None:
        self._serve = serve
        self.protocol = TcpLink(on_trust=trust)

    async def attend(self) -> None:
        await self._serve(self.protocol)

    async def see_out(self) -> None:
        self.protocol.close()
        await self.protocol.wait_gone()

    def abort(self) -> None:
        self.protocol.abort()


def bidders(serve: Serve) -> Receive:
    """Guests that speak in frames."""

    async def receive(trust: Callable[[], object]) -> Guest:
        return _Bidder(serve, trust)

    return receive


def bind(host: str, port: int) -> socket.socket:
    """Reserve a port. Nobody can connect to it until a `Listener` opens it."""
    candidates = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    family, kind, protocol, _, address = min(candidates, key=lambda c: c[0] != socket.AF_INET)
    sock = socket.socket(family, kind, protocol)
    try:
        if family == socket.AF_INET6:  # so that :: means every network, as 0.0.0.0 does
            sock.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 0)
        # For a restart on the same port. On Windows the option would let a port be stolen.
        if os.name == "posix":
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        sock.bind(address)
    except OSError:
        sock.close()
        raise
    sock.setblocking(False)
    return sock


class Listener:
    def __init__(
        self, sock: socket.socket, tls: ssl.SSLContext | None, receive: Receive, room: int
    ) -> None:
        """Opens the port. `room` is how many connections may be open without a seat."""
        self._sock = sock
        self._tls = tls
        self._receive = receive
        self._room = room
        self._visits: set[asyncio.Task[None]] = set()
        self._strangers: dict[asyncio.Task[Any], None] = {}  # oldest first
        sock.listen(self._room)

    async def run(self) -> None:
        """Accept until cancelled, and then drop every connection."""
        loop = asyncio.get_running_loop()
        try:
            while True:
                try:
                    peer, _ = await loop.sock_accept(self._sock)
                except ConnectionError:
                    continue
                except OSError:  # out of file descriptors
                    self._evict()
                    await asyncio.sleep(ACCEPT_RETRY_SECONDS)
                    continue
                if len(self._strangers) >= self._room:
                    self._evict()
                visit = asyncio.create_task(self._visit(peer))
                self._visits.add(visit)
                self._strangers[visit] = None
                visit.add_done_callback(self._forget)
                await asyncio.sleep(0)  # a full backlog must not starve the seats
        finally:
            await cancel(list(self._visits))

    def _evict(self) -> None:
        # The oldest goes, not the newest: a real bidder says hello at once, so it still gets in.
        if self._strangers:
            oldest = next(iter(self._strangers))
            del self._strangers[oldest]
            oldest.cancel()

    def _forget(self, visit: asyncio.Task[None]) -> None:
        self._visits.discard(visit)
        self._strangers.pop(visit, None)

    async def _visit(self, peer: socket.socket) -> None:
        visit = cast(asyncio.Task[None], asyncio.current_task())
        guest = None
        try:
            arriving = await self._receive(lambda: self._strangers.pop(visit, None))
            await asyncio.get_running_loop().connect_accepted_socket(
                lambda: arriving.protocol,
                peer,
                ssl=self._tls,
                ssl_handshake_timeout=limits.HELLO_SECONDS if self._tls else None,
            )
            guest = arriving
            await guest.attend()
            self._strangers[visit] = None  # it holds no seat now, so it counts as one again
            await guest.see_out()
        except OSError:  # a failed handshake
            pass
        finally:
            if guest:
                guest.abort()
            else:
                peer.close()
