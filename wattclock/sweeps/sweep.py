"""A sweep: every design on every seed, a row each."""

import contextlib
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from auctioneer.folder import locked
from scenarios.errors import InputError, RunError
from scenarios.files import AnyPath
from wattclock.cases import locate
from wattclock.sweeps import engine, ledger
from wattclock.sweeps.designs import Design, Designs, Varied, require_count
from wattclock.sweeps.dossier import Dossier, Trial
from wattclock.sweeps.engine import RUN_SECONDS, Workforce
from wattclock.sweeps.rows import RUNS, Row, row_of, successes, write_rows

PAGE = "comparison.html"
REWRITE_SECONDS = 1.0
REWRITE_SHARE = 0.02  # of the time, at most


def sweep(
    case: AnyPath,
    out: AnyPath,
    *,
    vary: Varied | None = None,
    seeds: int = 1,
    workers: int | None = None,
    scheduler: str | None = None,
    run_seconds: float = RUN_SECONDS,
    decimal_comma: bool = False,
    show: bool = False,
) -> list[Row]:
    """Plays every combination of `vary`'s values on the seeds from 1 to `seeds`.

    Writes `runs.csv` and `comparison.html`, and returns the rows. The same call resumes.
    """
    require_count("seeds", seeds)
    workforce, dossier = Workforce(workers, scheduler, run_seconds, show), Dossier(locate(case))
    designs, folder = Designs(dossier, vary or {}, seeds), Path(out)
    if (folder / RUNS).exists() and not (folder / ledger.LEDGER).exists():
        raise InputError(f"{folder}: has a {RUNS} that is not this sweep's; choose another --out")
    with locked(folder), ledger.opened(folder, dossier, designs) as kept:
        sheet = _Sheet(folder / RUNS, designs, range(1, seeds + 1), kept, decimal_comma)
        with engine.started(dossier, workforce, designs.every_change) as started:
            sheet.fill(started)
        rows = list(sheet.rows())
        successes(rows, folder / RUNS)
        from wattclock.sweeps.comparison import write_comparison  # matplotlib loads slowly

        write_comparison(folder / PAGE, dossier.case, designs.keys, rows)
    return rows


@dataclass
class _Sheet:
    path: Path
    designs: Designs
    seeds: range
    kept: ledger.Ledger
    decimal_comma: bool

    def fill(self, started: engine.Engine) -> None:
        started.progress.expect(sum(1 for _ in self._missing()))
        trials = (((design, seed), Trial(design.changes, seed)) for design, seed in self._missing())
        due = 0.0
        try:
            for (design, seed), run in started.play(trials):
                self.kept.keep(design, seed, run)
                if (began := time.monotonic()) >= due:
                    with contextlib.suppress(RunError):  # somebody may be having a look at it
                        self._write()
                    due = began + max(REWRITE_SECONDS, (time.monotonic() - began) / REWRITE_SHARE)
        finally:
            self._write()

    def rows(self) -> Iterator[Row]:
        for design in self.designs:
            for seed in self.seeds:
                if run := self.kept.find(design, seed):
                    yield row_of(
                        dict(zip(self.designs.keys, design.values, strict=True)), seed, run
                    )

    def _missing(self) -> Iterator[tuple[Design, int]]:
        """A failed run is tried again, since its cause may have passed."""
        for design in self.designs.cheapest_first():
            for seed in self.seeds:
                if not (run := self.kept.find(design, seed)) or run.failed:
                    yield design, seed

    def _write(self) -> None:
        if any(self.rows()):
            write_rows(self.path, self.rows, self.decimal_comma)
