"""Fits settings to target prices, and shows the fit on seeds that it did not use."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from matplotlib.figure import Figure

from auctioneer.formats.exhibits import Exhibit
from scenarios.errors import InputError, counted, listed, shown, suggest
from scenarios.files import AnyPath, make_folder
from wattclock.cases import locate
from wattclock.reports import plots
from wattclock.reports.templates import Picture, Section, write_page
from wattclock.studies.fitting import FAILED_MISS, Point, Search
from wattclock.sweeps import engine
from wattclock.sweeps.changed_case import write_case
from wattclock.sweeps.designs import require_count, require_runs
from wattclock.sweeps.dossier import Change, Dossier
from wattclock.sweeps.keys import settings_at
from wattclock.sweeps.ranges import Range, Ranges, require_valid
from wattclock.sweeps.rows import Row, row_of, successes, write_rows
from wattclock.sweeps.run import Run

PAGE, RUNS, CASE = "calibration.html", "calibration-runs.csv", "case"
HALF_A_CENT = 0.005
MOST_KEYS = 50
MOST_PLOTTED = 12


@dataclass(frozen=True)
class Calibration:
    """Errors are root mean squares, of each run's prices against the targets."""

    settings: dict[str, float]
    error: float  # on the seeds that were fitted
    check_error: float | None  # on the others; None if all of those runs failed
    case: Path


