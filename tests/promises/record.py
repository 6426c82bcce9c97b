"""Records the fixtures of a new format: `python -m tests.promises.record tests/promises/v1/NAME`.

The folder must hold a small `case`. Fixtures that exist are never written again.
"""

import contextlib
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import wattclock
from auctioneer.journal import Journal
from auctioneer.results import RESULT_NAMES
from scenarios.seat_tokens import read_tokens
from tests.processes import Command, RawBidder


def record(folder):
    (stored := folder / "stored").mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        played, served = Path(scratch, "played"), Path(scratch, "served")
        wattclock.run(folder / "case", played, seed=1)
        for name in ("auction.db", *RESULT_NAMES):
            if (played / name).exists():
                shutil.copyfile(played / name, stored / name)
        with contextlib.closing(Journal.open(played / "auction.db", writable=False)) as journal:
            offers = {(e.seat, e.round): e.fields["offer"] for e in journal.entries("bid")}
        serve = ["serve", folder / "case", "--out", served, "--port", "0", "--seed", "1"]
        command = [sys.executable, "-m", "wattclock", *serve]
        with Command(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
            url = server.listening_on()
            lines = list(_conversation(url, read_tokens(served / "seats.csv"), offers))
            server.finish()
    (folder / "wire.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines), "utf-8")


def _conversation(url, tokens, offers):
    peers = {seat: RawBidder(url) for seat in tokens}

    def exchange(seat, **message):
        peers[seat].say(**message | ({"token": tokens[seat]} if "token" in message else {}))
        yield {"seat": seat, "says": message}
        yield {"seat": seat, "hears": peers[seat].hear()}

    for seat in peers:
        yield from exchange(seat, type="hello", version=1, bidder=seat, token="")
    while True:
        news = {seat: peer.hear() for seat, peer in peers.items()}
        yield from ({"seat": seat, "hears": message} for seat, message in news.items())
        if (number := news[seat].get("round")) is None:
            return
        if number == 1:
            yield from exchange(seat, type="bid", round=1, offer={"no": "offer"}, seq=1)
        for seat in filter(lambda seat: news[seat]["must_bid"], peers):
            yield from exchange(seat, type="bid", round=number, offer=offers[seat, number], seq=2)


if __name__ == "__main__":
    record(Path(sys.argv[1]))
