"""The command line: thin commands over the API."""

import os
import shlex
import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer
from typer.core import TyperGroup

import wattclock
from protocol.limits import GIVE_UP_SECONDS
from protocol.links.address import DEFAULT_PORT
from scenarios.errors import InputError, RunError, counted
from wattclock.wording import printable


class Commands(TyperGroup):
    """Turns every failure that a user can mend into a short message and an exit status."""

    def invoke(self, ctx: Any) -> object:
        try:
            return super().invoke(ctx)
        except InputError as error:
            _fail(2, str(error))
        except RunError as error:
            _fail(1, str(error))
        except KeyboardInterrupt:
            _fail(1, "interrupted")
        except BrokenPipeError:
            raise
        except OSError as error:
            _fail(1, f"{error.filename}: {error.strerror}" if error.filename else str(error))


app = typer.Typer(
    cls=Commands,
    help="Electricity auctions over a network. Try: wattclock run brazil-2004",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Case = Annotated[str, typer.Argument(metavar="CASE", help="A folder, or a bundled example.")]
Host = Annotated[str, typer.Option(help="The address to listen on; 0.0.0.0 for every network.")]
Port = Annotated[int, typer.Option(help="The port for bidding programs. 0 takes a free one.")]
WebPort = Annotated[int, typer.Option(help="The port for the pages. 0 chooses one.")]
PublicUrl = Annotated[
    str | None, typer.Option(metavar="URL", help="The pages' address, as people will open it.")
]
Cert = Annotated[Path | None, typer.Option(help="A PEM certificate, to listen with TLS.")]
Key = Annotated[Path | None, typer.Option(help="The certificate's private key.")]
Mqtt = Annotated[
    str | None, typer.Option(metavar="URL", help="Also serve seats through this MQTT broker.")
]
Logins = Annotated[Path | None, typer.Option(help="The broker's logins.csv.")]
Authority = Annotated[Path | None, typer.Option(help="The certificate of a private authority.")]
Seed = Annotated[int | None, typer.Option(help="The auction's seed. Default: a secret one.")]
Stay = Annotated[bool, typer.Option("--stay", help="Keep listening after the close.")]


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        _say(f"wattclock {version('wattclock')}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


@app.command()
def run(
    case: Case,
    out: Annotated[
        Path | None, typer.Option(help="The results' folder. Default: a new one under runs/.")
    ] = None,
    seed: Seed = None,
    host: Host = "127.0.0.1",
    port: Port = 0,
    web_port: WebPort = 0,
    public_url: PublicUrl = None,
    cert: Cert = None,
    key: Key = None,
    mqtt: Mqtt = None,
    logins: Logins = None,
    ca: Authority = None,
    stay: Stay = False,
) -> None:
    """Run a whole auction on this machine."""
    wattclock.run(
        case,
        out,
        host=host,
        port=port,
        web_port=web_port,
        public_url=public_url,
        cert=cert,
        key=key,
        mqtt=mqtt,
        logins=logins,
        ca=ca,
        seed=seed,
        stay=stay,
        show=True,
    )


@app.command()
def serve(
    case: Case,
    out: Annotated[Path, typer.Option(help="The results' folder. The same one again resumes.")],
    seed: Seed = None,
    host: Host = "127.0.0.1",
    port: Port = DEFAULT_PORT,
    web_port: WebPort = 0,
    public_url: PublicUrl = None,
    cert: Cert = None,
    key: Key = None,
    mqtt: Mqtt = None,
    logins: Logins = None,
    ca: Authority = None,
    stay: Stay = False,
) -> None:
    """Be the auctioneer, for bidders that connect."""
    wattclock.serve(
        case,
        out,
        host=host,
        port=port,
        web_port=web_port,
        public_url=public_url,
        cert=cert,
        key=key,
        mqtt=mqtt,
        logins=logins,
        ca=ca,
        seed=seed,
        stay=stay,
        show=True,
    )


@app.command()
def bid(
    connect: Annotated[
        str, typer.Option(metavar="URL", help="tcp://, tls://, mqtt://, mqtts://, ws:// or wss://")
    ],
    bidders: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[BIDDER.toml]...", help="Bidder files, or a whole case."),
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


@app.command()
def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    example: Annotated[str, typer.Option("--from", help="The example to copy.")] = "brazil-2004",
) -> None:
    """Copy a bundled example, to edit."""
    wattclock.new(folder, example=example)
    _say(f"Copied {example}. Edit {folder / 'auction.toml'}, then: wattclock run {folder}")


@app.command()
def examples() -> None:
    """List the bundled examples."""
    _say(*(f"{name:<14}{about}" for name, about in wattclock.examples().items()))


@app.command()
def check(case: Case) -> None:
    """Read a case, or one bidder file, and say what it means."""
    _say(*wattclock.check(case), "Everything is in order.")


@app.command()
def curve(
    case: Case,
    seat: Annotated[str, typer.Argument(metavar="SEAT", help="A seat that has a bidder file.")],
    prices: Annotated[
        Path | None, typer.Option(help="A CSV file with a column of prices for each product.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="The CSV file to write.")] = None,
) -> None:
    """Show a bidder's willingness to supply."""
    points = wattclock.curve(case, seat, prices=prices, out=out)
    if out:
        _say(f"Wrote {counted(len(points), 'row')} to {out}")
    else:
        from wattclock.terminal.screen import Screen

        with Screen() as screen:
            screen.show_records(points)


@app.command()
def scenarios(
    case: Annotated[str, typer.Argument(metavar="CASE", help="A case, or a system.toml.")],
    out: Annotated[Path, typer.Option(help="The tables' folder.")],
    seed: Annotated[int | None, typer.Option(help="In place of the system's own seed.")] = None,
) -> None:
    """Write a power system's price and generation tables."""
    _say(*(f"{file}: {about}" for file, about in wattclock.scenarios(case, out, seed=seed).items()))


@app.command()
def verify(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="An auction's folder, or its journal.")
    ],
    digest: Annotated[str | None, typer.Option(help="A published digest to compare.")] = None,
) -> None:
    """Replay an auction's journal, and compare its results."""
    result = wattclock.verify(folder, digest=digest)
    files = "The result files agree." if folder.is_dir() else "No result file was compared."
    _say(
        f"The journal is intact, and follows the rules through {counted(result.rounds, 'round')}.",
        "The auction has not closed." if result.status == "open" else files,
        f"Journal digest: {result.digest}",
    )


@app.command()
def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="An auction's folder.")],
) -> None:
    """Write an auction's report.html again."""
    _say(f"Wrote {wattclock.report(folder)}")


