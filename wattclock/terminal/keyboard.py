"""Lines that a person types while an auction runs."""

import asyncio
import contextlib
import errno
import itertools
import os
import select
import sys
import threading
import time
from collections.abc import Iterator

POLL_SECONDS = 0.5
LINE_BYTES = 1024
LINES_AHEAD = 100


def has_keyboard() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


@contextlib.contextmanager
def listening() -> Iterator[asyncio.Queue[str | None]]:
    """Lines of standard input as they come, and None at its end."""
    loop = asyncio.get_running_loop()
    lines: asyncio.Queue[str | None] = asyncio.Queue(LINES_AHEAD)
    done = threading.Event()

    def read() -> None:
        _forbid_stopping()
        with contextlib.suppress(RuntimeError):  # the loop has closed
            for line in itertools.chain(_lines(done), [None]):
                room = threading.Event()
                loop.call_soon_threadsafe(put, line, room)
                room.wait()

    def put(line: str | None, room: threading.Event) -> None:
        loop.create_task(lines.put(line)).add_done_callback(lambda _: room.set())

    threading.Thread(target=read, name="keyboard", daemon=True).start()
    try:
        yield lines
    finally:
        done.set()  # the next line is our caller's


def _lines(done: threading.Event) -> Iterator[str]:
    rest = b""
    while not done.is_set():
        try:
            if sys.platform != "win32" and (
                not select.select([0], [], [], POLL_SECONDS)[0] or done.is_set()
            ):
                continue
            # Not sys.stdin, whose lock a blocked thread would hold when Python exits.
            typed = os.read(0, LINE_BYTES)
        except OSError as error:
            if error.errno != errno.EIO:
                return
            time.sleep(POLL_SECONDS)  # the job is in the background, for now
            continue
        *whole, rest = (rest[:LINE_BYTES] + (typed or b"\n" * bool(rest))).split(b"\n")
        yield from (line.decode("utf-8-sig", "replace").strip() for line in whole)
        if not typed:
            return


def _forbid_stopping() -> None:
    """Without this, a background job that reads its terminal is stopped, auction and all."""
    if sys.platform != "win32":
        import signal

        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTTIN})
