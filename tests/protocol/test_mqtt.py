"""MQTT, through a real broker."""

import asyncio
import contextlib
import json

import aiomqtt
import msgpack
import pytest
import trustme

import wattclock
from protocol.links.address import Address, Login
from protocol.links.mqtt import session
from scenarios.seat_tokens import read_tokens
from tests.cases import AUCTION, AWARDS, write_bidder, write_case
from tests.processes import Operator


class Raw:
    """A client of the broker that speaks for a seat, and has nothing of ours."""

    def __init__(self, client, seat, connection):
        self.client, self.up, self.connection = client, f"wattclock/{seat}/up", connection

    async def say(self, retain=False, **fields):
        data = msgpack.packb({"connection": self.connection, **fields})
        await self.client.publish(self.up, data, qos=1, retain=retain)

    async def hear(self, kind):
        async with asyncio.timeout(30):
            async for message in self.client.messages:
                if (fields := msgpack.unpackb(message.payload))["connection"] == self.connection:
                    assert (fields["type"], message.qos) == (kind, 1), fields
                    return fields
        return None

    async def greet(self, out, seat="north"):
        token = read_tokens(out / "seats.csv")[seat]
        await self.say(type="hello", version=1, bidder=seat, token=token)


@contextlib.asynccontextmanager
async def raw(broker, seat, connection="one", topic=None):
    async with aiomqtt.Client("127.0.0.1", broker.port, **broker.login(seat)) as client:
        await client.subscribe(topic or f"wattclock/{seat}/down", qos=1)
        yield Raw(client, seat, connection)


def serve(start, case, out, broker, *options):
    return start(
        *("serve", case, "--out", out, "--port", 0),
        *("--mqtt", broker.url, "--logins", broker.logins, *options),
    )


def station(start, files, out, broker):
    joining = ("--connect", broker.url, "--logins", broker.logins, "--seats", out / "seats.csv")
    return start("bid", files, *joining)


def test_tcp_mqtt_and_websocket_seats_share_an_auction(start, mosquitto, tmp_path, out):
    odd = "=São/+ #%:~"
    case = write_case(tmp_path / "case", f'{AUCTION}[[seats]]\nname = "{odd}"\neligibility = 9\n')
    write_bidder(case, "odd", 'kind = "random"').write_text(
        f'version = 1\nname = "{odd}"\nstrategy = {{ kind = "random" }}', "utf-8"
    )
    broker = mosquitto(case, prefix="room/7").start()
    broker.url += "/room/7"
    server = serve(start, case, out, broker)
    url, seats = server.listening_on(), ("--seats", out / "seats.csv")
    pages = server.read_until("console").split()[-1].partition("/console")[0].replace("http", "ws")
    for command in (
        start("bid", case / "bidders/north.toml", "--connect", url, *seats),
        start("bid", case / "bidders/south.toml", "--connect", pages, *seats),
        station(start, case / "bidders/odd.toml", out, broker),
        server,
    ):
        assert "Waiting 13 s more" not in command.finish()
    local = wattclock.run(case, tmp_path / "local").folder
    assert (out / "bids.csv").read_bytes() == (local / "bids.csv").read_bytes()


def test_a_late_broker_and_restarts_in_mid_round_lose_nothing(start, mosquitto, tmp_path, out):
    case = write_case(tmp_path / "case", AUCTION.replace("amount = 10", "amount = 0.1"))
    broker = mosquitto(case)
    server, desk = serve(start, case, out, broker), station(start, case, out, broker)
    server.read_until("Waiting for the broker")
    desk.read_until("waiting for the auctioneer")
    broker.start()
    for number in (10, 40):
        desk.read_until(f"round {number}: accepted")
        broker.kill()
        server.read_until("Waiting for the broker")
        broker.start()
    server.read_until("is back")
    server.read_until("Round ")
    server.kill()
    server.wait()
    server = serve(start, case, out, broker)
    assert "Resuming" in server.read_until("Resuming")
    desk.finish()
    server.finish()
    assert [award["quantity"] for award in wattclock.verify(out).awards] == [60, 15]
    assert "default" not in (out / "bids.csv").read_text()


