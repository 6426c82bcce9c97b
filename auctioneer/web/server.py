"""HTTP on the connections that a `Listener` accepts."""

import asyncio
import contextlib
import logging
from collections.abc import Callable
from typing import cast

from aiohttp import web
from aiohttp.http_exceptions import HttpProcessingError

from auctioneer.web.site import Site
from protocol import limits


def _our_fault(record: logging.LogRecord) -> bool:
    """A peer's garbled request is no news for the operator, and its text may hold a token."""
    error = record.exc_info and record.exc_info[1]
    return not isinstance(error, HttpProcessingError | ConnectionError)


log = logging.getLogger("wattclock.web")
log.addFilter(_our_fault)


class WebGuest(web.Server):
    """A server for one connection, so that its end and its trust can be told apart."""

    def __init__(self, site: Site, trust: Callable[[], object]) -> None:
        super().__init__(
            self._answer,
            handler_cancellation=False,
            access_log=None,
            logger=log,
            lingering_time=limits.HANG_UP_SECONDS,
            auto_decompress=False,
        )
        self._site = site
        self._trust = trust
        self._trusted = False
        self._gone = asyncio.Event()
        self._answering: asyncio.Task[object] | None = None
        self.protocol = self()

    async def attend(self) -> None:
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(self._gone.wait(), limits.PAGE_SECONDS)
        if self._trusted:
            await self._gone.wait()

    async def see_out(self) -> None:
        if self._answering and self._gone.is_set():  # a seat's last messages may yet be read
            await asyncio.wait([self._answering], timeout=limits.HANG_UP_SECONDS)

    def abort(self) -> None:
        if self.protocol.transport:
            self.protocol.transport.abort()
        if self._answering:
            self._answering.cancel()

    def connection_lost(
        self, handler: web.RequestHandler, exc: BaseException | None = None
    ) -> None:
        super().connection_lost(handler, exc)
        self._gone.set()

    async def _answer(self, request: web.BaseRequest) -> web.StreamResponse:
        self._answering = cast(asyncio.Task[object], asyncio.current_task())
        return await self._site.answer(request, self._shown_a_token)

    def _shown_a_token(self) -> None:
        self._trusted = True
        self._trust()