def calibrate(
    case: AnyPath,
    out: AnyPath,
    *,
    fit: Ranges,
    targets: Mapping[str, float],
    seeds: int = 1,
    check_seeds: int = 5,
    runs: int = 200,
    workers: int | None = None,
    scheduler: str | None = None,
    run_seconds: float = engine.RUN_SECONDS,
    decimal_comma: bool = False,
    show: bool = False,
) -> Calibration:
    """Searches `fit`'s ranges in at most `runs` auctions, and writes the best as `out/case`.

    The entries under a * move together. Each seed has generated scenarios of its own.
    """
    require_count("seeds", seeds)
    require_count("check_seeds", check_seeds)
    require_count("runs", runs, least=2 * seeds)
    require_runs(runs + check_seeds)
    workforce = engine.Workforce(workers, scheduler, run_seconds, show)
    dossier, folder = Dossier(locate(case)), Path(out)
    problem = _Problem(dossier, fit, targets, range(1, seeds + 1))
    if (folder / CASE).exists():
        raise InputError(f"{folder / CASE}: would be overwritten; choose another --out")
    make_folder(folder)
    with engine.started(dossier, workforce) as started:
        search = Search(lambda points: problem.misses(started, points), runs // seeds, HALF_A_CENT)
        started.progress.expect(runs + check_seeds)
        search.run([ranges[0].start for ranges in problem.unknowns])
        changes = problem.changes(search.best)
        unused = range(seeds + 1, seeds + check_seeds + 1)
        fitted, checked = (
            problem.play(started, [changes], some)[0] for some in (problem.seeds, unused)
        )
    write_rows(folder / RUNS, lambda: problem.rows, decimal_comma)
    successes(problem.rows, folder / RUNS)
    write_case(dossier, changes, folder / CASE)
    found = Calibration(
        problem.named(changes), problem.error(fitted) or 0.0, problem.error(checked), folder / CASE
    )
    _write_page(folder / PAGE, problem, found, search, fitted, checked)
    return found


class _Problem:
    def __init__(
        self, dossier: Dossier, fit: Ranges, targets: Mapping[str, float], seeds: range
    ) -> None:
        if not (0 < len(fit) <= MOST_KEYS and targets):
            raise InputError(
                f"a calibration needs from 1 to {MOST_KEYS} keys to fit, and a target price"
            )
        products = [product.name for product in dossier.case.products]
        for product, price in targets.items():
            if product not in products:
                raise InputError(
                    f"target: {product!r} is not on sale; {suggest(str(product), products)}"
                )
            if not isinstance(price, int | float) or not abs(price) < FAILED_MISS / 2:
                raise InputError(
                    f"target: {product} needs a price, such as 57.51, not {shown(price)}"
                )
        self.dossier, self.targets, self.seeds, self.keys = dossier, targets, seeds, list(fit)
        self.unknowns = [
            [Range(setting, ends, dossier) for setting in settings_at(key, dossier)]
            for key, ends in fit.items()
        ]
        self.ranges = [one for ranges in self.unknowns for one in ranges]
        require_valid(self.ranges, dossier)
        self.rows: list[Row] = []
        self._played: dict[tuple[str, int], Run] = {}  # nearby points round to the same settings

    def changes(self, point: Point) -> list[Change]:
        return [
            one.at(share)
            for ranges, share in zip(self.unknowns, point, strict=True)
            for one in ranges
        ]

    def named(self, changes: Sequence[Change]) -> dict[str, float]:
        return {one.key: change.value for one, change in zip(self.ranges, changes, strict=True)}

    def play(
        self, started: engine.Engine, designs: list[list[Change]], seeds: range
    ) -> list[list[Run]]:
        asked = {(repr(changes), seed): changes for seed in seeds for changes in designs}
        new = [key for key in asked if key not in self._played]
        runs = dict(started.play((key, self.dossier.reseeded(asked[key], key[1])) for key in new))
        self._played |= runs
        self.rows += (row_of(self.named(asked[key]), key[1], runs[key]) for key in new)
        return [[self._played[repr(changes), seed] for seed in seeds] for changes in designs]

    def misses(self, started: engine.Engine, points: list[Point]) -> list[list[float]]:
        played = self.play(started, [self.changes(point) for point in points], self.seeds)
        return [[miss for run in runs for miss in self._misses(run)] for runs in played]

    def error(self, runs: list[Run]) -> float | None:
        squares = [miss**2 for run in runs for miss in self._misses(run) if miss != FAILED_MISS]
        return round(math.sqrt(fmean(squares)), 4) if squares else None

    def _misses(self, run: Run) -> list[float]:
        prices = ((run.figures.get(f"price_{p}"), target) for p, target in self.targets.items())
        return [FAILED_MISS if price is None else price - target for price, target in prices]


def _write_page(
    path: Path,
    problem: _Problem,
    found: Calibration,
    search: Search,
    fitted: list[Run],
    checked: list[Run],
) -> None:
    dossier, targets = problem.dossier, problem.targets
    unit = f"{dossier.case.currency}/MWh"
    check = (
        "every run failed"
        if found.check_error is None
        else f"they miss by {found.check_error:,.2f}"
    )
    lead = (
        f"The fitted prices miss the targets by {found.error:,.2f} {unit}, as a root mean square. "
        f"On {counted(len(checked), 'seed')} that the fit did not use, {check}."
    )
    settings = [
        [
            one.key,
            *(
                _figure(v)
                for v in (
                    one.at(0).value,
                    one.at(1).value,
                    dossier.at(one.place),
                    found.settings[one.key],
                )
            ),
        ]
        for one in problem.ranges
    ]
    prices = [["Target", *(f"{price:,.2f}" for price in targets.values())]] + [
        [
            f"Seed {seed}: {'fitted' if seed <= len(fitted) else 'not used'}",
            *(_price(run, p) for p in targets),
        ]
        for seed, run in enumerate([*fitted, *checked], 1)
    ]
    with plots.styled():
        picture = Picture(
            "The prices below, and the search's error",
            _picture(targets, search, fitted, checked, unit),
        )
    sections = [
        Section("Prices", [picture, Exhibit(["Run", *targets], prices)]),
        Section(
            "Settings",
            [
                Exhibit(["Key", "From", "To", "Was", "Fitted"], settings),
                *_doubts(problem, search, fitted, checked),
            ],
        ),
    ]
    write_page(
        path,
        "study.html",
        title=dossier.case.name,
        kind="Calibration",
        lead=lead,
        sections=sections,
    )


def _doubts(problem: _Problem, search: Search, fitted: list[Run], checked: list[Run]) -> list[str]:
    doubts = [
        "A fit shows that these settings give these prices. Other settings may give them too."
    ]
    if len(problem.keys) > len(problem.targets):
        doubts.append("With more keys than targets, they almost surely do.")
    if bound := [
        k for k, at in zip(problem.keys, search.best, strict=True) if min(at, 1 - at) < 0.01
    ]:
        doubts.append(f"At the end of its range, which may be too narrow: {listed(bound)}.")
    if all(run.figures == fitted[0].figures for run in checked):
        doubts.append("Every seed gives the same result, so the other seeds confirm nothing.")
    return doubts


def _picture(
    targets: Mapping[str, float], search: Search, fitted: list[Run], checked: list[Run], unit: str
) -> str:
    figure = Figure((9.2, 3.3), layout="constrained")
    prices, errors = figure.subplots(1, 2)
    names = list(targets)[:MOST_PLOTTED]
    prices.plot([targets[p] for p in names], "_", color="black", markersize=36, label="Target")
    for runs, shift, ink, label in (
        (fitted, -0.08, 0, "Fitted"),
        (checked, 0.08, 1, "Seeds not used"),
    ):
        marks = [
            (n + shift, run.figures.get(f"price_{p}")) for run in runs for n, p in enumerate(names)
        ]
        prices.plot(*zip(*marks, strict=True), "o", color=plots.INKS[ink], alpha=0.7, label=label)
    prices.set_xticks(range(len(names)), [plots.short(name) for name in names])
    prices.set(title="Closing prices", ylabel=unit, xlim=(-0.5, len(names) - 0.5))
    prices.legend(markerscale=0.7)
    tried = [
        error if error < FAILED_MISS / 100 else math.nan
        for error in map(search.error, search.tried)
    ]
    errors.plot(range(1, len(tried) + 1), tried, ".", color=plots.INKS[0])
    errors.set(title="The search", xlabel="settings tried", ylabel=f"error, {unit}", ylim=(0, None))
    return plots.as_data_url(figure)


def _price(run: Run, product: str) -> str:
    price = run.figures.get(f"price_{product}")
    return run.status if price is None else f"{price:,.2f}"


def _figure(value: float | None) -> str:
    return "default" if value is None else f"{value:,.12g}"
