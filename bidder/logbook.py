"""A station's own record of calls, offers and answers: a line of JSON for each."""

import contextlib
import json
import logging
import os
from datetime import UTC, datetime
from pathlib import Path
from typing import TextIO

from protocol.messages import Message

log = logging.getLogger("wattclock.station")

_LEFT_OUT = {"token", "history", "connection"}


class Logbook:
    def __init__(self, path: Path) -> None:
        """Raises OSError."""
        self._path = path
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)
        self._file: TextIO | None = os.fdopen(descriptor, "a", encoding="utf-8", buffering=1)

    def write(self, fields: dict[str, object]) -> None:
        at = datetime.now(UTC).isoformat(timespec="milliseconds")
        try:
            if self._file:
                self._file.write(json.dumps({"at": at, **fields}, default=repr) + "\n")
        except OSError as error:  # a full disk must not cost the desk its bid
            self.close()
            log.error("%s: cannot be written (%s), so bidding goes on unlogged.", self._path, error)

    def close(self) -> None:
        file, self._file = self._file, None
        if file:
            with contextlib.suppress(OSError):
                file.close()


class SeatLog:
    """What one seat has to say: to its user, and to the logbook if there is one."""

    def __init__(self, seat: str, logbook: Logbook | None) -> None:
        self._seat = seat
        self._logbook = logbook

    def message(self, message: Message) -> None:
        if self._logbook:
            fields = message.model_dump(exclude=_LEFT_OUT)
            if fields["type"] not in ("ping", "pong"):
                self._logbook.write({"seat": self._seat, **fields})

    def info(self, text: str) -> None:
        log.info("%s: %s", self._seat, text)

    def warning(self, text: str, level: int = logging.WARNING) -> None:
        log.log(level, "%s: %s", self._seat, text)
        if self._logbook:
            self._logbook.write({"seat": self._seat, "type": "warning", "text": text})

    def error(self, text: str) -> None:
        self.warning(text, logging.ERROR)
