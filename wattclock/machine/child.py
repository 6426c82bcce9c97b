"""Our own child processes: how one is started and ended, and how it hears its parent.

Orders and reports are lines of JSON on the child's standard input and output. So tokens stay off
the command line, and a child sees its input end when its parent does, even by `kill -9`.
"""

import contextlib
import json
import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Mapping
from functools import partial
from typing import Any, NoReturn, Protocol, TextIO

TIDY_SECONDS = 1.5
# A bid's matrices are tiny, and a pool of BLAS threads only takes time to start.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


class Process(Protocol):
    @property
    def pid(self) -> int: ...
    def kill(self) -> None: ...


def command(module: str) -> list[str]:
    return [sys.executable, "-P", "-m", module]  # -P: the working directory may hold a bidder.py


def environment() -> dict[str, str]:
    return {**_ONE_THREAD, **os.environ}


def kill(process: Process) -> None:
    """With any workers of its scripts. It must have been started in a session of its own."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)


def ending(status: int) -> str:
    return f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"


class Parent:
    """Takes over the standard streams, so a script's print() or input() cannot disturb them."""

    def __init__(self) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        orders = os.fdopen(os.dup(0), encoding="utf-8")
        self._reports = os.fdopen(os.dup(1), "w", encoding="utf-8", buffering=1)
        nothing = os.open(os.devnull, os.O_RDWR)
        os.dup2(nothing, 0)
        if sys.platform != "win32":  # or a script's forked workers would hide our death
            for pipe in (orders, self._reports):
                os.register_at_fork(after_in_child=partial(os.dup2, nothing, pipe.fileno()))
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        self.finished = False
        self.orders: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()
        threading.Thread(target=self._read, args=(orders,), daemon=True).start()

    def send(self, report: Mapping[str, object]) -> None:
        try:
            self._reports.write(json.dumps(report) + "\n")
        except OSError:
            _end_at_once()

    def _read(self, orders: TextIO) -> None:
        for line in orders:
            if line.endswith("\n"):
                self.orders.put(json.loads(line))
        if self.finished:
            time.sleep(TIDY_SECONDS)  # Python is exiting, and flushes a script's files as it goes
        _end_at_once()


def _end_at_once() -> NoReturn:
    """The parent is done or dead. A script may be stuck for good, or have workers of its own."""
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        os.killpg(os.getpid(), signal.SIGKILL)
    os._exit(1)
