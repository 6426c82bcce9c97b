"""The auctioneer's one connection to the broker, sorted into a link for each station."""

import asyncio
import logging
import secrets
from collections.abc import Callable, Sequence
from typing import NoReturn
from urllib.parse import unquote

from protocol import frames, limits
from protocol.links import LinkClosed, LoginRefused, Serve, is_lasting, reason_for
from protocol.links.mqtt.inbox import Inbox
from protocol.links.mqtt.session import Broker, Session
from protocol.links.mqtt.topics import GONE, ROLL_CALL, Connection, Topics, payload
from protocol.messages import Error, Fields, Message, WireError
from protocol.tasks import cancel

log = logging.getLogger("wattclock.broker")

_BEHIND = {"type": "ping", "round": -1}  # is answered with the present round


class GuestLink:
    def __init__(self, publish: Callable[[Fields], None]) -> None:
        self._publish = publish
        self.inbox = Inbox()
        self.trusted = False
        self.frame_bytes = 0
        self.closed = False

    async def receive(self) -> Fields:
        fields, self.frame_bytes = await self.inbox.get()
        if self.closed:
            raise LinkClosed
        return fields

    def send(self, message: Message) -> None:
        if not self.closed:
            self._publish(vars(message))

    def trust(self) -> None:
        self.trusted = True

    def close(self) -> None:
        self.closed = True
        self.inbox.end()

    async def wait_sent(self) -> None:
        """The gateway sees to that."""


class Gateway:
    def __init__(self, broker: Broker, serve: Serve, room: int, expected: Sequence[str]) -> None:
        """`room` is how many links there may be. The `expected` seats may think they have one."""
        self._expected = expected
        self._broker = broker
        self._topics = Topics.of(broker.address)
        self._serve = serve
        self._room = room
        self._session: Session | None = None
        self._links: dict[str, dict[Connection, GuestLink]] = {}  # by topic, and by connection
        self._visits: set[asyncio.Task[None]] = set()

    async def run(self) -> NoReturn:
        """Comes back to the broker until cancelled. Only a first try can fail for good."""
        identifier, address = f"wc{secrets.token_hex(8)}", self._broker.address
        pause, reported = limits.FIRST_RETRY_SECONDS, None
        try:
            while True:
                session = Session(self._broker, identifier, self._topics.every_up, self._take)
                self._session = session
                try:
                    await session.open()
                    if reported:
                        log.warning("The broker %s is back.", address)
                    else:
                        log.info("Using the broker %s.", address)
                    pause, reported = limits.FIRST_RETRY_SECONDS, ""
                    self._catch_up(session)
                    await session.ended.wait()
                except (OSError, LoginRefused) as error:
                    if reported is None and is_lasting(error):
                        raise
                if (reason := reason_for(session.failure)) != reported:
                    log.warning("Waiting for the broker %s (%s).", address, reported := reason)
                await asyncio.sleep(pause)
                pause = min(2 * pause, limits.BROKER_RETRY_SECONDS)
        finally:
            await cancel(list(self._visits))
            if self._session:
                self._session.close()
                await self._session.wait_ended()

    def _catch_up(self, session: Session) -> None:
        """Links outlive the broker's absence, but whatever was said during it is lost."""
        for links in self._links.values():
            for link in links.values():
                link.inbox.put(_BEHIND, 0)
        for seat in self._expected:
            session.publish(self._topics.down(seat), payload({"type": ROLL_CALL}, None))
        self._expected = ()

    def _take(self, topic: str, data: bytes) -> None:
        links = self._links.get(topic, {})
        if any(link.trusted for link in links.values()):
            most_bytes, most_values = limits.BIDDER_MESSAGE_BYTES, limits.FRAME_VALUES
        else:
            most_bytes, most_values = limits.STRANGER_FRAME_BYTES, limits.STRANGER_FRAME_VALUES
        if len(data) > most_bytes or any(link.inbox.full for link in links.values()):
            return
        try:
            fields = frames.decode(data, most_values)
        except WireError:
            return  # it names no connection, so there is nobody to answer
        connection = fields.get("connection")
        if (
            not isinstance(connection, Connection)
            or len(str(connection)) > limits.CONNECTION_LETTERS
        ):
            return
        link = links.get(connection)
        if fields.get("type") == GONE:
            if link:
                link.inbox.end()  # after what it sent before
                self._forget(topic, connection, link)
        elif link and not link.closed:
            link.inbox.put(fields, len(data))
        elif fields.get("type") == "hello" and len(self._visits) < self._room:
            self._admit(topic, connection, fields, len(data))

    def _admit(self, topic: str, connection: Connection, hello: Fields, size: int) -> None:
        down = topic.removesuffix("up") + "down"

        def publish(fields: Fields) -> None:
            assert self._session
            self._session.publish(down, payload(fields, connection))

        link = GuestLink(publish)
        if hello.get("bidder") != unquote(topic.split("/")[-2]):  # or an ACL would protect nothing
            link.send(Error(code="bad_token", message="a seat must speak on its own topic"))
            return
        link.inbox.put(hello, size)
        self._links.setdefault(topic, {})[connection] = link
        visit = asyncio.create_task(self._serve(link))
        self._visits.add(visit)
        visit.add_done_callback(self._visits.discard)
        visit.add_done_callback(lambda _: self._forget(topic, connection, link))

    def _forget(self, topic: str, connection: Connection, link: GuestLink) -> None:
        if self._links.get(topic, {}).get(connection) is link:
            del self._links[topic][connection]
            if not self._links[topic]:
                del self._links[topic]
