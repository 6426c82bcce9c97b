"""Runs a job to its end from plain code, also where a loop runs already, as in a notebook."""

import asyncio
import contextlib
import threading
from collections.abc import Coroutine
from concurrent.futures import Future
from typing import Any, TypeVar

T = TypeVar("T")

WAKE_SECONDS = 0.2  # on Windows, Ctrl-C does not break into a wait


def complete(job: Coroutine[Any, Any, T]) -> T:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:
        return _on_another_thread(job)
    return asyncio.run(job)


def _on_another_thread(job: Coroutine[Any, Any, T]) -> T:
    started: Future[asyncio.Task[Any]] = Future()
    result: Future[T] = Future()
    done = threading.Event()

    async def announced() -> T:
        started.set_result(task := asyncio.ensure_future(job))
        return await task

    def work() -> None:
        try:
            result.set_result(asyncio.run(announced()))
        except BaseException as error:
            result.set_exception(error)
        done.set()

    threading.Thread(target=work, name="wattclock", daemon=True).start()
    try:
        while not done.wait(WAKE_SECONDS):
            pass
    except BaseException:  # an interrupted cell must not go on bidding behind its user's back
        task = started.result()
        with contextlib.suppress(RuntimeError):  # it has just ended
            task.get_loop().call_soon_threadsafe(task.cancel)
        done.wait()
        raise
    return result.result()
