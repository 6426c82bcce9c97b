import asyncio
import contextlib

import msgpack
import pytest

from protocol import frames, limits
from protocol.links import LinkClosed
from protocol.links.listener import Listener, bidders, bind
from protocol.messages import Error, Notice, Pong, WireError
from protocol.tasks import cancel


@pytest.fixture
async def listen():
    """Opens a port for `serve`, and returns a way to dial it."""
    tasks = []
    with contextlib.ExitStack() as stack:

        def open_port(serve, room=10):
            sock = stack.enter_context(bind("127.0.0.1", 0))
            tasks.append(asyncio.create_task(Listener(sock, None, bidders(serve), room).run()))

            async def dial():
                reader, writer = await asyncio.open_connection(*sock.getsockname())
                stack.callback(writer.transport.abort)
                return reader, writer

            return dial

        yield open_port
        await cancel(tasks)


async def echo(link):
    try:
        while True:
            fields = await link.receive()
            if fields.get("trust"):
                link.trust()
            link.send(Pong())
    except WireError as error:
        link.send(Error(code=error.code, message=str(error)))
    except LinkClosed:
        pass


async def answer(reader):
    async with asyncio.timeout(30):
        size = int.from_bytes(await reader.readexactly(4), "big")
        return msgpack.unpackb(await reader.readexactly(size))


async def test_a_large_frame_needs_trust_and_its_error_arrives_whole(listen):
    dial, large = listen(echo), frames.encode({"pad": "x" * 3 * limits.MIB})
    reader, writer = await dial()
    writer.write(large)
    await writer.drain()
    assert (await answer(reader))["code"] == "too_large"
    assert await reader.read() == b""
    reader, writer = await dial()
    writer.write(frames.encode({"trust": True}) + large)
    assert [await answer(reader), await answer(reader)] == [{"type": "pong"}] * 2


async def test_a_peer_that_has_finished_writing_is_still_answered(listen):
    reader, writer = await listen(echo)()
    writer.write(frames.encode({}) * 2)
    writer.write_eof()
    assert await reader.read() == frames.encode({"type": "pong"}) * 2


async def test_a_peer_that_never_reads_is_dropped(listen):
    sent = asyncio.get_running_loop().create_future()

    async def pour(link):
        megabytes = 0
        while megabytes < 100 and not link.closed:
            link.send(Notice(text="x" * limits.MIB))
            megabytes += 1
        sent.set_result(megabytes)

    await listen(pour)()
    assert await sent < 30  # the limit, and what the system buffers


async def test_a_peer_that_is_not_read_cannot_fill_our_memory(listen):
    _, writer = await listen(lambda link: asyncio.Future())()
    writer.write(bytes(64 * limits.MIB))
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(writer.drain(), 0.5)
    assert writer.transport.get_write_buffer_size() > 32 * limits.MIB


async def test_a_crowd_of_strangers_pushes_out_the_oldest_and_no_seat(listen):
    dial = listen(echo, room=3)
    peers = []
    for first in ({"trust": True}, {}, {}, {}, {}):
        reader, writer = await dial()
        writer.write(frames.encode(first))
        await answer(reader)
        peers.append((reader, writer))
    oldest, _ = peers.pop(1)
    assert await asyncio.wait_for(oldest.read(), 30) == b""
    for reader, writer in peers:
        writer.write(frames.encode({}))
        assert await answer(reader) == {"type": "pong"}
