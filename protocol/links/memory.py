"""A link inside one process. Its carrier decides when, and whether, each message arrives."""

import asyncio
from collections.abc import Callable

from protocol import frames
from protocol.links import LinkClosed
from protocol.messages import Fields, Message

Carrier = Callable[[Callable[[], None]], None]


def at_once(deliver: Callable[[], None]) -> None:
    deliver()


class MemoryLink:
    def __init__(self, carrier: Carrier) -> None:
        self._carrier = carrier
        self._inbox: asyncio.Queue[bytes | None] = asyncio.Queue()
        self._peer = self
        self.frame_bytes = 0
        self.closed = False

    @classmethod
    def pair(cls, carrier: Carrier = at_once) -> tuple["MemoryLink", "MemoryLink"]:
        near, far = cls(carrier), cls(carrier)
        near._peer, far._peer = far, near
        return near, far

    async def receive(self) -> Fields:
        payload = None if self.closed else await self._inbox.get()
        if payload is None or self.closed:
            raise LinkClosed
        self.frame_bytes = len(payload)
        return frames.decode(payload)

    def send(self, message: Message) -> None:
        # Encoded all the same, so that nothing crosses here that could not cross a network.
        self._carry(frames.pack(vars(message)))

    def trust(self) -> None:
        """Both ends are ours, so there is no limit to lift."""

    def close(self) -> None:
        self._carry(None)
        self.closed = True
        self._inbox.put_nowait(None)

    async def wait_sent(self) -> None:
        """Its carrier has it all already."""

    def _carry(self, payload: bytes | None) -> None:
        if not self.closed:
            self._carrier(lambda: self._peer._inbox.put_nowait(payload))
