"""The floor on MQTT: aiomqtt exchanges a round's messages, with no rules and no journal."""

import asyncio
import itertools
import socket
import sys

import aiomqtt
import msgpack

from benchmarks.bare_server import NEWS


def client_of(port, username, password):
    client = aiomqtt.Client(
        "127.0.0.1",
        int(port),
        username=username,
        password=password,
        max_inflight_messages=0,
        socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
    )
    client.pending_calls_threshold = sys.maxsize
    return client


async def main(seats, *login):
    async with client_of(*login) as client, asyncio.TaskGroup() as tasks:

        def send(topic, message):
            payload = msgpack.packb({**message, "connection": "benchmark"})
            tasks.create_task(client.publish(topic, payload, qos=1))

        await client.subscribe("wattclock/+/up", qos=1)
        print("Using the broker", flush=True)
        for number in itertools.count(1):
            topics = []
            async for message in client.messages:
                topics.append(message.topic.value.removesuffix("up") + "down")
                fields = msgpack.unpackb(message.payload)
                if fields["type"] == "bid":
                    send(topics[-1], {"type": "accepted", "round": fields["round"], "seq": 1})
                if len(topics) == int(seats):
                    break
            for topic in topics:
                send(topic, {"type": "round", "round": number, **NEWS})


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
