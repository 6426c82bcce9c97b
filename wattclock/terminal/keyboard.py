"""Lines that the operator types while an auction runs."""

import asyncio
import contextlib
import os
import sys
import threading
import time
from collections.abc import Callable

BACKGROUND_POLL_SECONDS = 0.5


def has_keyboard() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def listen(on_line: Callable[[str], None]) -> None:
    """Calls `on_line` on the running loop, for as long as that runs."""
    loop = asyncio.get_running_loop()

    def read() -> None:
        _forbid_stopping()
        while not loop.is_closed():
            try:
                # Not sys.stdin, whose lock a blocked thread would hold when Python exits.
                typed = os.read(0, 1024)
            except OSError:  # the job is in the background, for now
                time.sleep(BACKGROUND_POLL_SECONDS)
                continue
            if not typed:
                return
            with contextlib.suppress(RuntimeError):  # the loop has just closed
                loop.call_soon_threadsafe(on_line, typed.decode(errors="replace").strip())

    threading.Thread(target=read, name="keyboard", daemon=True).start()


def _forbid_stopping() -> None:
    """Without this, a background job that reads its terminal is stopped, auction and all."""
    if sys.platform != "win32":
        import signal

        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTTIN})
