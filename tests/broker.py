"""A real Mosquitto, with the configuration that wattclock writes."""

import contextlib
import os
import shutil
import subprocess

import pytest

import wattclock
from scenarios.broker_logins import read_logins
from tests.processes import free_port


class Mosquitto:
    def __init__(self, program, case, folder, on=None, **options):
        self.port = free_port()
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self.configuration = wattclock.broker(case, folder, port=self.port, **options)
        self.logins = folder / "logins.csv"
        self._command = [*(on.prefix if on else []), program, "-c", self.configuration]
        self._process = None

    def login(self, seat):
        return dict(zip(("username", "password"), read_logins(self.logins)[seat], strict=True))

    def start(self):
        self._process = subprocess.Popen(self._command, stderr=subprocess.PIPE, text=True)
        said = ""
        while not said.endswith("running\n"):
            said += (line := self._process.stderr.readline())
            assert line, said
        return self

    def kill(self):
        if self._process:
            with self._process:
                self._process.kill()


@pytest.fixture
def mosquitto(tmp_path):
    program = shutil.which("mosquitto", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    if not program:
        pytest.skip("Mosquitto is not installed")
    with contextlib.ExitStack() as stack:

        def configure(case, folder=tmp_path / "a broker", **options):
            broker = Mosquitto(program, case, folder, **options)
            stack.callback(broker.kill)
            return broker

        yield configure
