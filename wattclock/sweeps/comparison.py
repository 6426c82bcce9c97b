"""The page that sets a sweep's designs side by side, with their spread over seeds."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from auctioneer.formats.case import Case
from auctioneer.formats.exhibits import Exhibit
from scenarios.errors import counted
from wattclock.reports import plots
from wattclock.reports.templates import Picture, Section, write_page
from wattclock.sweeps.measures import Measure, measures_in
from wattclock.sweeps.rows import RUNS, Row

MOST_SERIES = 6
MOST_TICKS = 8
MOST_DESIGNS_LISTED = 100
TABLE_COLUMNS = 5


def write_comparison(path: Path, case: Case, keys: Sequence[str], rows: list[Row]) -> None:
    seeds = [key for key in keys if key.endswith(".seed")]
    keys = [key for key in keys if key not in seeds]
    played = [row for row in rows if not row["reason"]]
    measures = measures_in(case, played, [*keys, *seeds])
    designs = _grouped(played, keys)
    statuses = Counter(row["status"] for row in rows)
    lead = (
        f"{counted(len(rows), 'auction')} of {counted(len(_grouped(rows, keys)), 'design')}: "
        f"{', '.join(f'{count:,} {status}' for status, count in statuses.most_common())}."
    )
    spread = (
        f"A design's runs differ in {' and '.join([*seeds, 'the seed'])}. A mark is their median, "
        "a thick bar holds the middle 80% of them, and a thin one all."
    )
    with plots.styled():
        sections = [
            Section(f"By {key}" if key else "The case", list(parts))
            for key, parts in _pictures(played, keys, measures, spread)
        ]
    tables = list(_tables(designs, keys, measures))
    sections.append(
        Section(
            "Figures", [f"Medians, with the least and the most. {RUNS} has every run.", *tables]
        )
    )
    if reasons := Counter(row["reason"] for row in rows if row["reason"]):
        listing = [[reason, f"{count:,}"] for reason, count in reasons.most_common(20)]
        sections.append(Section("Failed runs", [Exhibit(["Reason", "Runs"], listing)]))
    write_page(
        path,
        "study.html",
        title=case.name,
        kind="Comparison of designs",
        lead=lead,
        sections=sections,
    )


def _grouped(rows: Sequence[Row], keys: Sequence[str]) -> dict[tuple[Any, ...], list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[key] for key in keys)].append(row)
    return groups


def _pictures(
    rows: list[Row], keys: list[str], measures: list[Measure], spread: str
) -> Iterator[tuple[str, list[str | Picture | Exhibit]]]:
    """One, if the other keys make few series. Otherwise one for each key, pooling the rest."""
    widest = sorted(keys, key=lambda key: -len(_grouped(rows, [key])))
    if len(_grouped(rows, widest[1:])) <= MOST_SERIES:
        views = [(widest[:1], widest[1:], spread)]
    else:
        views = [([key], [], f"{spread} Here the other keys vary too.") for key in keys]
    for across, series, words in views:
        url = plots.as_data_url(_panels(rows, across, series, measures))
        yield "".join(across), [words, Picture("Each measure by design, as in the tables", url)]


def _panels(
    rows: list[Row], across: list[str], series: list[str], measures: list[Measure]
) -> Figure:
    height = math.ceil(len(measures) / 3)
    figure = Figure((9.2, 2.3 * height + 0.6), layout="constrained")
    ticks = {value: number for number, value in enumerate(_grouped(rows, across))}
    groups = _grouped(rows, series)
    for number, measure in enumerate(measures, 1):
        axes = figure.add_subplot(height, 3, number)
        for index, (values, group) in enumerate(groups.items()):
            cells = {ticks[v]: measure.of(part) for v, part in _grouped(group, across).items()}
            shift = 0.5 * (index - (len(groups) - 1) / 2) / len(groups)
            label = ", ".join(plots.short(str(value)) for value in values)
            _spread(axes, cells, shift, plots.INKS[index], label if number == 1 else "")
        shown = list(ticks.items())[:: math.ceil(len(ticks) / MOST_TICKS)]
        labels = [plots.short("".join(map(str, value))) for value, _ in shown]
        tilt: dict[str, Any] = {"rotation": 25, "ha": "right"} if sum(map(len, labels)) > 32 else {}
        axes.set_xticks([at for _, at in shown], labels, **tilt)
        axes.set(
            title=plots.short(measure.name), ylabel=measure.unit, xlim=(-0.5, len(ticks) - 0.5)
        )
    figure.supxlabel("".join(across), fontsize=9)
    if series:
        figure.legend(
            loc="outside upper left", ncols=MOST_SERIES, title=", ".join(series), alignment="left"
        )
    return figure


def _spread(axes: Any, cells: dict[int, list[float]], shift: float, ink: str, label: str) -> None:
    if filled := sorted(at for at, values in cells.items() if values):
        x = np.array(filled) + shift
        least, low, median, high, most = np.transpose(
            [np.percentile(cells[at], [0, 10, 50, 90, 100]) for at in filled]
        )
        axes.vlines(x, least, most, color=ink, linewidth=0.8, alpha=0.6)
        axes.vlines(x, low, high, color=ink, linewidth=5, alpha=0.35)
        axes.plot(x, median, "o-", color=ink, markersize=4, linewidth=1, label=label)


def _tables(
    designs: dict[tuple[Any, ...], list[Row]], keys: list[str], measures: list[Measure]
) -> Iterator[Exhibit]:
    listed = list(itertools.islice(designs.items(), MOST_DESIGNS_LISTED))
    note = f"The first {len(listed)} designs." if len(listed) < len(designs) else ""
    width = max(TABLE_COLUMNS - len(keys), 2)
    for first in range(0, len(measures), width):
        some = measures[first : first + width]
        rows = [[*map(str, values), *(_cell(m, group) for m in some)] for values, group in listed]
        yield Exhibit([*keys, *(m.title for m in some)], rows, note=note, text_columns=len(keys))


def _cell(measure: Measure, rows: list[Row]) -> str:
    if not (values := measure.of(rows)):
        return ""
    least, median, most = (format(v, measure.form) for v in np.percentile(values, [0, 50, 100]))
    return median if least == most else f"{median} ({least} to {most})"
