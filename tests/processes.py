"""Real `wattclock` processes, and the means to talk to them."""

import contextlib
import json
import socket
import subprocess
import sys
import threading
import urllib.error
import urllib.request

import msgpack
import pytest

from protocol import frames
from scenarios.seat_tokens import read_tokens
from tests.cases import write_case

PATIENCE_SECONDS = 60


class Command(subprocess.Popen):
    """A real `wattclock` process. By default, its two output streams are merged."""

    def read_until(self, text):
        seen = ""
        for line in self.stdout:
            seen += line
            if text in line:
                return line
        raise AssertionError(f"it ended without saying {text!r}:\n{seen}")

    def finish(self, status=0):
        output = self.stdout.read()
        assert self.wait(PATIENCE_SECONDS) == status, output
        assert "Traceback" not in output, output
        return output

    def listening_on(self):
        return self.read_until("Listening on").split()[-1]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


class Operator:
    """The HTTP side of the auctioneer that runs in `out`."""

    def __init__(self, out):
        self.keys = json.loads((out / "operator.json").read_text())
        self.base = f"http://127.0.0.1:{self.keys['web_port']}/"

    def request(self, path, fields=None, **headers):
        body = fields if isinstance(fields, bytes | None) else json.dumps(fields).encode()
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            answer = direct.open(
                urllib.request.Request(self.base + path, body, headers), timeout=30
            )
        except urllib.error.HTTPError as refusal:
            answer = refusal
        with answer:
            answer.body = answer.read().decode()
        return answer

    def act(self, act, **fields):
        answer = self.request(
            "acts", {"act": act, **fields}, Authorization=f"Bearer {self.keys['token']}"
        )
        assert answer.status == 200, answer.body
        return json.loads(answer.body)


class RawBidder:
    def __init__(self, url):
        self.sock = socket.create_connection(("127.0.0.1", int(url.rpartition(":")[2])))
        self.sock.settimeout(PATIENCE_SECONDS)
        self._file = self.sock.makefile("rb")

    def say(self, **fields):
        self.sock.sendall(frames.encode(fields))

    def hear(self):
        header = self._file.read(4)
        return msgpack.unpackb(self._file.read(int.from_bytes(header, "big"))) if header else None

    def close(self):
        self._file.close()
        self.sock.close()


@pytest.fixture
def case(tmp_path):
    return write_case(tmp_path / "case")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def start(tmp_path):
    with contextlib.ExitStack() as stack:

        def start(*arguments, on=None, **options):
            command = Command(
                [
                    *(on.prefix if on else []),
                    sys.executable,
                    "-P",
                    "-m",
                    "wattclock",
                    *map(str, arguments),
                ],
                **{
                    "stdout": subprocess.PIPE,
                    "stderr": subprocess.STDOUT,
                    "stdin": subprocess.DEVNULL,
                    "cwd": tmp_path,
                    **options,
                },
                encoding="utf-8",
            )
            stack.enter_context(command)
            stack.callback(command.kill)
            watchdog = threading.Timer(2 * PATIENCE_SECONDS, command.kill)
            watchdog.start()
            stack.callback(watchdog.cancel)
            return command

        yield start


@pytest.fixture
def dial(out):
    with contextlib.ExitStack() as stack:

        def dial(url, seat=None):
            peer = stack.enter_context(contextlib.closing(RawBidder(url)))
            if seat:
                token = read_tokens(out / "seats.csv")[seat]
                peer.say(type="hello", version=1, bidder=seat, token=token)
                assert peer.hear()["type"] == "welcome"
            return peer

        yield dial
