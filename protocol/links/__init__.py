"""A link carries whole messages between one bidder and the auctioneer."""

from collections.abc import Awaitable, Callable
from typing import Protocol

from protocol.messages import Fields, Message


class LinkClosed(Exception):
    """The link is gone, whoever ended it."""


class Link(Protocol):
    closed: bool  # from this end
    frame_bytes: int  # the size of the latest frame, also if it could not be read

    async def receive(self) -> Fields:
        """The next message. Raises `LinkClosed` or `WireError`."""

    def send(self, message: Message) -> None:
        """Never waits and never fails: a peer that does not read loses its link instead."""

    def trust(self) -> None:
        """Lift the limits that hold for a peer that has not been welcomed."""

    def close(self) -> None:
        """Stop receiving at once, and hang up after what was sent has left."""


Connect = Callable[[], Awaitable[Link]]
Serve = Callable[[Link], Awaitable[None]]
