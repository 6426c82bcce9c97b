"""Deals waiting trials to workers in stretches.

Neighbours in a sweep share most of their rounds, and a worker's bidders remember their offers.
Dealt in turn, every worker would have to solve the same rounds.
"""

import itertools
import threading
from collections.abc import Hashable
from typing import Generic, TypeVar

T = TypeVar("T")


class Backlog(Generic[T]):
    def __init__(self) -> None:
        self._waiting: dict[int, T] = {}
        self._numbers = itertools.count()
        self._next_for: dict[Hashable, int] = {}
        self._lock = threading.Lock()

    def add(self, item: T) -> None:
        with self._lock:
            self._waiting[next(self._numbers)] = item

    def take(self, worker: Hashable) -> T:
        """The one after its last, while that is left."""
        with self._lock:
            number = self._next_for.get(worker)
            if number is None or number not in self._waiting:
                number = self._new_start()
            self._next_for[worker] = number + 1
            return self._waiting.pop(number)

    def _new_start(self) -> int:
        """The longest stretch; or its second half, if a worker is about to start on it."""
        groups = itertools.groupby(enumerate(self._waiting), lambda pair: pair[1] - pair[0])
        longest = max(([number for _, number in group] for _, group in groups), key=len)
        return longest[len(longest) // 2 if longest[0] in self._next_for.values() else 0]
