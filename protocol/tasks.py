"""Runs coroutines together, and leaves none behind. Unlike a TaskGroup, errors come unwrapped."""

import asyncio
from collections.abc import Coroutine, Iterable, Sequence
from typing import Any, TypeVar

T = TypeVar("T")


async def race(*jobs: Coroutine[Any, Any, T]) -> T:
    """The result or the error of the first job to end."""
    tasks = [asyncio.create_task(job) for job in jobs]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        await cancel(tasks)
    return next(task for task in tasks if task in done).result()


async def all_of(jobs: Iterable[Coroutine[Any, Any, T]]) -> list[T]:
    """Every job's result, or the first error."""
    tasks = [asyncio.create_task(job) for job in jobs]
    try:
        return await asyncio.gather(*tasks)
    finally:
        await cancel(tasks)


async def cancel(tasks: Sequence[asyncio.Task[Any]]) -> None:
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)
