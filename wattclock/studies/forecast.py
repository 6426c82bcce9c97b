"""The distribution of an auction's outcome, when some of its settings are known only as ranges."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from auctioneer.formats.exhibits import Exhibit
from scenarios.errors import InputError, counted, suggest
from scenarios.files import AnyPath, make_folder
from scenarios.sheets import csv_lines, write_csv
from wattclock.cases import locate
from wattclock.reports import plots
from wattclock.reports.templates import Picture, Section, write_page
from wattclock.sweeps import engine
from wattclock.sweeps.designs import require_count, require_runs
from wattclock.sweeps.dossier import Dossier, Trial, bidder_of
from wattclock.sweeps.keys import settings_at
from wattclock.sweeps.measures import MOST_PRICES, Measure, in_magnitude, measures_in
from wattclock.sweeps.ranges import Range, Ranges, latin_hypercube, require_valid
from wattclock.sweeps.rows import Row, row_of, successes, write_rows
from wattclock.sweeps.run import Run

PAGE, FIGURES, RUNS = "forecast.html", "forecast.csv", "forecast-runs.csv"
PERCENTILES = (5, 25, 50, 75, 95)
MOST_DRAWS = 5_000_000
CAUSES_SHOWN = 8


def forecast(
    case: AnyPath,
    out: AnyPath,
    *,
    ranges: Ranges,
    seat: str | None = None,
    runs: int = 100,
    workers: int | None = None,
    scheduler: str | None = None,
    run_seconds: float = engine.RUN_SECONDS,
    decimal_comma: bool = False,
    show: bool = False,
) -> list[Row]:
    """Plays `runs` auctions, with each setting drawn evenly from its range. Returns their rows.

    The entries under a * are drawn independently, and `bidders.*` leaves out `seat`.
    """
    require_count("runs", runs, least=2)
    require_runs(runs)
    workforce = engine.Workforce(workers, scheduler, run_seconds, show)
    dossier, folder = Dossier(locate(case)), Path(out)
    unknowns = _unknowns(dossier, ranges, seat, runs)
    make_folder(folder)
    trials = [
        Trial([one.at(share) for one, share in zip(unknowns, point, strict=True)], seed, bool(seat))
        for seed, point in enumerate(latin_hypercube(runs, len(unknowns)), 1)
    ]
    keys, rows = [one.key for one in unknowns], []
    with engine.started(dossier, workforce) as started:
        started.progress.expect(runs)
        for trial, run in started.play((trial, trial) for trial in trials):
            drawn = {key: change.value for key, change in zip(keys, trial.changes, strict=True)}
            rows.append(row_of(drawn, trial.seed, run) | _seats_part(run, seat, dossier))
    rows.sort(key=lambda row: row["seed"])
    write_rows(folder / RUNS, lambda: rows, decimal_comma)
    _write(folder, dossier, keys, seat, rows, decimal_comma)
    return rows


def _unknowns(dossier: Dossier, ranges: Ranges, seat: str | None, runs: int) -> list[Range]:
    if seat is not None and seat not in dossier.seats:
        raise InputError(f"seat: no bidder file is for {seat!r}; {suggest(seat, dossier.seats)}")
    settings = {  # a later key overrides a *
        setting.place: (setting, ends)
        for key, ends in ranges.items()
        for setting in settings_at(key, dossier)
        if not (seat and key.startswith("bidders.*") and setting.place.file == bidder_of(seat))
    }
    if not settings:
        raise InputError("a forecast needs a range, such as products.*.demand=x0.9..x1.1")
    if len(settings) * runs > MOST_DRAWS:
        raise InputError(
            f"{len(settings):,} settings in {runs:,} runs is over {MOST_DRAWS:,} draws"
        )
    unknowns = [Range(setting, ends, dossier) for setting, ends in settings.values()]
    require_valid(unknowns, dossier)
    return unknowns


def _seats_part(run: Run, seat: str | None, dossier: Dossier) -> Row:
    if seat is None or run.failed:
        return {}
    won = Counter[str]()
    for award in run.awards:
        won[award["product"]] += award["quantity"] * (award["bidder"] == seat)
    lots = {f"award_{product.name}": won[product.name] for product in dossier.case.products}
    return lots | {"award": won.total(), "worth": run.worth[seat]}


def _write(
    folder: Path,
    dossier: Dossier,
    keys: list[str],
    seat: str | None,
    rows: list[Row],
    decimal_comma: bool,
) -> None:
    case, played = dossier.case, successes(rows, folder / RUNS)
    own = [column for column in played[0] if column.startswith(("award", "worth"))]
    groups = {"The market": measures_in(case, played, [*keys, *own])}
    if seat:
        worth = Measure("worth", "Gain to the seat", case.currency, ",.2f")
        groups[seat] = [
            *(
                Measure(f"award_{p.name}", f"Award in {p.name}", "", ",.0f")
                for p in case.products[:MOST_PRICES]
            ),
            Measure("award", "Award in all", "", ",.0f"),
            *([in_magnitude(worth, worth.of(played))] if worth.of(played) else []),
        ]
    columns = [c for c in played[0] if c not in (*keys, "seed", "status", "reason")]
    figures = [
        [c, *_summary(values)] for c in columns if (values := Measure(c, "", "", "").of(played))
    ]
    header = ["measure", "mean", *(f"p{share}" for share in PERCENTILES)]
    write_csv(folder / FIGURES, csv_lines(header, figures, decimal_comma))
    drawn = f"{counted(len(keys), 'setting')} drawn evenly from their ranges"
    lead = f"{counted(len(played), 'auction')}, with {drawn}."
    if failed := len(rows) - len(played):
        lead += f" {failed:,} more failed, which may bias the figures; {RUNS} says why."
    with plots.styled():
        sections = [_section(name, measures, played) for name, measures in groups.items()]
    sections.append(Section("What matters most", [_causes(keys, groups["The market"], played)]))
    write_page(
        folder / PAGE, "study.html", title=case.name, kind="Forecast", lead=lead, sections=sections
    )


def _summary(values: Sequence[float]) -> list[float]:
    return [round(float(x), 6) for x in (np.mean(values), *np.percentile(values, PERCENTILES))]


def _section(heading: str, measures: list[Measure], rows: list[Row]) -> Section:
    height = math.ceil(len(measures) / 3)
    figure = Figure((9.2, 2 * height), layout="constrained")
    for number, measure in enumerate(measures, 1):
        axes, values = figure.add_subplot(height, 3, number), measure.of(rows)
        middle, half = (
            (max(values) + min(values)) / 2,
            max(np.ptp(values) / 2, 1e-6 * abs(values[0]), 1e-6),
        )
        axes.hist(
            values, 15, range=(middle - half, middle + half), color=plots.INKS[0], edgecolor="white"
        )
        axes.set(title=plots.short(measure.name), xlabel=measure.unit, ylabel="auctions")
        axes.locator_params(nbins=5)
        if not np.ptp(values):
            axes.set_xticks([middle], [format(middle, measure.form)])
    cells = [[m.title, *(format(x, m.form) for x in _summary(m.of(rows)))] for m in measures]
    table = Exhibit(["Measure", "Mean", *(f"{share}%" for share in PERCENTILES)], cells)
    return Section(
        heading, [Picture("Histograms of the figures below", plots.as_data_url(figure)), table]
    )


def _causes(keys: list[str], measures: list[Measure], rows: list[Row]) -> Exhibit:
    from scipy.stats import spearmanr

    def correlation(key: str, price: Measure) -> float:
        pairs = np.array([(row[key], row[price.column]) for row in rows if price.of([row])])
        return float(spearmanr(pairs).statistic) if np.ptp(pairs, axis=0).all() else 0.0

    prices = [measure for measure in measures if measure.column.startswith("price_")]
    found = {key: [correlation(key, price) for price in prices] for key in keys}
    strongest = sorted(keys, key=lambda key: -max(map(abs, found[key]), default=0))[:CAUSES_SHOWN]
    return Exhibit(
        ["Setting", *(price.name for price in prices)],
        [[key, *(f"{value:+.2f}" for value in found[key])] for key in strongest],
        note=f"Rank correlations. One within {2 / math.sqrt(len(rows)):.2f} of 0 may be chance.",
    )
