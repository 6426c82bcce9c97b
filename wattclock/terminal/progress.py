"""How far long work has come: a bar on a terminal, and elsewhere a line now and then."""

import sys
import time
from typing import Self

from rich import progress
from rich.console import Console

LINE_SECONDS = 10.0


class Progress:
    """To be entered. The work that is expected may grow."""

    def __init__(self, noun: str, show: bool) -> None:
        self._noun, self._show = noun, show
        self._total = self._done = self._failed = 0
        self._next_line = 0.0
        self._bar = progress.Progress(
            progress.BarColumn(),
            progress.TextColumn("{task.description}"),
            progress.TimeRemainingColumn(),
            console=Console(stderr=True),
            transient=True,
        )
        self._task = self._bar.add_task("", total=None)
        self._is_live = show and sys.stderr.isatty()

    def __enter__(self) -> Self:
        if self._is_live:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_live:
            self._bar.stop()

    def expect(self, more: int) -> None:
        self._total += more
        self._update()

    def advance(self, failed: bool = False) -> None:
        self._done += 1
        self._failed += failed
        self._update()

    def _update(self) -> None:
        words = f"{self._done:,} of {self._total:,} {self._noun}"
        words += f", {self._failed:,} failed" if self._failed else ""
        if self._is_live:
            self._bar.update(self._task, description=words, total=self._total, completed=self._done)
        elif self._show and time.monotonic() >= self._next_line:
            self._next_line = time.monotonic() + LINE_SECONDS
            print(words, file=sys.stderr)
