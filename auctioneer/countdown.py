"""A round's remaining time, on a clock that only goes forward."""

from collections.abc import Callable


class Countdown:
    def __init__(self, now: Callable[[], float]) -> None:
        self._now = now
        self._stood_at = 0.0
        self.deadline: float | None = None  # None while it stands still

    @property
    def seconds(self) -> float:
        return self._stood_at if self.deadline is None else max(0.0, self.deadline - self._now())

    @property
    def seconds_left(self) -> float | None:
        """As bidders are told it."""
        return None if self.deadline is None else self.seconds

    @property
    def expired(self) -> bool:
        return self.deadline is not None and self.seconds < 1e-6  # a timer may fire a hair early

    def set(self, seconds: float, running: bool) -> None:
        self._stood_at = seconds
        self.deadline = self._now() + seconds if running else None
