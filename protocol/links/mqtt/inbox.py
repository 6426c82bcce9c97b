"""The receiving half of a link whose messages a broker hands over."""

import asyncio

from protocol import limits
from protocol.links import LinkClosed
from protocol.messages import Fields


class Inbox:
    def __init__(self) -> None:
        self._messages: asyncio.Queue[tuple[Fields, int] | None] = asyncio.Queue()
        self._bytes = 0

    @property
    def full(self) -> bool:
        """A broker cannot be asked to wait, so what finds no room is dropped, and comes again."""
        return self._messages.qsize() >= limits.INBOX_MESSAGES or self._bytes > limits.INBOX_BYTES

    def put(self, fields: Fields, size: int) -> None:
        if not self.full:
            self._bytes += size
            self._messages.put_nowait((fields, size))

    def end(self) -> None:
        self._messages.put_nowait(None)

    async def get(self) -> tuple[Fields, int]:
        if (message := await self._messages.get()) is None:
            self.end()
            raise LinkClosed
        self._bytes -= message[1]
        return message
