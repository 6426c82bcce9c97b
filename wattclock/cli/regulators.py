"""The commands that play many auctions."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

import wattclock
from scenarios.errors import counted
from wattclock.cli.parts import Case, DecimalComma, given, say

Out = Annotated[Path, typer.Option(help="The folder for the results.")]
Vary = Annotated[
    list[str] | None,
    typer.Option(metavar="KEY=A,B,C", help="Such as rules.decrement.max=1,2,5. May be repeated."),
]
Seeds = Annotated[int, typer.Option(help="Play on the seeds from 1 to this.")]
Workers = Annotated[int | None, typer.Option(help="Processes. Default: one for each core.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="URL", help="Play on this dask.distributed cluster.")
]
RunSeconds = Annotated[
    float | None, typer.Option(help="An auction fails after so long. Default: 900.")
]


def sweep(
    case: Case,
    out: Out,
    vary: Vary = None,
    seeds: Seeds = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    run_seconds: RunSeconds = None,
    decimal_comma: DecimalComma = False,
) -> None:
    """Play every combination of some settings, and compare them. Repeat it to resume."""
    from wattclock.sweeps.rows import RUNS
    from wattclock.sweeps.sweep import PAGE

    shared = given(workers=workers, scheduler=scheduler, run_seconds=run_seconds)
    try:
        rows = wattclock.sweep(
            case,
            out,
            vary=_varied(vary),
            seeds=seeds,
            decimal_comma=decimal_comma,
            show=True,
            **shared,
        )
    except KeyboardInterrupt:
        say("The finished runs are kept. To go on, run the same command.")
        raise
    statuses = Counter(row["status"] for row in rows).most_common()
    say(f"Runs: {', '.join(f'{count:,} {status}' for status, count in statuses)}.")
    if failure := next((row["reason"] for row in rows if row["reason"]), None):
        say(f"The first failure: {failure}")
    say(f"Wrote {out / RUNS} and {out / PAGE}.")


def forecast(
    case: Case,
    out: Out,
    ranges: Annotated[
        list[str],
        typer.Option(
            "--range",
            metavar="KEY=LOW..HIGH",
            help="Such as products.*.demand=x0.9..x1.1. May be repeated.",
        ),
    ],
    seat: Annotated[str | None, typer.Option(help="Also forecast this seat's awards.")] = None,
    runs: Annotated[int, typer.Option(help="The number of auctions.")] = 100,
    workers: Workers = None,
    scheduler: Scheduler = None,
    run_seconds: RunSeconds = None,
    decimal_comma: DecimalComma = False,
) -> None:
    """Forecast prices and awards, from settings that are known only as ranges."""
    from wattclock.studies.forecast import PAGE
    from wattclock.sweeps.values import by_key

    shared = given(workers=workers, scheduler=scheduler, run_seconds=run_seconds)
    known = by_key("--range", ranges, "products.*.demand=x0.9..x1.1")
    rows = wattclock.forecast(
        case,
        out,
        ranges=known,
        seat=seat,
        runs=runs,
        decimal_comma=decimal_comma,
        show=True,
        **shared,
    )
    if failures := [row["reason"] for row in rows if row["reason"]]:
        say(f"{len(failures):,} of the runs failed. The first: {failures[0]}")
    say(f"Wrote {out / PAGE}, and its figures as CSV files.")


def calibrate(
    case: Case,
    out: Out,
    fit: Annotated[
        list[str],
        typer.Option(metavar="KEY=LOW..HIGH", help="A setting and its bounds. May be repeated."),
    ],
    target: Annotated[list[str], typer.Option(metavar="PRODUCT=PRICE", help="May be repeated.")],
    seeds: Seeds = 1,
    check_seeds: Annotated[int, typer.Option(help="Further seeds, to try the fit on.")] = 5,
    runs: Annotated[int, typer.Option(help="The most auctions that the search may play.")] = 200,
    workers: Workers = None,
    scheduler: Scheduler = None,
    run_seconds: RunSeconds = None,
    decimal_comma: DecimalComma = False,
) -> None:
    """Fit settings to target prices, and write the fitted case."""
    from wattclock.studies.calibration import PAGE
    from wattclock.sweeps.values import by_key, read_value

    found = wattclock.calibrate(
        case,
        out,
        fit=by_key("--fit", fit, "system.demand.scale=0.7..0.9"),
        targets={
            p: read_value(text) for p, text in by_key("--target", target, "2005=57.51").items()
        },
        seeds=seeds,
        check_seeds=check_seeds,
        runs=runs,
        decimal_comma=decimal_comma,
        show=True,
        **given(workers=workers, scheduler=scheduler, run_seconds=run_seconds),
    )
    check = "every run failed" if found.check_error is None else f"{found.check_error:,.2f}"
    say(
        *(f"{key} = {value}" for key, value in found.settings.items()),
        f"Root mean square error: {found.error:,.2f}. On seeds that the fit did not use: {check}.",
        f"Wrote the fitted case to {found.case}, and {out / PAGE}.",
    )


def market_power(
    case: Case,
    out: Out,
    seat: Annotated[list[str] | None, typer.Option(help="May be repeated. Default: all.")] = None,
    vary: Vary = None,
    seeds: Seeds = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    run_seconds: RunSeconds = None,
    decimal_comma: DecimalComma = False,
) -> None:
    """Search for what each seat could gain by withholding supply."""
    from wattclock.studies.market_power import CAVEAT, PAGE

    shared = given(workers=workers, scheduler=scheduler, run_seconds=run_seconds)
    rows = wattclock.market_power(
        case,
        out,
        seats=seat or (),
        vary=_varied(vary),
        seeds=seeds,
        decimal_comma=decimal_comma,
        show=True,
        **shared,
    )
    top = max(rows, key=lambda row: row.get("gain", 0))
    if top.get("gain"):
        say(f"{top['seat']} gains most: {top['gain']:,.2f}, by {top['strategy']}.")
    else:
        say(f"No seat gained, in {counted(sum(row.get('tried', 0) for row in rows), 'attempt')}.")
    say(CAVEAT, f"Wrote {out / PAGE}, and its figures as a CSV file.")


def _varied(vary: list[str] | None) -> dict[str, str]:
    from wattclock.sweeps.values import by_key

    return by_key("--vary", vary or (), "rules.decrement.max=1,2,5")
