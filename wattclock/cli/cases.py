"""Commands that make and check cases."""

from pathlib import Path
from typing import Annotated

import typer

import wattclock
from wattclock.cli.parts import Case, DecimalComma, say


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    example: Annotated[str, typer.Option("--from", help="The example to copy.")] = "brazil-2004",
) -> None:
    """Copy a bundled example, to edit."""
    wattclock.new(folder, example=example)
    say(f"Copied {example}. Edit {folder / 'auction.toml'}, then: wattclock run {folder}")


def examples() -> None:
    """List the bundled examples."""
    say(*(f"{name:<14}{about}" for name, about in wattclock.examples().items()))


def check(case: Case) -> None:
    """Read a case, or one bidder file, and say what it means."""
    say(*wattclock.check(case), "Everything is in order.")


def scenarios(
    case: Annotated[str, typer.Argument(metavar="CASE", help="A case, or a system.toml.")],
    out: Annotated[Path, typer.Option(help="The tables' folder.")],
    seed: Annotated[int | None, typer.Option(help="In place of the system's own seed.")] = None,
    decimal_comma: DecimalComma = False,
) -> None:
    """Write a power system's price and generation tables."""
    written = wattclock.scenarios(case, out, seed=seed, decimal_comma=decimal_comma)
    say(*(f"{file}: {about}" for file, about in written.items()))


def schemas(out: Annotated[Path, typer.Option(help="The schemas' folder.")]) -> None:
    """Write JSON Schemas of the messages, and of a case's files."""
    say(*(f"Wrote {path}" for path in wattclock.schemas(out)))
