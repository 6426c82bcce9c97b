"""Commands for a generator's desk."""

import os
import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import quote

import typer

import wattclock
from protocol.limits import GIVE_UP_SECONDS
from wattclock.cli.parts import (
    Authority,
    Case,
    Decimal,
    DecimalComma,
    Logins,
    given,
    new_screen,
    say,
)
from wattclock.wording import printable


def bid(
    connect: Annotated[
        str, typer.Option(metavar="URL", help="tcp://, tls://, mqtt://, mqtts://, ws:// or wss://")
    ],
    bidders: Annotated[
        list[Path] | None,
        typer.Argument(metavar="BIDDER.toml", help="Bidder files, or a whole case."),
    ] = None,
    seat: Annotated[
        str | None, typer.Option(metavar="NAME", help="Type this seat's bids, with no bidder file.")
    ] = None,
    seats: Annotated[Path | None, typer.Option(help="The auctioneer's seats.csv.")] = None,
    token: Annotated[str | None, typer.Option(help="One seat's token; or WATTCLOCK_TOKEN.")] = None,
    ca: Authority = None,
    logins: Logins = None,
    confirm: Annotated[
        bool, typer.Option("--confirm", help="Accept or edit each offer before it is sent.")
    ] = False,
    log: Annotated[
        Path | None, typer.Option(help="The station's own log. Default: a new one under runs/.")
    ] = None,
    give_up_seconds: Annotated[
        float, typer.Option(min=0, help="How long to go on without reaching the auctioneer.")
    ] = GIVE_UP_SECONDS,
) -> None:
    """Bid for one or more seats."""
    wattclock.bid(
        bidders or [],
        connect,
        seat=seat,
        logins=logins,
        confirm=confirm,
        log=log or _new_log(),
        seats=seats,
        token=token,
        ca=ca,
        give_up_seconds=give_up_seconds,
        show=True,
    )


def table(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Text, a workbook or a listing.")],
    out: Annotated[Path | None, typer.Option(help="A CSV file, for the plain layout.")] = None,
    start: Annotated[
        str | None, typer.Option(metavar="YYYY-MM", help="The first month, if months have no year.")
    ] = None,
    decimal: Decimal = None,
    dates: Annotated[
        str | None, typer.Option(metavar="day-first|month-first", help="The order in 03/04/2025.")
    ] = None,
    months_in: Annotated[
        str | None,
        typer.Option(metavar="rows|columns", help="If months and scenarios are both numbers."),
    ] = None,
    sheet: Annotated[str | None, typer.Option(help="A workbook's sheet.")] = None,
    agent: Annotated[
        str | None, typer.Option(help="A plant, region or column, of several.")
    ] = None,
    blocks: Annotated[
        str | None,
        typer.Option(metavar="sum|mean", help="How load blocks combine, with no durations."),
    ] = None,
    durations: Annotated[
        Path | None, typer.Option(help="The blocks' patamar.dat or duraci.csv.")
    ] = None,
    first: Annotated[
        str | None, typer.Option(metavar="YYYY-MM", help="The first month to keep.")
    ] = None,
    last: Annotated[
        str | None, typer.Option(metavar="YYYY-MM", help="The last month to keep.")
    ] = None,
    scenarios: Annotated[
        str | None, typer.Option(metavar="N|A-B", help="The scenarios to keep.")
    ] = None,
    unit: Annotated[
        str | None, typer.Option(metavar="MW|MWh|GWh", help="A month's energy becomes average MW.")
    ] = None,
    scale: Annotated[float | None, typer.Option(help="Multiplies every value.")] = None,
    floor: Annotated[float | None, typer.Option(help="The least that a value may be.")] = None,
    cap: Annotated[float | None, typer.Option(help="The most that a value may be.")] = None,
    decimal_comma: DecimalComma = False,
) -> None:
    """Read one scenario table as a bidder would, and say what it holds."""
    options = given(
        start=start,
        decimal=decimal,
        dates=dates,
        months_in=months_in,
        sheet=sheet,
        agent=agent,
        blocks=blocks,
        durations=durations,
        first=first,
        last=last,
        scenarios=scenarios,
        unit=unit,
        scale=scale,
        floor=floor,
        cap=cap,
    )
    found = wattclock.table(file, out=out, decimal_comma=decimal_comma, **options)
    values = found.values
    say(
        f"Layout:    {found.layout}",
        f"Months:    {len(found.months)}, from {found.months[0]} to {found.months[-1]}",
        f"Scenarios: {values.shape[1]}",
        f"Range:     {values.min():.10g} to {values.max():.10g}",
        f"Mean:      {values.mean():.10g}",
        *found.notes,
        *([f"Wrote {out}"] if out else []),
    )
    for warning in found.warnings:
        print(printable(f"Warning: {warning}"), file=sys.stderr)


