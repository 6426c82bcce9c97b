"""Commands that hold an auction, or look back on one."""

from pathlib import Path
from typing import Annotated

import typer

import wattclock
from protocol.links.address import DEFAULT_PORT
from scenarios.errors import counted, for_shell
from wattclock.cli.parts import (
    Authority,
    Case,
    Cert,
    DecimalComma,
    Host,
    Key,
    Logins,
    Mqtt,
    Port,
    PublicUrl,
    Seed,
    Stay,
    WebPort,
    new_screen,
    say,
)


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
    decimal_comma: DecimalComma = False,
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
        decimal_comma=decimal_comma,
        show=True,
    )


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
    decimal_comma: DecimalComma = False,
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
        decimal_comma=decimal_comma,
        show=True,
    )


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
    say(
        f"Start the broker with: mosquitto -c {for_shell(path)}",
        f"Give `serve` and `bid` --logins {for_shell(out / 'logins.csv')}, "
        "and a remote desk only its own row.",
    )


def verify(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="An auction's folder, or its journal.")
    ],
    digest: Annotated[str | None, typer.Option(help="A published digest to compare.")] = None,
) -> None:
    """Replay an auction's journal, and compare its results."""
    with new_screen():
        result = wattclock.verify(folder, digest=digest)
    files = "The result files agree." if folder.is_dir() else "No result file was compared."
    say(
        f"The journal is intact, and follows the rules through {counted(result.rounds, 'round')}.",
        "The auction has not closed." if result.status == "open" else files,
        f"Journal digest: {result.digest}",
    )


def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="An auction's folder.")],
) -> None:
    """Write an auction's report.html again."""
    say(f"Wrote {wattclock.report(folder)}")
