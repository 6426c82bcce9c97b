"""The Python API of a generator's desk."""

import asyncio
import importlib.resources
import json
import signal
import subprocess
import sys

import numpy
import pytest

import wattclock
from scenarios.seat_tokens import read_tokens
from tests.cases import AUCTION, AWARDS, write_case


def south(call):
    return {"A": 50 if call.prices["A"] >= 75 else 15}


async def south_async(call):
    await asyncio.sleep(0)
    return south(call)


class South:
    async def bid(self, call):
        return south(call)


@pytest.fixture
def joining(start, case, out):
    (case / "bidders/south.toml").unlink()
    url = start("run", case, "--out", out).listening_on()
    return {"connect": url, "token": read_tokens(out / "seats.csv")["south"]}


@pytest.mark.parametrize(
    "strategy", [south, south_async, South()], ids=["plain", "async", "object"]
)
async def test_any_kind_of_strategy_bids_also_where_a_loop_is_running(joining, strategy):
    heard = wattclock.bid(wattclock.Bidder("south", strategy), **joining)
    assert heard["south"]["awards"] == AWARDS[1:]


async def test_an_async_strategy_shares_the_callers_loop_and_its_limits_hold(joining, tmp_path):
    orders = asyncio.Queue()

    async def greedy(call):
        return {"A": await orders.get()}

    bidder = wattclock.Bidder("south", greedy, most_lots=numpy.int64(30), lowest_price={"A": 90})
    bidding = asyncio.create_task(wattclock.bid_async(bidder, **joining, log=tmp_path / "log"))
    for _ in range(3):
        await asyncio.sleep(0.01)
        orders.put_nowait(1000)
    assert await bidding == {"south": {"status": "closed", "prices": {"A": 80}, "awards": []}}

    text = (tmp_path / "log").read_text()
    lines = [json.loads(line) for line in text.splitlines()]
    assert [line["type"] for line in lines] == [
        "welcome",
        *["round", "warning", "bid", "accepted"] * 3,
        "closed",
    ]
    assert [line["offer"]["quantities"]["A"] for line in lines if "offer" in line] == [30, 30, 0]
    assert joining["token"] not in text and (tmp_path / "log").stat().st_mode & 0o077 == 0


async def test_an_async_strategy_that_hangs_or_fails_is_covered(start, tmp_path, out, caplog):
    case = write_case(tmp_path / "case", AUCTION.replace("round_seconds = 60", "round_seconds = 4"))
    (case / "bidders/south.toml").unlink()
    url, cancelled = start("run", case, "--out", out).listening_on(), []

    async def moody(call):
        if call.round == 2:
            sys.exit("no data")
        return south(call) if call.round != 3 else await asyncio.get_running_loop().create_future()

    async def watched(call):
        try:
            return await moody(call)
        except asyncio.CancelledError:
            cancelled.append(call.round)
            raise

    bidder = wattclock.Bidder("south", watched, fallback="repeat", fallback_seconds=100)
    heard = await wattclock.bid_async(bidder, url, seats=out / "seats.csv")
    assert (heard["south"]["awards"], cancelled) == (AWARDS[1:], [3])
    assert "test_desk.py, line" in caplog.text and "SystemExit: no data" in caplog.text
    assert "round 3: there is no offer yet" in caplog.text


async def test_a_whole_run_works_where_a_loop_is_running(case, out):
    assert wattclock.run(case, out).awards == AWARDS


def test_an_interrupted_cell_leaves_the_auction(start, case, out):
    server = start("serve", case, "--out", out, "--port", 0)
    cell = (
        "import asyncio, sys, wattclock\n"
        "async def cell():\n"
        "    try: wattclock.bid(sys.argv[1], sys.argv[2], seats=sys.argv[3])\n"
        "    except KeyboardInterrupt: sys.stdin.read()\n"
        "asyncio.new_event_loop().run_until_complete(cell())"
    )
    arguments = (case / "bidders/north.toml", server.listening_on(), out / "seats.csv")
    preamble = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    with subprocess.Popen(
        [sys.executable, "-c", preamble + cell, *arguments], stdin=subprocess.PIPE
    ) as kernel:
        server.read_until("north joined")
        kernel.send_signal(signal.SIGINT)
        server.read_until("north went offline")
        assert kernel.poll() is None


@pytest.mark.parametrize(
    ("bidders", "message"),
    [
        (south, "is not a bidder; give a file, or wattclock.Bidder"),
        (wattclock.Bidder("south", South), "a function, or an object"),
        (wattclock.Bidder("south", lambda: {}), "must take the call alone"),
        (wattclock.Bidder("south", south, most_lots=-1), "most_lots: must be greater"),
        (
            wattclock.Bidder("south", south, lowest_price=float("nan")),
            "lowest_price: must be a finite",
        ),
        (wattclock.Bidder("south", south, fallback="pray"), "'withdraw' or 'repeat'"),
        ([wattclock.Bidder("south", south)] * 2, "two bidders are for seat 'south'"),
        ([], "--seat NAME"),
    ],
)
def test_a_bad_bidder_is_refused_before_connecting(bidders, message):
    with pytest.raises(wattclock.InputError, match=message):
        wattclock.bid(bidders, "tcp://127.0.0.1:1", give_up_seconds=0)


def test_the_import_loads_nothing_heavy():
    probe = "import sys, wattclock; wattclock.Bidder, wattclock.bid; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", probe], text=True).split()
    assert not {"numpy", "aiohttp", "aiomqtt", "rich", "jinja2"} & set(loaded)


def test_a_fallback_is_loud_in_a_script_that_keeps_a_log(joining, tmp_path):
    script = (
        "import sys, wattclock\n"
        "bidder = wattclock.Bidder('south', lambda call: 1 / 0)\n"
        "wattclock.bid(bidder, sys.argv[1], token=sys.argv[2], log='l')"
    )
    command = [sys.executable, "-c", script, *joining.values()]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "falls back" in done.stderr and "ZeroDivisionError" in (tmp_path / "l").read_text()


def test_every_package_that_a_public_name_comes_from_is_marked_as_typed():
    packages = {getattr(wattclock, name).__module__.partition(".")[0] for name in wattclock.__all__}
    for package in {*packages, "protocol"}:
        assert importlib.resources.files(package).joinpath("py.typed").is_file()
