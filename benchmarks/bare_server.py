"""The floor: asyncio streams that exchange a round's messages, with no rules and no journal."""

import asyncio
import itertools
import sys

import msgpack

PRODUCTS = ("A", "B", "C")
CALL = {
    "prices": dict.fromkeys(PRODUCTS, 999.99),
    "open": PRODUCTS,
    "restricted": dict.fromkeys(PRODUCTS, 0),
    "previous": dict.fromkeys(PRODUCTS, 10),
    "eligibility": 30,
}
NEWS = {"seconds_left": 900.0, "must_bid": True, "call": CALL, "standing": None, "seq": None}


def frame(message):
    payload = msgpack.packb(message, buf_size=512)
    return len(payload).to_bytes(4, "big") + payload


async def main(seats):
    writers, waiting, everybody = [], seats, asyncio.Event()

    async def attend(reader, writer):
        nonlocal waiting
        writers.append(writer)
        while True:
            size = int.from_bytes(await reader.readexactly(4), "big")
            message = msgpack.unpackb(await reader.readexactly(size))
            if message["type"] == "bid":
                writer.write(frame({"type": "accepted", "round": message["round"], "seq": 1}))
            waiting -= 1
            if not waiting:
                everybody.set()

    server = await asyncio.start_server(attend, "127.0.0.1", 0, backlog=seats)
    print(f"Listening on tcp://127.0.0.1:{server.sockets[0].getsockname()[1]}", flush=True)
    for number in itertools.count(1):
        await everybody.wait()
        everybody.clear()
        waiting = seats
        for writer in writers:
            writer.write(frame({"type": "round", "round": number, **NEWS}))


if __name__ == "__main__":
    asyncio.run(main(int(sys.argv[1])))