async def test_repeated_retained_and_malformed_messages_do_no_harm(
    start, mosquitto, dial, case, out
):
    broker = mosquitto(case).start()
    server = serve(start, case, out, broker)
    server.listening_on()
    server.kill()
    server.wait()
    async with raw(broker, "north", "stale") as stale:
        token = read_tokens(out / "seats.csv")["north"]
        await stale.say(retain=True, type="hello", version=1, bidder="north", token=token)
    server = serve(start, case, out, broker)
    south = dial(server.listening_on(), "south")
    server.read_until("Using the broker")
    async with raw(broker, "north", topic="wattclock/north/down") as north:
        await north.greet(out)
        first = msgpack.unpackb((await anext(north.client.messages)).payload)
        assert (first["type"], first["connection"]) == ("welcome", "one")
        await north.hear("round")
        await north.greet(out)  # it replaces nobody
        await north.hear("welcome")
        await north.hear("round")

        bid = {"type": "bid", "round": 1, "offer": {"quantities": {"A": 60}}, "seq": 1}
        other = {**bid, "offer": {"quantities": {"A": 1}}, "seq": 9}
        for junk in (b"", b"\xc1", b"{}", b"\x91\x01", b"\x81\xa1a" * 5000, b"\0" * 600_000):
            await north.client.publish(north.up, junk, qos=1)
        for connection in ("other", None, [1], "x" * 5000):
            await north.say(**other, connection=connection)
        for _ in range(2):
            await north.say(**bid)
            assert (await north.hear("accepted"))["seq"] == 1

        successor = Raw(north.client, "north", "two")
        await successor.greet(out)
        assert (await north.hear("error"))["code"] == "replaced"
        await successor.hear("welcome")
        assert (await successor.hear("round"))["standing"] == bid["offer"]
        await north.greet(out)  # a late copy must not put the successor out
        assert (await north.hear("error"))["code"] == "replaced"
        south.say(**bid | {"offer": {"quantities": {"A": 50}}})
        assert (await successor.hear("round"))["round"] == 2


async def test_a_seat_can_neither_read_nor_write_anothers_topics(start, mosquitto, case, out):
    broker = mosquitto(case).start()
    with pytest.raises(aiomqtt.MqttError, match="Not authorized"):
        async with aiomqtt.Client("127.0.0.1", broker.port):
            pass
    async with (
        raw(broker, "", topic="#") as house,
        raw(broker, "north", topic="#") as north,
        raw(broker, "south", topic="#") as south,
    ):
        topics = [
            f"wattclock/{seat}/{way}" for seat in ("north", "south") for way in ("up", "down")
        ]
        for name, peer in (("south", south), ("north", north), ("house", house)):
            for topic in topics:
                await peer.client.publish(topic, name, qos=1)
        # The broker keeps their order, so whatever leaked comes before these.
        await north.client.publish("wattclock/north/up", "end", qos=1)
        for seat in ("north", "south"):
            await house.client.publish(f"wattclock/{seat}/down", "end", qos=1)

        async def heard(peer):
            messages = []
            while (message := await anext(peer.client.messages)).payload != b"end":
                messages.append(f"{message.payload.decode()} on {message.topic}")
            return messages

        assert await heard(south) == ["house on wattclock/south/down"]
        assert await heard(north) == ["house on wattclock/north/down"]
        assert await heard(house) == ["south on wattclock/south/up", "north on wattclock/north/up"]

        serve(start, case, out, broker).read_until("Using the broker")
        await south.greet(out, "north")  # a stolen token, on its own topic
        assert (await south.hear("error"))["code"] == "bad_token"


