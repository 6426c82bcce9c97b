"""Frames on a TCP connection, with or without TLS."""

import asyncio
import ssl
import threading
from collections.abc import Callable
from typing import cast

from protocol import frames, limits
from protocol.links import LinkClosed
from protocol.links.address import Address
from protocol.messages import Fields, Message


class _Landing(threading.local):
    """Where a thread's sockets are read into. asyncio would allocate 256 KiB for every read."""

    def __init__(self) -> None:
        self.buffer = memoryview(bytearray(limits.READ_AHEAD_BYTES))


_landing = _Landing()


class TcpLink(asyncio.BufferedProtocol):
    def __init__(self, on_trust: Callable[[], object] = lambda: None) -> None:
        self._on_trust = on_trust
        self._loop = asyncio.get_running_loop()
        self._reader = frames.FrameReader(limits.STRANGER_FRAME_BYTES)
        self._transport: asyncio.Transport
        self._arrival: asyncio.Future[None] | None = None
        self._paused = False
        self._most_values = limits.STRANGER_FRAME_VALUES
        self.frame_bytes = 0
        self.closed = False
        self._peer_done = False
        self._gone = asyncio.Event()

    async def receive(self) -> Fields:
        while not self.closed:
            payload = self._reader.next_payload()
            if payload is not None:
                self.frame_bytes = len(payload)
                return frames.decode(payload, self._most_values)
            if self._peer_done:
                break
            self._resume()
            self._arrival = self._loop.create_future()
            await self._arrival
        raise LinkClosed

    def send(self, message: Message) -> None:
        if self.closed or self._transport.is_closing():
            return
        self._transport.write(frames.encode(vars(message)))
        if self._transport.get_write_buffer_size() > limits.UNSENT_BYTES:
            self.abort()

    def trust(self) -> None:
        self._reader.limit_bytes = limits.FRAME_BYTES
        self._most_values = limits.FRAME_VALUES
        self._on_trust()

    def close(self) -> None:
        if self.closed:
            return
        self.closed = True
        self._wake()
        if self._transport.is_closing():
            return
        self._resume()
        self._loop.call_later(limits.HANG_UP_SECONDS, self.abort)
        if self._peer_done or not self._transport.can_write_eof():
            self._transport.close()
            return
        # Closing on unread input sends a reset, which can destroy our last message on its way.
        # So only say that we are done, and discard input until the peer hangs up too.
        try:
            self._transport.write_eof()
        except OSError:
            self.abort()

    def abort(self) -> None:
        self.closed = True
        if not self._gone.is_set():
            self._transport.abort()

    async def wait_sent(self) -> None:
        """The system sends what it was given, even once we have exited."""

    async def wait_gone(self) -> None:
        await self._gone.wait()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def get_buffer(self, sizehint: int) -> memoryview:
        return _landing.buffer

    def buffer_updated(self, nbytes: int) -> None:
        if self.closed:
            return
        self._reader.feed(_landing.buffer[:nbytes])
        if self._reader.buffered_bytes > limits.READ_AHEAD_BYTES and not self._paused:
            self._paused = True
            self._transport.pause_reading()
        self._wake()

    def eof_received(self) -> bool:
        self._peer_done = True
        self._wake()
        # A peer that has only finished writing still gets its answers. TLS has no half-close.
        return not self.closed and self._transport.can_write_eof()

    def connection_lost(self, exc: Exception | None) -> None:
        self._peer_done = True
        self._gone.set()
        self._wake()

    def _resume(self) -> None:
        if self._paused and not self._transport.is_closing():
            self._paused = False
            self._transport.resume_reading()

    def _wake(self) -> None:
        if self._arrival is not None and not self._arrival.done():
            self._arrival.set_result(None)


async def connect(address: Address, tls: ssl.SSLContext | None) -> TcpLink:
    loop = asyncio.get_running_loop()
    _, link = await loop.create_connection(TcpLink, address.host, address.port, ssl=tls)
    link.trust()
    return link
