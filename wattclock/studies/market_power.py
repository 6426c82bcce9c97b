"""How much each seat could gain by withholding, alone, and what that would cost the buyers."""

from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from matplotlib.figure import Figure

from auctioneer.formats.case import Case
from auctioneer.formats.exhibits import Exhibit
from scenarios.errors import InputError, RunError, counted, suggest
from scenarios.files import AnyPath, make_folder
from wattclock.cases import locate
from wattclock.reports import plots
from wattclock.reports.templates import Picture, Section, write_page
from wattclock.studies.withholding import FIRST_SHARES, REFINEMENTS, Suspect
from wattclock.sweeps import engine
from wattclock.sweeps.designs import Designs, Varied, require_count
from wattclock.sweeps.dossier import Change, Dossier
from wattclock.sweeps.measures import Measure, in_magnitude
from wattclock.sweeps.rows import Row, write_rows
from wattclock.sweeps.run import Run

PAGE, FIGURES = "market-power.html", "market-power.csv"
CAVEAT = (
    "Finding nothing proves nothing. The search tries only caps on lots and mark-ups, by one seat "
    "at a time and with hindsight; a subtler strategy, or several seats together, may gain more."
)
MOST_PLOYS = sum(len(shares) + 2 * REFINEMENTS for shares in FIRST_SHARES.values())
MOST_SEATS_PLOTTED = 20
_HARMS = ("cost", "mean_price", "demand_unmet")


def market_power(
    case: AnyPath,
    out: AnyPath,
    *,
    seats: Sequence[str] = (),
    vary: Varied | None = None,
    seeds: int = 1,
    workers: int | None = None,
    scheduler: str | None = None,
    run_seconds: float = engine.RUN_SECONDS,
    decimal_comma: bool = False,
    show: bool = False,
) -> list[Row]:
    """Returns a row for each design of `vary` and each of `seats`, which default to all.

    Gains are means over the seeds, each of which has generated scenarios of its own.
    """
    require_count("seeds", seeds)
    workforce = engine.Workforce(workers, scheduler, run_seconds, show)
    dossier, folder = Dossier(locate(case)), Path(out)
    seats = list(dict.fromkeys([seats] if isinstance(seats, str) else seats or dossier.seats))
    for seat in seats:
        if seat not in dossier.seats:
            raise InputError(
                f"seat: no bidder file is for {seat!r}; {suggest(seat, dossier.seats)}"
            )
    if not seats:
        raise InputError(f"{locate(case)}: no seat has a bidder file, whose strategy could change")
    designs = Designs(dossier, vary or {}, seeds * (1 + len(seats) * MOST_PLOYS))
    make_folder(folder)
    by_design: dict[str, list[Row]] = {}
    with engine.started(dossier, workforce, designs.every_change) as started:
        for design in designs:
            label, values = (
                designs.label(design),
                dict(zip(designs.keys, design.values, strict=True)),
            )
            suspects = _search(started, design.changes, seats, seeds, label)
            by_design[label or "The case as it is"] = [values | _row(one) for one in suspects]
    rows = [row for part in by_design.values() for row in part]
    write_rows(folder / FIGURES, lambda: rows, decimal_comma)
    _write_page(folder / PAGE, dossier.case, by_design, rows)
    return rows


def _search(
    started: engine.Engine, design: list[Change], seats: Sequence[str], seeds: int, label: str
) -> list[Suspect]:
    def play(variants: list[list[Change]]) -> list[list[Run]]:
        runs = started.play_all(
            [
                started.dossier.reseeded([*design, *more], seed, in_detail=True)
                for seed in range(1, seeds + 1)
                for more in variants
            ]
        )
        return [runs[number :: len(variants)] for number in range(len(variants))]

    (honest,) = play([[]])
    for run in honest:
        if run.failed:
            raise RunError(
                f"{label or 'the case'}: the auction fails with no withholding: {run.reason}"
            )
    suspects = [Suspect(started.dossier, design, seat, honest) for seat in seats]
    for _ in range(1 + REFINEMENTS):
        ploys = [(suspect, ploy) for suspect in suspects for ploy in suspect.next_ploys()]
        for (suspect, ploy), runs in zip(
            ploys, play([[ploy.change] for _, ploy in ploys]), strict=True
        ):
            suspect.tried.append((ploy, runs))
    return suspects


