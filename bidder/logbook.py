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


class Logbook(logging.Handler):
    """As a handler, it also records the station's warnings, such as a fallback and its reason."""

    def __init__(self, path: Path) -> None:
        """Raises OSError."""
        super().__init__(logging.WARNING)
        self._path = path
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)
        self._file: TextIO | None = os.fdopen(descriptor, "a", encoding="utf-8", buffering=1)

    def note(self, seat: str, message: Message) -> None:
        fields = message.model_dump(exclude=_LEFT_OUT)
        if fields["type"] not in ("ping", "pong"):
            self._write({"seat": seat, **fields})

    def emit(self, record: logging.LogRecord) -> None:
        self._write({"type": "warning", "text": record.getMessage()})

    def close(self) -> None:
        file, self._file = self._file, None
        if file:
            with contextlib.suppress(OSError):
                file.close()
        super().close()

    def _write(self, fields: dict[str, object]) -> None:
        at = datetime.now(UTC).isoformat(timespec="milliseconds")
        try:
            if self._file:
                self._file.write(json.dumps({"at": at, **fields}, default=repr) + "\n")
        except OSError as error:  # a full disk must not cost the desk its bid
            self.close()
            log.error("%s: cannot be written (%s), so bidding goes on unlogged.", self._path, error)
