import pytest
import trustme

import wattclock
from auctioneer.keys import Keys
from protocol import frames, limits
from tests.cases import AWARDS
from wattclock.hosting.venue import Where, reserved
from wattclock.machine.tls import server_context


@pytest.fixture
def tls(tmp_path):
    authority = trustme.CA()
    certificate = authority.issue_cert("localhost")
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    trustme.CA().cert_pem.write_to_path(tmp_path / "other.pem")
    certificate.cert_chain_pems[0].write_to_path(tmp_path / "cert.pem")
    certificate.private_key_pem.write_to_path(tmp_path / "key.pem")
    return "--cert", "cert.pem", "--key", "key.pem"


def test_tls_is_verified_and_local_stations_need_none(start, case, out, tmp_path, tls):
    south = (case / "bidders/south.toml").rename(tmp_path / "south.toml")
    host = start("run", case, "--out", out, *tls)
    port = host.listening_on().removeprefix("tls://127.0.0.1:")

    def bid(url, *options):
        return start(
            "bid", south, "--connect", f"{url}:{port}", "--seats", out / "seats.csv", *options
        )

    assert "is not trusted" in bid("tls://localhost").finish(2)
    assert "is not trusted" in bid("tls://localhost", "--ca", "other.pem").finish(2)
    assert "mismatch" in bid("tls://127.0.0.1", "--ca", "ca.pem").finish(2)
    assert "does it need tls://" in bid("tcp://localhost", "--give-up-seconds", 0).finish(1)
    bid("tls://localhost", "--ca", "ca.pem").finish()
    host.finish()
    assert wattclock.verify(out).awards == AWARDS


def test_tls_to_a_plain_port_says_so(start, case, out):
    url = start("serve", case, "--out", out, "--port", 0).listening_on()
    with pytest.raises(wattclock.InputError, match="does not speak TLS"):
        wattclock.bid(case, url.replace("tcp", "tls"), seats=out / "seats.csv")


@pytest.mark.parametrize(
    ("cert", "key", "message"),
    [
        ("cert.pem", "gone.pem", "gone.pem: there is no such file"),
        ("ca.pem", "key.pem", "not a PEM certificate and its private key"),
        ("cert.pem", None, "with no --key"),
    ],
)
def test_bad_certificates(tls, tmp_path, cert, key, message):
    with pytest.raises(wattclock.InputError, match=message):
        server_context(tmp_path / cert, key and tmp_path / key)


def test_a_warning_beyond_loopback_without_tls(tls, tmp_path, caplog):
    # The ports are only reserved, and never opened.
    def reserve(**where):
        with reserved(Where(**where), Keys.new(), local_stations=False):
            pass

    reserve()
    secure = server_context(tmp_path / "cert.pem", tmp_path / "key.pem")
    reserve(host="0.0.0.0", tls=secure, public_url="https://localhost/")
    assert caplog.text == ""
    reserve(host="0.0.0.0")
    assert "without TLS" in caplog.text


def test_bad_peers_get_their_codes_and_hold_nobody_up(start, dial, case, out):
    server = start("serve", case, "--out", out, "--port", 0)
    url = server.listening_on()
    deep = b"\x81\xa1a" * 5000 + b"\x80"
    for seat, data, code in [
        (None, b"GET / HTTP/1.1\r\n\r\n", "too_large"),
        (None, b"\x00\x00\x00\x01\xc1", "bad_message"),
        (None, len(deep).to_bytes(4, "big") + deep, "bad_message"),
        ("north", (limits.FRAME_BYTES + 1).to_bytes(4, "big"), "too_large"),
        (
            "north",
            frames.encode({"type": "bid", "round": float("nan"), "offer": {}}),
            "bad_message",
        ),
    ]:
        peer = dial(url, seat)
        peer.sock.sendall(data)
        assert (peer.hear()["code"], peer.hear()) == (code, None)
    silent = [dial(url) for _ in range(50)]
    silent[0].sock.sendall(b"\x00\x00\x01")  # and the rest never comes
    wattclock.bid(case, url, seats=out / "seats.csv")
    server.finish()
    assert wattclock.verify(out).awards == AWARDS