def test_a_vanished_station_shows_as_offline(start, mosquitto, case, out):
    broker = mosquitto(case).start()
    server = serve(start, case, out, broker)
    for stop in ("kill", "terminate"):
        desk = station(start, case / "bidders/north.toml", out, broker)
        server.read_until("north joined")
        getattr(desk, stop)()
        assert "went offline" in server.read_until("north")


def test_tls_and_logins_are_checked_and_no_password_is_shown(
    start, mosquitto, case, out, tmp_path, monkeypatch
):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(ca := tmp_path / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(
        tmp_path / "c.pem"
    )
    broker = mosquitto(case, cert=tmp_path / "c.pem").start()
    broker.url = broker.url.replace("mqtt", "mqtts")
    assert "is not trusted" in serve(start, case, out, broker).finish(2)
    server = serve(start, case, out, broker, "--ca", ca)
    server.listening_on()

    def bid(seat, login):
        url = broker.url.replace("//", f"//{login}@")
        return wattclock.bid(case / f"bidders/{seat}.toml", url, seats=out / "seats.csv", ca=ca)

    with pytest.raises(wattclock.InputError, match="refused the login") as refusal:
        bid("north", "seat-north:hunter2")
    assert "hunter2" not in str(refusal.value)
    url = broker.url.replace("//", "//{username}:{password}@".format(**broker.login("south")))
    south = start(
        "bid",
        case / "bidders/south.toml",
        "--connect",
        url,
        "--ca",
        ca,
        "--seats",
        out / "seats.csv",
    )
    monkeypatch.setenv("WATTCLOCK_MQTT_PASSWORD", broker.login("north")["password"])
    monkeypatch.setattr(session, "_watches_sockets", lambda loop: False)  # as on Windows
    assert bid("north", "seat-north")["north"]["awards"] == AWARDS[:1]
    said = south.finish() + server.finish() + next(tmp_path.glob("runs/station-*")).read_text()
    assert broker.login("south")["password"] not in said
    assert json.loads((out / "result.json").read_text())["awards"] == AWARDS


def test_the_configuration_keeps_its_logins_and_overwrites_no_other(case, tmp_path):
    configuration = wattclock.broker(case, tmp_path / "b")
    logins = (tmp_path / "b/logins.csv").read_text()
    wattclock.broker(case, tmp_path / "b", port=1999)
    assert (tmp_path / "b/logins.csv").read_text() == logins
    assert "listener 1999 127.0.0.1" in configuration.read_text()
    assert (tmp_path / "b/logins.csv").stat().st_mode & 0o077 == 0
    configuration.write_text("listener 1883\n")
    with pytest.raises(wattclock.InputError, match="is not wattclock's"):
        wattclock.broker(case, tmp_path / "b")
    with pytest.raises(wattclock.InputError, match="cannot begin a topic"):
        wattclock.broker(case, tmp_path / "c", prefix="a/#")


def test_an_address_takes_a_login_and_never_shows_it():
    address = Address.parse("mqtts://a%40b:p%2Fw@Broker/room/")
    assert (address.login, str(address)) == (Login("a@b", "p/w"), "mqtts://broker:8883/room")
    for url in (
        "mqtt://me:sec/ret@x",
        "mqtt://me:sec#ret@x",
        "me:secret@x",
        "mqtt://me:1/secret@x",
    ):
        with pytest.raises(ValueError, match="percent-encode") as error:
            Address.parse(url)
        assert "sec" not in str(error.value)
    with pytest.raises(ValueError, match=r"'mqtt://me:\.\.\.' is not"):
        Address.parse("mqtt://me:secret")


async def test_a_resumed_auctioneer_calls_the_roll(start, mosquitto, case, out):
    broker = mosquitto(case).start()
    server = serve(start, case, out, broker)
    server.read_until("Using the broker")
    async with raw(broker, "north", connection=12345) as north:
        await north.greet(out)
        await north.hear("welcome")
        Operator(out).act("start")
        await north.hear("round")
        server.kill()
        server.wait()
        serve(start, case, out, broker)
        await Raw(north.client, "north", None).hear("roll_call")
