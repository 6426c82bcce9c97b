"""Messages as JSON text on a WebSocket, at either end."""

import asyncio
import contextlib
import json
import ssl
from collections.abc import Callable
from typing import Any, TypeAlias

import aiohttp
from aiohttp import ClientWebSocketResponse, WSMsgType, web

from protocol import frames, limits
from protocol.links import LinkClosed
from protocol.links.address import Address
from protocol.messages import Fields, Message, WireError

# Quoted, since the class is generic only in newer aiohttp.
Socket: TypeAlias = "web.WebSocketResponse | ClientWebSocketResponse[Any]"


class WebSocketLink:
    def __init__(
        self, socket: Socket, abort: Callable[[], object], on_trust: Callable[[], object]
    ) -> None:
        self._socket = socket
        self._abort = abort
        self._on_trust = on_trust
        self._trusted = False
        self._unsent: asyncio.Queue[str | None] = asyncio.Queue()
        self._unsent_letters = 0
        self._writing = asyncio.create_task(self._write())
        self.frame_bytes = 0
        self.closed = False

    async def receive(self) -> Fields:
        message = None if self.closed else await self._socket.receive()
        if message is None or self.closed or message.type not in (WSMsgType.TEXT, WSMsgType.BINARY):
            raise LinkClosed
        self.frame_bytes = len(message.data)
        if message.type is WSMsgType.BINARY:
            raise WireError("bad_message", "on a WebSocket, a message is JSON text")
        if self._trusted:
            return frames.decode_json(message.data, limits.FRAME_VALUES)
        if self.frame_bytes > limits.STRANGER_FRAME_BYTES:
            raise WireError("too_large", f"a hello has at most {limits.STRANGER_FRAME_BYTES} bytes")
        return frames.decode_json(message.data, limits.STRANGER_FRAME_VALUES)

    def send(self, message: Message) -> None:
        if self.closed:
            return
        text = json.dumps(message, default=vars, separators=(",", ":"))
        self._unsent_letters += len(text)
        self._unsent.put_nowait(text)
        if self._unsent_letters > limits.UNSENT_BYTES:
            self.close()
            self._abort()

    def trust(self) -> None:
        self._trusted = True
        self._on_trust()

    def close(self) -> None:
        if not self.closed:
            self.closed = True
            self._unsent.put_nowait(None)
            asyncio.get_running_loop().call_later(limits.HANG_UP_SECONDS, self._abort)

    async def wait_sent(self) -> None:
        await asyncio.wait([self._writing], timeout=limits.HANG_UP_SECONDS)

    async def _write(self) -> None:
        with contextlib.suppress(ConnectionError):
            while (text := await self._unsent.get()) is not None:
                await self._socket.send_str(text)
                self._unsent_letters -= len(text)
        await self._socket.close()


class _DialledLink(WebSocketLink):
    def __init__(self, socket: Socket, session: aiohttp.ClientSession) -> None:
        super().__init__(socket, abort=lambda: self._writing.cancel(), on_trust=lambda: None)
        self._session = session
        self.trust()

    async def wait_sent(self) -> None:
        try:
            await super().wait_sent()
        finally:
            await self._session.close()


async def connect(address: Address, tls: ssl.SSLContext | None) -> WebSocketLink:
    session = aiohttp.ClientSession()
    try:
        socket = await session.ws_connect(
            f"{str(address).removesuffix('/ws')}/ws",
            ssl=tls or True,
            max_msg_size=limits.FRAME_BYTES,
        )
    except BaseException as error:
        await session.close()
        if isinstance(error, aiohttp.ClientError):  # as the other links fail
            plain = ConnectionError("no WebSocket answers there; is it the pages' port?")
            raise (error.__cause__ if isinstance(error.__cause__, OSError) else plain) from None
        raise
    return _DialledLink(socket, session)
