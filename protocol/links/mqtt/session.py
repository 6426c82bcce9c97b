"""One connection to a broker, subscribed to one topic."""

import asyncio
import contextlib
import functools
import logging
import math
import socket
import ssl
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import aiomqtt

from protocol import limits
from protocol.links import LoginRefused
from protocol.links.address import Address
from protocol.tasks import cancel, race

_quiet = logging.Logger("mqtt", logging.CRITICAL)  # its failures reach us as exceptions
_NO_DELAY = [(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)]  # or each answer takes 40 ms longer
_BAD_LOGIN = ("Bad user name or password", "Not authorized")


@dataclass(frozen=True)
class Broker:
    address: Address
    tls: ssl.SSLContext | None


class Session:
    """Its methods and `on_message` run on the loop that made it, whichever loop does the I/O."""

    def __init__(
        self,
        broker: Broker,
        identifier: str,
        topic: str,
        on_message: Callable[[str, bytes], None],
        will: tuple[str, bytes] | None = None,
    ) -> None:
        self._home = asyncio.get_running_loop()
        self._away = self._home if _watches_sockets(self._home) else _selector_loop()
        self._broker, self._identifier, self._topic, self._will = broker, identifier, topic, will
        self._on_message = on_message
        self._client: aiomqtt.Client | None = None
        self._unconfirmed: set[asyncio.Task[None]] = set()
        self._closing = asyncio.Event()
        self._subscribed = asyncio.Event()
        self.failure: BaseException | None = None
        self.ended = asyncio.Event()
        self._running = asyncio.run_coroutine_threadsafe(self._run(), self._away)

    async def open(self) -> None:
        """Returns once subscribed. Raises `OSError` or `LoginRefused`."""
        try:
            await race(self._subscribed.wait(), self.ended.wait())
        except asyncio.CancelledError:
            self.close()
            raise
        if self.failure and not self._subscribed.is_set():
            raise self.failure

    def publish(self, topic: str, payload: bytes) -> None:
        """It may be lost, as it may be at any broker."""
        _call(self._home, self._away, self._publish, topic, payload)

    def close(self) -> None:
        """What was published gets a moment to leave."""
        _call(self._home, self._away, self._closing.set)

    async def wait_ended(self) -> None:
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(self.ended.wait(), limits.HANG_UP_SECONDS)

    async def _run(self) -> None:
        try:
            async with self._new_client() as client:
                granted = await client.subscribe(self._topic, qos=1)
                if getattr(granted[0], "is_failure", False):
                    raise LoginRefused(f"it does not let this login read {self._topic}")
                self._client = client
                _call(self._away, self._home, self._subscribed.set)
                await race(self._until_lost(client), self._until_closed())
        except aiomqtt.MqttError as error:
            self.failure = self._cause_of(error)
        except Exception as error:
            self.failure = error
        finally:
            self._client = None
            await cancel(list(self._unconfirmed))
            _call(self._away, self._home, self.ended.set)

    def _cause_of(self, error: aiomqtt.MqttError) -> Exception:
        cause, secure = error.__context__, self._broker.address.secure
        if self._client:
            return ConnectionError("it hung up")
        if isinstance(cause, ConnectionResetError | ssl.SSLEOFError) and secure:
            return ConnectionError("it hung up at once; is it plain mqtt://?")
        if isinstance(cause, OSError) and not isinstance(cause, TimeoutError):
            return cause
        if str(getattr(error, "rc", "")) in _BAD_LOGIN:
            return LoginRefused("it refused the login")
        return ConnectionError("it does not answer" + "; does it need mqtts://?" * (not secure))

    def _new_client(self) -> aiomqtt.Client:
        address, take = (
            self._broker.address,
            partial(_call, self._away, self._home, self._on_message),
        )

        class Straight(asyncio.Queue[aiomqtt.Message]):
            """Hands each message on at once: aiomqtt's own queue costs a task for each."""

            def put_nowait(self, message: aiomqtt.Message) -> None:
                if not message.retain:  # a leftover of some earlier auction
                    take(message.topic.value, message.payload)

        client = aiomqtt.Client(
            address.host,
            address.port,
            username=address.login.username if address.login else None,
            password=address.login.password if address.login else None,
            identifier=self._identifier,
            will=self._will and aiomqtt.Will(*self._will, qos=1),
            tls_context=self._broker.tls,
            keepalive=limits.BROKER_KEEPALIVE_SECONDS,
            timeout=limits.CONNECT_SECONDS / 2,
            max_inflight_messages=0,  # no limit but ours
            socket_options=_NO_DELAY,
            queue_type=Straight,
            logger=_quiet,
        )
        client.pending_calls_threshold = sys.maxsize
        return client

    async def _until_lost(self, client: aiomqtt.Client) -> None:
        await anext(client.messages)  # it gets none, and raises when the connection breaks

    async def _until_closed(self) -> None:
        await self._closing.wait()
        if self._unconfirmed:
            await asyncio.wait(self._unconfirmed, timeout=limits.HANG_UP_SECONDS / 2)

    def _publish(self, topic: str, payload: bytes) -> None:
        if self._client and len(self._unconfirmed) < limits.UNCONFIRMED_MESSAGES:
            task = self._away.create_task(self._client.publish(topic, payload, 1, timeout=math.inf))
            self._unconfirmed.add(task)
            task.add_done_callback(self._confirmed)

    def _confirmed(self, task: asyncio.Task[None]) -> None:
        self._unconfirmed.discard(task)
        if not task.cancelled():
            task.exception()  # a broken connection shows in `_until_lost`


def _call(
    here: asyncio.AbstractEventLoop,
    there: asyncio.AbstractEventLoop,
    job: Callable[..., object],
    *arguments: Any,
) -> None:
    if here is there:
        job(*arguments)
    else:
        with contextlib.suppress(RuntimeError):  # that loop has closed
            there.call_soon_threadsafe(job, *arguments)


def _watches_sockets(loop: asyncio.AbstractEventLoop) -> bool:
    """aiomqtt needs that, and Windows' usual loop cannot do it."""
    return sys.platform != "win32" or isinstance(loop, asyncio.SelectorEventLoop)


@functools.cache
def _selector_loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.SelectorEventLoop()
    threading.Thread(target=loop.run_forever, name="mqtt", daemon=True).start()
    return loop