@app.command()
def broker(
    case: Case,
    out: Annotated[Path, typer.Option(help="The configuration's folder.")],
    host: Host = "127.0.0.1",
    port: Annotated[int | None, typer.Option(help="Default: 1883, or 8883 with TLS.")] = None,
    prefix: Annotated[str, typer.Option(help="What every topic begins with.")] = "wattclock",
    cert: Cert = None,
    key: Key = None,
) -> None:
    """Write a Mosquitto configuration, with a login for each seat."""
    path = wattclock.broker(case, out, host=host, port=port, prefix=prefix, cert=cert, key=key)
    _say(
        f"Start the broker with: mosquitto -c {shlex.quote(str(path))}",
        f"Give `serve` and `bid` --logins {shlex.quote(str(out / 'logins.csv'))}, "
        "and a remote desk only its own row.",
    )


@app.command()
def schemas(out: Annotated[Path, typer.Option(help="The schemas' folder.")]) -> None:
    """Write JSON Schemas of the messages, and of a case's files."""
    _say(*(f"Wrote {path}" for path in wattclock.schemas(out)))


def _new_log() -> Path | None:
    if not os.access("runs" if Path("runs").exists() else ".", os.W_OK) or Path("runs").is_file():
        print("wattclock: this folder cannot hold a log; to keep one, give --log", file=sys.stderr)
        return None
    return Path("runs", f"station-{datetime.now():%Y%m%d-%H%M%S}-{os.getpid()}.jsonl")


def _say(*lines: str) -> None:
    print(printable("\n".join(lines)))


def _fail(status: int, message: str) -> NoReturn:
    print(f"wattclock: {printable(message)}", file=sys.stderr)
    raise typer.Exit(status)
