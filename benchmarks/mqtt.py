"""A round with 100 MQTT bidders: `wattclock serve`, journal on, beside a bare aiomqtt exchange.

Both use one Mosquitto, with a login and an ACL for each seat. The first pair of figures has the
same light bidders on both sides, and the last has `wattclock bid` in their place.
"""

import asyncio
import contextlib
import itertools
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from statistics import median
from time import perf_counter

import msgpack

import wattclock
from benchmarks.bare_mqtt import client_of
from benchmarks.rounds import OFFER, REPEATS, write_case
from protocol.tasks import all_of
from scenarios.broker_logins import AUCTIONEER, read_logins
from scenarios.seat_tokens import read_tokens
from tests.cases import write_bidder
from tests.processes import free_port

SEATS, ROUNDS = 100, 100
STRATEGY = 'kind = "straightforward"\nblocks = [{ lots = 30, cost = 0 }]'


@contextlib.contextmanager
def running(command, until):
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        try:
            next(line for line in process.stdout if until in line)
            yield process
        finally:
            process.kill()


def median_ms(times):
    return 1e3 * median(later - earlier for earlier, later in itertools.pairwise(times))


async def light_bidders(port, logins, tokens):
    opened = {}

    async def bidder(seat):
        async with client_of(port, *logins[seat]) as client:

            async def send(**message):
                payload = msgpack.packb({**message, "connection": "benchmark"})
                await client.publish(f"wattclock/{seat}/up", payload, qos=1)

            await client.subscribe(f"wattclock/{seat}/down", qos=1)
            await send(type="hello", version=1, bidder=seat, token=tokens[seat])
            async for message in client.messages:
                if (fields := msgpack.unpackb(message.payload))["type"] == "round":
                    opened.setdefault(fields["round"], perf_counter())
                    if fields["round"] > ROUNDS:
                        return
                    await send(type="bid", round=fields["round"], offer=OFFER, seq=1)

    await asyncio.wait_for(all_of(map(bidder, tokens)), 600)
    return median_ms(opened.values())


def measure(folder, port, repeat):
    python, file = (sys.executable, "-m"), folder / "logins.csv"
    logins = read_logins(file)
    through = (f"mqtt://127.0.0.1:{port}", "--logins", file)

    def served(out):
        return running(
            [*python, "wattclock", "serve", folder, "--out", out, "--port", 0, "--mqtt", *through],
            b"Using the broker",
        )

    with served(out := folder / f"light-{repeat}") as server:
        threading.Thread(target=server.stdout.read).start()
        tokens = read_tokens(out / "seats.csv")
        ours = asyncio.run(light_bidders(port, logins, tokens))
    with running([*python, "benchmarks.bare_mqtt", SEATS, port, *logins[AUCTIONEER]], b"Using"):
        floor = asyncio.run(light_bidders(port, logins, tokens))
    with served(out := folder / f"station-{repeat}") as server:
        station = [
            *python,
            "wattclock",
            "bid",
            folder,
            "--seats",
            out / "seats.csv",
            "--log",
            out / "log",
            "--connect",
            *through,
        ]
        with running(station, b"joined") as desk:
            threading.Thread(target=desk.stdout.read).start()
            times = (perf_counter() for line in server.stdout if line.startswith(b"Round"))
            whole = median_ms(itertools.islice(times, ROUNDS))
    return floor, ours, whole


def main():
    mosquitto = shutil.which("mosquitto", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    if not mosquitto:
        sys.exit("This benchmark needs Mosquitto.")
    with tempfile.TemporaryDirectory() as name:
        folder, port = Path(name), free_port()
        write_case(folder, SEATS)
        for number in range(SEATS):
            write_bidder(folder, f"s{number}", STRATEGY)
        with running(
            [mosquitto, "-c", wattclock.broker(folder, folder, port=port)], b"running"
        ) as broker:
            threading.Thread(target=broker.stdout.read).start()
            samples = [measure(folder, port, repeat) for repeat in range(REPEATS)]
    floor, ours, whole = map(median, zip(*samples, strict=True))
    print(
        f"bare {floor:.1f} ms a round, wattclock {ours:.1f} ms: {ours / floor:.2f} times (target 2)"
    )
    print(f"with a real station for all {SEATS} seats {whole:.1f} ms: {whole / floor:.2f} times")


if __name__ == "__main__":
    main()
