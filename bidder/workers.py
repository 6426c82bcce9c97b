"""Threads on which strategies think, so that a slow one blocks no connection and no other seat."""

import asyncio
import queue
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import partial
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

PATIENCE_SECONDS = 0.05


class Workers(Executor):
    """One thread, and more only while jobs stand still: quick jobs are quickest in single file.

    The standard pool will not do, as it keeps a process alive until a stuck script returns.
    Each seat has at most one job, which bounds both the queue and the threads.
    """

    def __init__(self) -> None:
        self._jobs: queue.SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None]
        self._jobs = queue.SimpleQueue()
        self._threads = 0
        self._begun = 0
        self._check: asyncio.TimerHandle | None = None

    def submit(self, job: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        future: Future[T] = Future()
        self._jobs.put((future, partial(job, *args, **kwargs)))
        if not self._threads:
            self._hire(1)
        if self._check is None:
            self._check_later()
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Never waits. Each thread ends after its present job."""
        if self._check:
            self._check.cancel()
        for _ in range(self._threads):
            self._jobs.put(None)

    def _check_later(self) -> None:
        loop = asyncio.get_running_loop()
        self._check = loop.call_later(PATIENCE_SECONDS, self._check_progress, self._begun)

    def _check_progress(self, begun_before: int) -> None:
        self._check = None
        if waiting := self._jobs.qsize():
            if self._begun == begun_before:
                self._hire(min(waiting, self._threads))
            self._check_later()

    def _hire(self, threads: int) -> None:
        self._threads += threads
        for _ in range(threads):
            threading.Thread(target=self._work, name="strategy", daemon=True).start()

    def _work(self) -> None:
        for future, job in iter(self._jobs.get, None):
            self._begun += 1
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(job())
                except BaseException as error:
                    future.set_exception(error)
