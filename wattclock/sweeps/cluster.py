"""Trials on a dask.distributed cluster."""

import contextlib
import logging
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, Future
from typing import Any

import distributed

from scenarios.errors import InputError, RunError
from wattclock.sweeps.dossier import Change, Dossier, Trial
from wattclock.sweeps.engine import Workforce
from wattclock.sweeps.parcel import Parcel, pack
from wattclock.sweeps.run import Run

log = logging.getLogger("wattclock.sweep")

CONNECT_SECONDS = 10
RECOUNT_SECONDS = 2.0
LOST: tuple[type[Exception], ...] = (distributed.KilledWorker,)


class Cluster:
    def __init__(self, client: Any, parcel: Parcel) -> None:
        self._client = client
        # A task, and not scattered data: the scheduler can make it again if every holder is lost.
        self._parcel = client.submit(Parcel, *parcel.contents, pure=False)
        self._executor = client.get_executor(pure=False)
        self._threads, self._counted_at = -1, -RECOUNT_SECONDS

    def submit(self, trial: Trial) -> Future[Run]:
        future: Future[Run] = self._executor.submit(Parcel.play, self._parcel, trial)
        return future

    def room(self) -> int:
        """Workers come and go."""
        if self._client.status != "running":
            raise ConnectionError("the connection was lost")
        if time.monotonic() > self._counted_at + RECOUNT_SECONDS:
            threads = sum(self._client.nthreads().values())
            if not threads and self._threads:
                log.warning("The scheduler has no workers; waiting for one.")
            self._threads, self._counted_at = threads, time.monotonic()
        return 4 * max(self._threads, 1)


@contextlib.contextmanager
def joined(dossier: Dossier, workforce: Workforce, changes: Sequence[Change]) -> Iterator[Cluster]:
    url, parcel = workforce.scheduler, pack(dossier, changes, workforce.run_seconds)
    try:
        client = distributed.Client(url, timeout=CONNECT_SECONDS, set_as_default=False)
    except ValueError as error:
        raise InputError(f"scheduler: {error}; write it like tcp://127.0.0.1:8786") from None
    except OSError:
        raise RunError(f"no dask scheduler answers at {url}") from None
    with client:
        try:
            _require_wattclock(client)
            yield Cluster(client, parcel)
        except (OSError, CancelledError) as error:
            if isinstance(error, OSError) and error.filename:
                raise
            raise RunError(f"the scheduler at {url} went away") from None


def _require_wattclock(client: Any) -> None:
    def installed() -> str:  # local, so that it travels by value
        from importlib.metadata import distributions

        return next((found.version for found in distributions(name="wattclock")), "none")

    for worker, version in client.run(installed, on_error="ignore").items():
        if version != installed():
            raise RunError(
                f"the worker at {worker} needs wattclock {installed()}, and has {version}"
            )
