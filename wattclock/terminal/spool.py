"""Output that cannot hold an auction up, as a stalled ssh session or an unread pipe would."""

import contextlib
import io
import os
import queue
import sys
import threading
from typing import TextIO

BACKLOG_WRITES = 10_000


class Spool:
    """Writes on a thread of its own, in order. Past its backlog, it drops the oldest text."""

    def __init__(self) -> None:
        self._writes: queue.Queue[tuple[TextIO, str] | None] = queue.Queue(BACKLOG_WRITES)
        self._thread = threading.Thread(target=self._work, name="spool", daemon=True)
        self._thread.start()

    @property
    def idle(self) -> bool:
        return self._writes.empty()

    def put(self, write: tuple[TextIO, str] | None) -> None:
        if self._writes.full():
            with contextlib.suppress(queue.Empty):
                self._writes.get_nowait()
        self._writes.put(write)

    def close(self, patience_seconds: float | None) -> None:
        """Waits until everything is written."""
        self.put(None)
        self._thread.join(patience_seconds)

    def _work(self) -> None:
        for stream, text in iter(self._writes.get, None):
            with contextlib.suppress(OSError, ValueError):  # the reader left; the auction goes on
                stream.write(text)
                stream.flush()


class Spooled(io.TextIOBase):
    """Stands in for a stream."""

    def __init__(self, stream: TextIO, spool: Spool) -> None:
        if stream in (sys.__stdout__, sys.__stderr__):
            # A twin, because Python cannot exit while a stalled write holds the original's lock.
            stream.flush()
            stream = os.fdopen(
                stream.fileno(), "w", encoding=stream.encoding, errors=stream.errors, closefd=False
            )
        self._stream = stream
        self._spool = spool

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self._stream.encoding

    def isatty(self) -> bool:
        return self._stream.isatty()

    def write(self, text: str) -> int:
        self._spool.put((self._stream, text))
        return len(text)
