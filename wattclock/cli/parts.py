"""What several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wattclock.wording import printable

if TYPE_CHECKING:
    from wattclock.terminal.screen import Screen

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
Decimal = Annotated[
    str | None, typer.Option(metavar=".|,", help="The file's decimal mark, if it is in doubt.")
]
DecimalComma = Annotated[
    bool, typer.Option("--decimal-comma", help="Write CSV with decimal commas and semicolons.")
]


def say(*lines: str) -> None:
    print(printable("\n".join(lines)))


def given(**options: object) -> dict[str, Any]:
    return {key: value for key, value in options.items() if value is not None}


def new_screen() -> "Screen":
    from wattclock.terminal.screen import Screen

    return Screen()
