"""The command line: thin commands over the API."""

import sys
from typing import Annotated, Any, NoReturn

import typer
from typer.core import TyperGroup

from scenarios.errors import InputError, RunError
from wattclock.cli import auctions, cases, desks, regulators
from wattclock.cli.parts import say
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

for command in (
    *(auctions.run, auctions.serve, desks.bid),
    *(cases.new, cases.examples, cases.check),
    *(desks.table, desks.curve, desks.study),
    *(regulators.sweep, regulators.forecast, regulators.calibrate, regulators.market_power),
    *(auctions.verify, auctions.report),
    *(auctions.broker, cases.scenarios, cases.schemas),
):
    app.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"wattclock {version('wattclock')}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def _fail(status: int, message: str) -> NoReturn:
    print(f"wattclock: {printable(message)}", file=sys.stderr)
    raise typer.Exit(status)
