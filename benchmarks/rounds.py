"""A round with many TCP bidders: `wattclock serve`, journal on, beside a bare exchange.

Both servers face the same light bidders, which run in this process.
"""

import asyncio
import itertools
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from time import perf_counter

import msgpack
import psutil

from benchmarks.bare_server import PRODUCTS, frame
from scenarios.seat_tokens import read_tokens
from wattclock.machine.open_files import make_room

OFFER = {"quantities": dict.fromkeys(PRODUCTS, 10)}
REPEATS = 3


@dataclass
class Sample:
    """Taken as a round opens."""

    at: float
    cpu: float
    megabytes: float


class Bidder(asyncio.Protocol):
    def __init__(self, seat, token, on_round):
        self._hello = {"type": "hello", "version": 1, "bidder": seat, "token": token}
        self._on_round = on_round
        self._buffer = b""

    def connection_made(self, transport):
        self._transport = transport
        transport.write(frame(self._hello))

    def data_received(self, data):
        self._buffer += data
        while len(self._buffer) >= (end := 4 + int.from_bytes(self._buffer[:4], "big")):
            message, self._buffer = msgpack.unpackb(self._buffer[4:end]), self._buffer[end:]
            if message["type"] == "round" and self._on_round(message["round"]):
                bid = {"type": "bid", "round": message["round"], "offer": OFFER, "seq": 1}
                self._transport.write(frame(bid))


async def bid(server, port, tokens, rounds):
    loop, samples, done = asyncio.get_running_loop(), [], asyncio.Event()

    def on_round(number):
        if number > len(samples):
            cpu = sum(server.cpu_times()[:2])
            samples.append(Sample(perf_counter(), cpu, server.memory_info().rss / 2**20))
        if number > rounds:
            done.set()
        return number <= rounds

    links = [
        await loop.create_connection(
            lambda s=seat, t=token: Bidder(s, t, on_round), "127.0.0.1", port
        )
        for seat, token in tokens.items()
    ]
    await asyncio.wait_for(done.wait(), 600)
    server.kill()
    for transport, _ in links:
        transport.abort()
    return samples


def measure(arguments, read_seats, rounds):
    with subprocess.Popen([sys.executable, "-m", *arguments], stdout=subprocess.PIPE) as server:
        try:
            port = int(server.stdout.readline().rpartition(b":")[2])
            threading.Thread(target=server.stdout.read).start()  # or a long run fills the pipe
            return asyncio.run(bid(psutil.Process(server.pid), port, read_seats(), rounds))
        finally:
            server.kill()


def bare(seats, rounds):
    tokens = {f"s{number}": "" for number in range(seats)}
    return measure(["benchmarks.bare_server", str(seats)], lambda: tokens, rounds)


def write_case(folder, seats):
    (folder / "auction.toml").write_text(
        'version = 1\nname = "Load"\nformat = "clock"\n'
        '[rules]\ndecrement = { kind = "fixed", amount = 0.01 }\n'
        + "".join(
            f'[[products]]\nname = "{p}"\ndemand = 1\nstart_price = 999\nreserve_price = 1\n'
            for p in PRODUCTS
        )
        + "".join(f'[[seats]]\nname = "s{n}"\neligibility = 30\n' for n in range(seats))
    )


def served(seats, rounds):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_case(folder, seats)
        arguments = ["wattclock", "serve", name, "--out", name, "--port", "0"]
        return measure(arguments, lambda: read_tokens(folder / "seats.csv"), rounds)


def round_ms(samples):
    return 1e3 * median(b.at - a.at for a, b in itertools.pairwise(samples))


def cpu_ms(samples):
    return 1e3 * (samples[-1].cpu - samples[0].cpu) / (len(samples) - 1)


def main():
    make_room(10_000)
    for seats, rounds in ((100, 200), (1000, 60), (10_000, 8)):
        pairs = [(bare(seats, rounds), served(seats, rounds)) for _ in range(REPEATS)]
        floors, ours = zip(*pairs, strict=True)
        floor, time = median(map(round_ms, floors)), median(map(round_ms, ours))
        cpu = median(map(cpu_ms, ours)) / median(map(cpu_ms, floors))
        print(
            f"{seats:,} bidders: bare {floor:.1f} ms a round, wattclock {time:.1f} ms, "
            f"{time / floor:.2f} times (in CPU time {cpu:.2f}), {ours[0][-1].megabytes:.0f} MB"
        )
    long = served(1000, 1000)
    for first in (50, 900):
        part = long[first : first + 101]
        print(
            f"1,000 bidders, rounds {first} to {first + 100}: {round_ms(part):.1f} ms a round, "
            f"{part[-1].megabytes:.0f} MB"
        )


if __name__ == "__main__":
    main()
