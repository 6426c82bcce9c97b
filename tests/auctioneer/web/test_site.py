"""The web port of a real auctioneer, as a program meets it."""

import contextlib
import csv
import json
import socket
from urllib.parse import parse_qs, urlsplit

import aiohttp
import pytest

from auctioneer.keys import Keys
from protocol import limits
from scenarios.seat_tokens import read_tokens
from tests.processes import Operator


@pytest.fixture
def server(start, case, out):
    server = start(
        "serve", case, "--out", out, "--port", 0, "--public-url", "https://Bid.example/x"
    )
    server.url = server.listening_on()
    return server


@pytest.fixture
def operator(server, out):
    return Operator(out)


@contextlib.asynccontextmanager
async def socket_to(operator, path="ws", **options):
    async with (
        aiohttp.ClientSession() as session,
        session.ws_connect(operator.base + path, **options) as connection,
    ):
        yield connection


def hello(out, seat="north"):
    return {
        "type": "hello",
        "version": 1,
        "bidder": seat,
        "token": read_tokens(out / "seats.csv")[seat],
    }


def test_links_keep_their_secrets_after_the_hash_and_pages_come_guarded(server, operator, out):
    row = next(csv.DictReader((out / "seats.csv").read_text().splitlines()))
    link = urlsplit(row["link"])
    assert link[:4] == ("https", "bid.example", "/x/seat", "")
    assert parse_qs(link.fragment) == {"seat": ["north"], "token": [row["token"]]}
    assert operator.keys["console"] in server.read_until("console")
    assert (out / "operator.json").stat().st_mode & 0o077 == 0
    for path in ("", "seat", "console", "projector", "static/seat.js", "format/form.js", "nothing"):
        answer = operator.request(path)
        assert answer.status == (404 if path == "nothing" else 200)
        policy = answer.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "unsafe" not in policy
        assert answer.headers["Referrer-Policy"] == "no-referrer"
    for path in ("static/../site.py", "static/%2e%2e/site.py", "format/../rules.py", "seats.csv"):
        assert operator.request(path).status == 404


def test_acts_need_the_consoles_own_token(operator, out):
    projector = Keys(**operator.keys).projector_token
    for token in ("", hello(out)["token"], projector, "é"):
        assert (
            operator.request("acts", {"act": "start"}, Authorization=f"Bearer {token}").status
            == 403
        )
    right = {"Authorization": f"Bearer {operator.keys['token']}"}
    for body, status in [
        ({"act": "pause"}, 409),
        ({"act": "nap"}, 400),
        (b"[", 400),
        (b"\xff", 400),
        ({"act": "notice", "text": "x" * 20_000}, 400),
        ({"act": "start"}, 200),
    ]:
        assert operator.request("acts", body, **right).status == status


async def test_only_our_own_pages_and_programs_may_open_a_socket(operator):
    for origin in ("http://other.example", "null", "http://127.0.0.1:1", "http://bid.example"):
        with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
            async with socket_to(operator, origin=origin):
                pass
        assert operator.request("join", {}, Origin=origin).status == 403
    for origin in (None, operator.base.rstrip("/"), "https://bid.example"):
        async with socket_to(operator, origin=origin) as connection:
            await connection.send_json({"type": "ping"})
            assert (await connection.receive_json())["code"] == "bad_message"


async def test_a_websocket_has_the_same_rules_and_limits_as_tcp(server, operator, out):
    for text, code in [
        ("{", "bad_message"),
        ("[]", "bad_message"),
        ("[" * 50_000, "bad_message"),
        (json.dumps({**hello(out), "token": "\ud800"}), "bad_message"),
        (json.dumps({**hello(out), "token": "no"}), "bad_token"),
        (json.dumps({**hello(out), "pad": "x" * limits.STRANGER_FRAME_BYTES}), "too_large"),
    ]:
        async with socket_to(operator) as connection:
            await connection.send_str(text)
            assert (await connection.receive_json())["code"] == code
            assert (await connection.receive()).type is aiohttp.WSMsgType.CLOSE
    operator.act("start")
    async with socket_to(operator) as north:
        await north.send_json(hello(out))
        assert [(await north.receive_json())["type"] for _ in range(2)] == ["welcome", "round"]
        for lots, code in [
            ("61", "over_eligibility"),
            ("9" * 30, "over_eligibility"),
            ("NaN", "bad_quantity"),
            ("60.0", None),
        ]:
            await north.send_str(
                f'{{"type": "bid", "round": 1, "offer": {{"quantities": {{"A": {lots}}}}}}}'
            )
            assert (await north.receive_json()).get("code") == code
    with socket.create_connection(("127.0.0.1", operator.keys["web_port"])) as stranger:
        stranger.sendall(b"\x16\x03\x01 " + hello(out)["token"].encode() + b"\r\n\r\n")
        assert b"400" in stranger.recv(100)
    server.terminate()
    assert hello(out)["token"] not in server.finish(1)


async def test_the_projector_is_told_nothing_private_and_the_console_is(server, operator, dial):
    north, south = dial(server.url, "north"), dial(server.url, "south")
    north.say(type="bid", round=north.hear()["round"], offer={"quantities": {"A": 59}})
    south.say(type="bid", round=south.hear()["round"], offer={"quantities": {"A": 47}})
    assert [north.hear()["type"], north.hear()["round"]] == ["accepted", 2]

    async def view(token):
        async with socket_to(operator, "feed") as feed:
            await feed.send_json({"token": token})
            return await feed.receive_json()

    assert (await view("guess"))["code"] == "bad_token"
    console = (await view(operator.keys["token"]))["changes"]
    assert [line["points"] for line in console["plots"][1]["lines"]] == [[[1, 106]], [[1, 77]]]
    assert console["counts"] == {"seats": 2, "robots": 0, "online": 2, "bid": 0, "awaited": 2}
    public = (await view(Keys(**operator.keys).projector_token))["changes"]
    assert public["call"]["prices"] == {"A": 90}
    for secret in ("77", "93.17", "106", "59", "47", "north", operator.keys["token"]):
        assert secret not in json.dumps(public)