def _row(suspect: Suspect) -> Row:
    if not suspect.has_a_view:
        return {"seat": suspect.seat, "strategy": "unknown: its strategy does not tell its costs"}
    nothing = "none found" if suspect.tried else "none tried: it wins nothing to withhold"
    ploy, runs = suspect.best() or (nothing, suspect.honest)

    def rise(column: str) -> float | None:
        pairs = [
            (new.figures.get(column), old.figures.get(column))
            for new, old in zip(runs, suspect.honest, strict=True)
        ]
        rises = [new - old for new, old in pairs if new is not None and old is not None]
        return round(fmean(rises), 4) if rises else None

    return {
        "seat": suspect.seat,
        "strategy": str(ploy),
        "tried": sum(not any(run.failed for run in runs) for _, runs in suspect.tried),
        "failed": sum(any(run.failed for run in runs) for _, runs in suspect.tried),
        "worth": round(suspect.worth(suspect.honest), 2),
        "gain": suspect.gain(runs),
        **{f"extra_{column}": rise(column) for column in _HARMS},
    }


def _write_page(path: Path, case: Case, by_design: dict[str, list[Row]], rows: list[Row]) -> None:
    gain, cost = (
        in_magnitude(measure, measure.of(rows))
        for measure in (
            Measure("gain", "Gain", case.currency, ",.2f"),
            Measure("extra_cost", "Buyers pay more", case.currency, "+,.2f"),
        )
    )
    price = Measure("extra_mean_price", "Rise in the mean price", f"{case.currency}/MWh", "+,.2f")
    measures = [gain, cost, price, Measure("extra_demand_unmet", "Demand unmet", "", "+,.0f")]

    def cells(row: Row) -> list[str]:
        return ["".join(format(value, m.form) for value in m.of([row])) for m in measures]

    def greatest(part: list[Row]) -> Row:
        return max(part, key=lambda row: row.get("gain", 0))

    titles = [measure.title for measure in measures]
    overview = Exhibit(
        ["Design", "Seat that gains most", "Seats that gain", *titles],
        [
            [
                label,
                top["seat"] if top.get("gain") else "none",
                f"{sum(g > 0 for g in gain.of(part))} of {len(part)}",
                *cells(top),
            ]
            for label, part in by_design.items()
            for top in [greatest(part)]
        ],
        note="A gain is by the seat's own measure, over the whole delivery. Buyers may pay less "
        "in all where less is bought: see the mean price and the demand unmet.",
        text_columns=2,
    )
    with plots.styled():
        picture = Picture(
            "Each seat's gain, and the rise in the mean price", _picture(by_design, gain, price)
        )
    sections = [Section("Overview", [CAVEAT, picture, overview])]
    for label, part in by_design.items():
        listing = [[row["seat"], row["strategy"], *cells(row)] for row in part]
        sections.append(
            Section(
                label, [Exhibit(["Seat", "Best strategy found", *titles], listing, text_columns=2)]
            )
        )
    tried = counted(sum(row.get("tried", 0) for row in rows), "way")
    most = f"{max(gain.of(rows), default=0):,.2f} {gain.unit}"
    lead = f"Of {tried} to withhold, the best gains its seat {most}."
    if not any(row.get("tried") for row in rows):
        lead = "No way to withhold could be tried. The tables say why."
    write_page(
        path, "study.html", title=case.name, kind="Market power", lead=lead, sections=sections
    )


def _picture(by_design: dict[str, list[Row]], *measures: Measure) -> str:
    designs = list(by_design.items())[: len(plots.INKS)]
    most = [
        max(row.get("gain", 0) for row in rows) for rows in zip(*by_design.values(), strict=True)
    ]
    order = sorted(range(len(most)), key=lambda number: -most[number])[:MOST_SEATS_PLOTTED]
    figure = Figure((9.2, 1.6 + len(order) * (0.14 + 0.08 * len(designs))), layout="constrained")
    height = 0.8 / len(designs)
    for axes, measure in zip(figure.subplots(1, 2, sharey=True), measures, strict=True):
        for index, (label, rows) in enumerate(designs):
            places = [-place + 0.4 - (index + 0.5) * height for place in range(len(order))]
            values = [sum(measure.of([rows[number]])) for number in order]
            axes.barh(
                places,
                values,
                height,
                color=plots.INKS[index],
                label=label if measure is measures[0] else "",
            )
        axes.set_yticks(
            range(0, -len(order), -1), [plots.short(designs[0][1][n]["seat"]) for n in order]
        )
        axes.set(title=measure.name, xlabel=measure.unit)
    if len(designs) > 1:
        figure.legend(loc="outside lower left", ncols=2)
    return plots.as_data_url(figure)
