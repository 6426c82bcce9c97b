"""A link carries whole messages between one bidder and the auctioneer."""

import os
import ssl
from collections.abc import Awaitable, Callable, Coroutine
from typing import Protocol

from protocol.messages import Fields, Hello, Message


class LinkClosed(Exception):
    """The link is gone, whoever ended it."""


class LoginRefused(Exception):
    """By a broker."""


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

    async def wait_sent(self) -> None:
        """After `close`: returns once the program may exit without losing what it sent."""


Connect = Callable[[Hello], Awaitable[Link]]
Serve = Callable[[Link], Coroutine[None, None, None]]


def is_lasting(error: BaseException) -> bool:
    """Whether a failure to connect comes from settings, so that trying again will not mend it."""
    no_tls = isinstance(error, ssl.SSLError) and error.reason == "WRONG_VERSION_NUMBER"
    return no_tls or isinstance(error, LoginRefused | ssl.SSLCertVerificationError)


def reason_for(error: BaseException | None) -> str:
    if isinstance(error, TimeoutError):
        return "it does not answer"
    if isinstance(error, ssl.SSLError):
        return f"TLS failed: {error.reason or 'it hung up'}"
    if isinstance(error, OSError) and error.errno and error.errno > 0:
        return os.strerror(error.errno)
    return str(error)
