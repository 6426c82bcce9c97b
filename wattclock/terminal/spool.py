"""Output that cannot hold an auction up, as a stalled ssh session or an unread pipe would."""

import contextlib
import io
import queue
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

    def close(self) -> None:
        """Waits until everything is written."""
        self.put(None)
        self._thread.join()

    def _work(self) -> None:
        for stream, text in iter(self._writes.get, None):
            with contextlib.suppress(OSError, ValueError):  # the reader left; the auction goes on
                stream.write(text)
                stream.flush()


class Spooled(io.TextIOBase):
    """Stands in for a stream."""

    def __init__(self, stream: TextIO, spool: Spool) -> None:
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
