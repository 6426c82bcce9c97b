"""A rehearsal with the auctioneer and each desk on a host of its own."""

import time

import psutil
import pytest

import wattclock
from tests.cases import AUCTION, write_case

CUT_SECONDS = 3


@pytest.mark.parametrize("cut_link", ["tcp", "mqtt"])
def test_a_host_that_is_cut_off_and_comes_back_misses_nothing(
    new_host, mosquitto, start, tmp_path, out, cut_link
):
    case = write_case(tmp_path / "case", AUCTION.replace("amount = 10", "amount = 0.1"))
    house, hosts = new_host(), {"tcp": new_host(), "mqtt": new_host()}
    house.join(hosts["tcp"], "tcp", "10.1.0.1", "10.1.0.2")
    house.join(hosts["mqtt"], "mqtt", "10.2.0.1", "10.2.0.2")
    broker = mosquitto(case, on=house, host="0.0.0.0").start()
    logins, seats = ("--logins", broker.logins), ("--seats", out / "seats.csv")
    server = start(
        "serve", case, "--out", out, "--host", "0.0.0.0", "--mqtt", broker.url, *logins, on=house
    )
    desks = [
        start(
            "bid",
            case / "bidders/north.toml",
            "--connect",
            "tcp://10.1.0.1",
            *seats,
            on=hosts["tcp"],
        ),
        start(
            "bid",
            case / "bidders/south.toml",
            "--connect",
            f"mqtt://10.2.0.1:{broker.port}",
            *logins,
            *seats,
            on=hosts["mqtt"],
        ),
    ]
    server.read_until("Round 5 ")
    # With both desks held still, the cut comes before the close however slow `ip` is.
    for desk in desks:
        psutil.Process(desk.pid).suspend()
    house.ip(f"link set {cut_link} down")
    for desk in desks:
        psutil.Process(desk.pid).resume()
    time.sleep(CUT_SECONDS)
    assert wattclock.verify(out / "auction.db").status == "open"
    house.ip(f"link set {cut_link} up")
    for command in (*desks, server):
        command.finish()
    local = wattclock.run(case, tmp_path / "local").folder
    assert (out / "bids.csv").read_bytes() == (local / "bids.csv").read_bytes()