def curve(
    case: Case,
    seat: Annotated[str, typer.Argument(metavar="SEAT", help="A seat that has a bidder file.")],
    prices: Annotated[
        Path | None, typer.Option(help="A file with a column of prices for each product.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="A csv file; or, with no --prices, a png, svg, pdf or html.")
    ] = None,
    product: Annotated[
        list[str] | None, typer.Option(help="One to draw; give it twice for a map of those two.")
    ] = None,
    decimal: Decimal = None,
    decimal_comma: DecimalComma = False,
) -> None:
    """Draw a bidder's willingness to supply, or work it out at given prices."""
    file = out or (None if prices else Path("runs", f"curve-{quote(seat, safe='')[:150]}.png"))
    points = wattclock.curve(
        case,
        seat,
        prices=prices,
        out=file,
        products=product,
        decimal_comma=decimal_comma,
        **given(decimal=decimal),
    )
    if not out:
        with new_screen() as screen:
            screen.show_records(points, decimal_comma)
    if file:
        print(printable(f"Wrote {file}"), file=sys.stdout if out else sys.stderr)


def _for(auction_format: str, text: str, *names: str, metavar: str | None = None) -> Any:
    """An option of `study` that only one format takes."""
    return typer.Option(*names, help=f"({auction_format}) {text}", metavar=metavar)


def study(
    case: Case,
    out: Annotated[Path, typer.Option(help="The study's folder.")],
    seat: Annotated[
        str | None, typer.Option(help="The seat to study, of those whose strategy allows it.")
    ] = None,
    decimal_comma: DecimalComma = False,
    portfolio: Annotated[
        Path | None,
        _for(
            "clock",
            "A run's folder, or a file of product,quantity,price. "
            "Default: the run in --out, or else play the auction.",
        ),
    ] = None,
    level: Annotated[float | None, _for("clock, spot", "Of VaR and CVaR. Default: 0.95.")] = None,
    target: Annotated[
        float | None, _for("clock", "Revenue a year. Default: the utility's.")
    ] = None,
    reserves: Annotated[
        list[float] | None,
        _for(
            "sealed",
            "A reserve price to compare with none; repeat it for more.",
            "--reserve",
            metavar="PRICE",
        ),
    ] = None,
    bidders: Annotated[
        int | None, _for("sealed", "A number to compare with the seat's. Default: twice as many.")
    ] = None,
    no_bid_cost: Annotated[
        float | None, _for("sealed", "Per MWh, if nobody bids. Default: the mean plus 5 sd.")
    ] = None,
    trials: Annotated[int | None, _for("sealed", "Random auctions. Default: a million.")] = None,
    seed: Annotated[int | None, _for("sealed, spot", "Of the random draws. Default: 1.")] = None,
    product: Annotated[str | None, _for("day-ahead", "The hour to study.")] = None,
    seconds: Annotated[float | None, _for("day-ahead", "The most that CCG may take.")] = None,
    scenarios: Annotated[
        int | None, _for("spot", "Markets for the risk. Default: 100; 20 in a large case.")
    ] = None,
    demand_sd: Annotated[float | None, _for("spot", "As a share. Default: 0.03.")] = None,
    inflow_sd: Annotated[float | None, _for("spot", "As a share. Default: 0.25.")] = None,
    fuel_sd: Annotated[float | None, _for("spot", "Of each fuel's price. Default: 0.15.")] = None,
    outage_rate: Annotated[
        float | None, _for("spot", "Of a thermal unit in a period. Default: 0.05.")
    ] = None,
    workers: Annotated[int | None, _for("spot", "Processes. Default: one for each core.")] = None,
    scheduler: Annotated[
        str | None, _for("spot", "Play on this dask.distributed cluster.", metavar="URL")
    ] = None,
    run_seconds: Annotated[
        float | None, _for("spot", "A market fails after so long. Default: 900.")
    ] = None,
) -> None:
    """Analyse a case, as its format calls for: risk, equilibria or robustness."""
    options = given(
        seat=seat,
        portfolio=portfolio,
        level=level,
        target=target,
        reserves=reserves or None,
        bidders=bidders,
        no_bid_cost=no_bid_cost,
        trials=trials,
        seed=seed,
        product=product,
        seconds=seconds,
        scenarios=scenarios,
        demand_sd=demand_sd,
        inflow_sd=inflow_sd,
        fuel_sd=fuel_sd,
        outage_rate=outage_rate,
        workers=workers,
        scheduler=scheduler,
        run_seconds=run_seconds,
    )
    with new_screen() as screen:
        screen.show_news()
        page = wattclock.study(case, out, decimal_comma=decimal_comma, **options)
    say(f"Wrote {page}, and its figures as CSV files.")


def _new_log() -> Path | None:
    if not os.access("runs" if Path("runs").exists() else ".", os.W_OK) or Path("runs").is_file():
        print("wattclock: this folder cannot hold a log; to keep one, give --log", file=sys.stderr)
        return None
    return Path("runs", f"station-{datetime.now():%Y%m%d-%H%M%S}-{os.getpid()}.jsonl")
