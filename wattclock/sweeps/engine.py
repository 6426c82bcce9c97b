"""Hands trials to workers, here or on a cluster, and yields their runs as they finish."""

import contextlib
import itertools
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import TypeVar

from auctioneer.formats.case import A_WEEK_SECONDS
from scenarios.errors import InputError, shown
from wattclock.cases import understand
from wattclock.sweeps.backlog import Backlog
from wattclock.sweeps.designs import require_count
from wattclock.sweeps.dossier import AUCTION, Change, Dossier, Trial
from wattclock.sweeps.run import Run
from wattclock.sweeps.worker import Crew
from wattclock.terminal.progress import Progress

T = TypeVar("T")

RUN_SECONDS = 900.0
MOST_WORKERS = 256
STRETCH, MOST_WAITING = 64, 1024  # trials that are read ahead: for each worker, and in all


@dataclass(frozen=True)
class Workforce:
    workers: int | None = None
    scheduler: str | None = None
    run_seconds: float = RUN_SECONDS
    show: bool = False

    def __post_init__(self) -> None:
        if self.workers is not None:
            require_count("workers", self.workers)
            if self.workers > MOST_WORKERS:
                raise InputError(f"workers: the limit is {MOST_WORKERS}; use a scheduler for more")
            if self.scheduler:
                raise InputError("workers: a cluster has its own; give workers or a scheduler")
        if not 0 < self.run_seconds <= A_WEEK_SECONDS:
            raise InputError(
                f"run_seconds: must be over 0, up to a week, not {shown(self.run_seconds)}"
            )


@dataclass
class Engine:
    dossier: Dossier
    submit: Callable[[Trial], Future[Run]]
    room: Callable[[], int]  # for trials under way
    progress: Progress
    lost: tuple[type[Exception], ...] = ()  # what a trial raises whose machine went away
    _case_checked: bool = False

    def play(self, trials: Iterable[tuple[T, Trial]]) -> Iterator[tuple[T, Run]]:
        """Each trial comes with a tag, which its run gets back."""
        waiting = iter(trials)
        under_way: dict[Future[Run], tuple[T, Trial]] = {}
        while True:
            for tag, trial in itertools.islice(waiting, max(self.room() - len(under_way), 0)):
                under_way[self.submit(trial)] = (tag, trial)
            if not under_way:
                return
            # With a timeout, since Windows delivers no Ctrl-C to an endless wait.
            for future in wait(under_way, timeout=1, return_when=FIRST_COMPLETED).done:
                tag, trial = under_way.pop(future)
                if isinstance(future.exception(), self.lost):
                    under_way[self.submit(trial)] = (tag, trial)
                    continue
                if (run := future.result()).failed:
                    self._blame_the_case()
                self.progress.advance(run.failed)
                yield tag, run

    def play_all(self, trials: Sequence[Trial]) -> list[Run]:
        """In the trials' order."""
        self.progress.expect(len(trials))
        runs = dict(self.play(enumerate(trials)))
        return [runs[number] for number in range(len(trials))]

    def _blame_the_case(self) -> None:
        """If its own files are at fault, that is bad input, and not a failed run."""
        if not self._case_checked:
            self._case_checked = True
            understand(self.dossier.paths[AUCTION])


@contextlib.contextmanager
def started(
    dossier: Dossier, workforce: Workforce, changes: Sequence[Change] = ()
) -> Iterator[Engine]:
    """`changes` are those that may name further files."""
    with Progress("auctions", workforce.show) as progress, contextlib.ExitStack() as stack:
        if workforce.scheduler:
            try:
                from wattclock.sweeps import cluster
            except ModuleNotFoundError as error:
                raise InputError(
                    f"a scheduler needs {error.name}: pip install distributed"
                ) from None
            link = stack.enter_context(cluster.joined(dossier, workforce, changes))
            yield Engine(dossier, link.submit, link.room, progress, cluster.LOST)
        else:
            workers = workforce.workers or _cores()
            submit = stack.enter_context(_here(dossier, workers, workforce.run_seconds))
            yield Engine(dossier, submit, lambda: min(STRETCH * workers, MOST_WAITING), progress)


@contextlib.contextmanager
def _here(
    dossier: Dossier, workers: int, seconds: float
) -> Iterator[Callable[[Trial], Future[Run]]]:
    crew, threads = Crew(dossier.paths[AUCTION], {}, seconds), ThreadPoolExecutor(workers)
    backlog = Backlog[tuple[Trial, Future[Run]]]()

    def play_one() -> None:
        trial, future = backlog.take(threading.get_ident())
        try:
            future.set_result(crew.play(trial))
        except Exception as error:
            future.set_exception(error)

    def submit(trial: Trial) -> Future[Run]:
        future = Future[Run]()
        backlog.add((trial, future))
        threads.submit(play_one)
        return future

    try:
        yield submit
    finally:
        crew.dismiss()
        threads.shutdown(cancel_futures=True)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
