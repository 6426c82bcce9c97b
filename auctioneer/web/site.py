"""The routes, and the checks that every request passes."""

import asyncio
import contextlib
import re
from collections.abc import Awaitable, Callable
from typing import Annotated
from urllib.parse import urlsplit

from aiohttp import hdrs, web
from pydantic import Field

from auctioneer import acts
from auctioneer.formats.base import Refusal
from auctioneer.house import House
from auctioneer.keys import Links
from auctioneer.seats import same_secret
from auctioneer.web.assets import Assets
from auctioneer.web.door import Door, TooManyGuesses
from auctioneer.web.feed import feed
from auctioneer.web.views import ConsoleView, PublicView, qr_code
from protocol import frames, limits
from protocol.links import Link, LinkClosed, Serve
from protocol.links.websocket import WebSocketLink
from protocol.messages import Error, Fields, Message, WireError, parse_as
from protocol.tasks import race
from scenarios.errors import InputError

REQUEST_BYTES = 16 * limits.KIB
MOST_FEEDS = 64  # of consoles, and as many of projectors


class Join(Message):
    code: str
    nickname: str
    ticket: Annotated[str, Field(min_length=16)]


class Site:
    def __init__(self, house: House, links: Links) -> None:
        self._house = house
        self._links = links
        self._assets = Assets(house.auction.format.page_folder)
        self._door = Door(house, links.keys)
        self._feeds: dict[type[PublicView], list[Link]] = {ConsoleView: [], PublicView: []}

    async def answer(
        self, request: web.BaseRequest, trust: Callable[[], object]
    ) -> web.StreamResponse:
        """`trust` is for when the connection has shown a token."""
        if not self._from_our_pages(request):
            response = _refused(403, "bad_origin", "another site's page may not call this one")
        elif request.headers.get(hdrs.UPGRADE, "").lower() == "websocket":
            serve = self._feed if request.path == "/feed" else self._house.serve
            return await _converse(request, serve, trust)
        elif (request.method, request.path) == ("POST", "/join"):
            response = await _as_json(self._join, request)
        elif (request.method, request.path) == ("POST", "/acts"):
            response = await _as_json(self._act, request)
        elif (request.method, request.path) == ("GET", "/about"):
            auction = self._house.auction
            about = {"id": auction.charter.id, "name": auction.charter.case.name}
            response = web.json_response({**about, "walk_in": bool(auction.proceedings.walk_in)})
        else:
            response = self._assets.answer(request)
        response.headers.setdefault(hdrs.CACHE_CONTROL, "no-store")
        response.headers.update(
            _guards(request.headers.get(hdrs.HOST, ""), self._assets.inline_script)
        )
        return response

    async def see_feeds_out(self) -> None:
        """Consoles and projectors hear the close before the auctioneer leaves."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(limits.HANG_UP_SECONDS):
                while any(self._feeds.values()):
                    await asyncio.sleep(0.02)

    def _from_our_pages(self, request: web.BaseRequest) -> bool:
        """A program sends no origin. Behind a proxy, the public address is ours too."""
        origin = request.headers.get(hdrs.ORIGIN, "").lower()
        public = urlsplit(self._links.base)
        host = request.headers.get(hdrs.HOST, "").lower()
        return origin in ("", f"{request.scheme}://{host}", f"{public.scheme}://{public.netloc}")

    async def _join(self, request: web.BaseRequest) -> Fields:
        join = parse_as(Join, await _body(request))
        seat = await self._door.enter(join.code, join.nickname, join.ticket, request.remote or "")
        return {"seat": seat, "token": self._house.rounds.seats.tokens[seat]}

    async def _act(self, request: web.BaseRequest) -> Fields:
        token = request.headers.get(hdrs.AUTHORIZATION, "").removeprefix("Bearer ")
        if not same_secret(self._links.keys.token, token):
            raise Refusal("bad_token", "this is not the console's token")
        await self._house.act(act := acts.parse_act(await _body(request)))
        if not isinstance(act, acts.NewToken):
            return {}
        token = self._house.rounds.seats.tokens[act.seat]
        link = self._links.seat(act.seat, token)
        return {"token": token, "link": link, "qr": qr_code(link)}

    async def _feed(self, link: Link) -> None:
        with contextlib.suppress(TimeoutError, LinkClosed, WireError):
            async with asyncio.timeout(limits.HELLO_SECONDS):
                token = str((await link.receive()).get("token"))
            keys = self._links.keys
            for known, view in ((keys.token, ConsoleView), (keys.projector_token, PublicView)):
                if same_secret(known, token):
                    await self._keep_posted(link, view)
                    return
            link.send(Error(code="bad_token", message="this link is not one of this auction's"))

    async def _keep_posted(self, link: Link, view: type[PublicView]) -> None:
        watchers = self._feeds[view]
        if len(watchers) >= MOST_FEEDS:
            watchers[0].close()  # the oldest is the likeliest to be dead
        link.trust()
        watchers.append(link)
        try:
            await race(feed(self._house, view(self._house, self._links), link), _hang_up(link))
        finally:
            watchers.remove(link)


async def _hang_up(link: Link) -> None:
    await link.receive()  # a watcher has nothing more to say


async def _converse(
    request: web.BaseRequest, serve: Serve, trust: Callable[[], object]
) -> web.StreamResponse:
    socket = web.WebSocketResponse(max_msg_size=limits.BIDDER_MESSAGE_BYTES, compress=False)
    transport = request.transport
    await socket.prepare(request)
    assert transport
    link = WebSocketLink(socket, transport.abort, trust)
    try:
        await serve(link)
    finally:
        link.close()
    await link.wait_sent()
    return socket


async def _body(request: web.BaseRequest) -> Fields:
    if request.content_length is None or request.content_length > REQUEST_BYTES:
        raise WireError("too_large", f"a request needs a length, of at most {REQUEST_BYTES} bytes")
    return frames.decode_json(await request.read(), limits.STRANGER_FRAME_VALUES)


async def _as_json(
    job: Callable[[web.BaseRequest], Awaitable[Fields]], request: web.BaseRequest
) -> web.Response:
    try:
        response = web.json_response(await job(request))
    except TooManyGuesses as refusal:
        response = _refused(429, refusal.code, str(refusal))
        response.headers[hdrs.RETRY_AFTER] = str(refusal.seconds)
    except Refusal as refusal:
        status = 403 if refusal.code in ("bad_token", "bad_code") else 409
        response = _refused(status, refusal.code, str(refusal))
    except (WireError, InputError) as error:
        response = _refused(400, getattr(error, "code", "bad_message"), str(error))
    response.force_close()  # so the next one does not meet the end of this connection's time
    return response


def _refused(status: int, code: str, message: str) -> web.Response:
    return web.json_response({"code": code, "message": message}, status=status)


def _guards(host: str, inline_script: str) -> dict[str, str]:
    # Safari before 15.4 does not count a WebSocket as 'self'.
    sockets = f" ws://{host} wss://{host}" if re.fullmatch(r"[\w.-]+(:\d+)?", host, re.A) else ""
    return {
        "Content-Security-Policy": (
            f"default-src 'none'; script-src 'self' {inline_script}; style-src 'self'; "
            f"img-src 'self' data:; connect-src 'self'{sockets}; base-uri 'none'; "
            "form-action 'none'; frame-ancestors 'none'"
        ),
        "Referrer-Policy": "no-referrer",
        "X-Content-Type-Options": "nosniff",
        "Server": "wattclock",
    }
