import json
import socket
import sys

import pytest

import wattclock
from wattclock.hosting.venue import checked_public_url

JOIN = """
import json, sys, urllib.request as web
body = json.dumps({"code": sys.argv[2], "nickname": "Ana", "ticket": "t" * 16}).encode()
print(web.build_opener(web.ProxyHandler({})).open(sys.argv[1] + "join", body).read().decode())
"""


def test_the_link_has_the_rooms_address_and_nobody_is_contacted_for_it(new_host, start, out):
    laptop, phone, elsewhere = new_host(), new_host(), new_host()
    laptop.run("sh", "-c", "echo 1 >/proc/sys/net/ipv6/conf/default/disable_ipv6 || true")
    laptop.join(elsewhere, "docker0", "172.17.0.1", "172.17.0.2")
    laptop.join(elsewhere, "eth0", "10.9.9.1", "10.9.9.2")
    laptop.ip("link set eth0 down")
    laptop.join(elsewhere, "eth1", "10.8.8.1", "10.8.8.2")
    laptop.join(phone, "wlan0", "192.168.7.20", "192.168.7.31")
    laptop.ip("route add default via 192.168.7.31")

    def packets_sent():
        links = json.loads(laptop.run("ip", "-json", "-stats", "link"))
        return [link["stats64"]["tx"]["packets"] for link in links]

    before = packets_sent()
    host = start("run", "classroom", "--host", "0.0.0.0", "--out", out, on=laptop)
    host.read_until("█")
    address = host.read_until("scan the QR code").split()[-1]
    code = host.read_until("Join code").split()[-1]
    assert address.startswith("http://192.168.7.20:")
    assert "also 10.8.8.1, 172.17.0.1." in host.read_until("This machine")
    assert packets_sent() == before
    assert json.loads(phone.run(sys.executable, "-c", JOIN, address, code))["seat"] == "student-01"


def test_a_machine_on_no_network_says_so(new_host, start, out):
    host = start("run", "classroom", "--host", "0.0.0.0", "--out", out, on=new_host())
    host.read_until("on no network")
    assert "http://127.0.0.1:" in host.read_until("scan the QR code")


@pytest.mark.parametrize(
    ("given", "url"),
    [
        ("https://Bid.Example:443", "https://bid.example/"),
        ("http://10.0.0.1:8080/class/", "http://10.0.0.1:8080/class/"),
        ("http://[::1]:80", "http://[::1]/"),
    ],
)
def test_a_public_url_is_written_as_a_browser_would(given, url):
    assert checked_public_url(given) == url


@pytest.mark.parametrize("url", ["bid.example", "ftp://x", "http://", "http://x/?a", "http://x:y"])
def test_a_bad_public_url_is_refused(url):
    with pytest.raises(wattclock.InputError, match="--public-url"):
        checked_public_url(url)


def test_a_taken_web_port_is_named(case, out):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(wattclock.InputError, match=f"port {port} .* with --web-port"):
            wattclock.serve(case, out, port=0, web_port=port)
        with pytest.raises(wattclock.InputError, match="each needs its own"):
            wattclock.serve(case, out, port=port, web_port=port)
    assert not (out / "seats.csv").exists()
