"""One seat's link to the auctioneer, on a connection of its own to the broker."""

import asyncio
import contextlib

from protocol import frames, limits
from protocol.links import is_lasting, reason_for
from protocol.links.mqtt.inbox import Inbox
from protocol.links.mqtt.session import Broker, Session
from protocol.links.mqtt.topics import GONE, ROLL_CALL, Topics, payload
from protocol.messages import Bid, Fields, Hello, Message, Ping, WireError


class StationLink:
    def __init__(self, broker: Broker, hello: Hello) -> None:
        topics = Topics.of(broker.address)
        self._hello = hello
        self._up = topics.up(hello.bidder)
        self._gone = payload({"type": GONE}, hello.connection)
        self._inbox = Inbox()
        self._impatience: asyncio.TimerHandle | None = None
        # The same identifier each time: the broker then ends our last connection, and sends its
        # will, before this one's hello rather than after it.
        self.session = Session(
            broker,
            f"wc{hello.connection}",
            topics.down(hello.bidder),
            self._take,
            (self._up, self._gone),
        )
        self._watching = asyncio.create_task(self.session.ended.wait())
        self._watching.add_done_callback(lambda _: self._inbox.end())
        self.frame_bytes = 0
        self.closed = False

    async def receive(self) -> Fields:
        fields, self.frame_bytes = await self._inbox.get()
        return fields

    def send(self, message: Message) -> None:
        if self.closed:
            return
        self.session.publish(self._up, payload(vars(message), self._hello.connection))
        if isinstance(message, Hello | Bid | Ping) and not self._impatience:
            first = isinstance(message, Hello)
            self._expect_answer(
                limits.FIRST_HELLO_REPEAT_SECONDS if first else limits.HELLO_REPEAT_SECONDS
            )

    def trust(self) -> None:
        """The auctioneer is trusted from the start."""

    def close(self) -> None:
        if not self.closed:
            self.closed = True
            self._stop_expecting()
            self._watching.cancel()
            self.session.publish(self._up, self._gone)  # a will is not sent after a polite leave
            self.session.close()

    async def wait_sent(self) -> None:
        await self.session.wait_ended()

    def _take(self, topic: str, data: bytes) -> None:
        with contextlib.suppress(WireError):
            fields = frames.decode(data) if len(data) <= limits.FRAME_BYTES else {}
            if fields.get("connection") == self._hello.connection:
                self._stop_expecting()
                self._inbox.put(fields, len(data))
            elif fields.get("type") == ROLL_CALL:
                self.send(self._hello)

    def _expect_answer(self, seconds: float) -> None:
        """Silence may mean that the auctioneer has restarted, and its roll call was lost."""

        def greet_again() -> None:
            self._expect_answer(min(2 * seconds, limits.HELLO_REPEAT_SECONDS))
            self.send(self._hello)

        self._impatience = asyncio.get_running_loop().call_later(seconds, greet_again)

    def _stop_expecting(self) -> None:
        if self._impatience:
            self._impatience.cancel()
            self._impatience = None


async def connect(broker: Broker, hello: Hello) -> StationLink:
    link = StationLink(broker, hello)
    try:
        await link.session.open()
    except BaseException as error:
        link.close()
        if isinstance(error, OSError) and not is_lasting(error):
            raise ConnectionError(f"the broker is out of reach: {reason_for(error)}") from None
        raise
    return link
