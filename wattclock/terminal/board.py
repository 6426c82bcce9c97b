"""A line for each round, and the live board under them: supply, demand, and who is awaited."""

import math

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from auctioneer.house import House
from protocol.messages import Fields
from scenarios.errors import counted, listed
from wattclock.wording import duration, printable

BAR_CELLS = 24
MOST_PRODUCTS_SHOWN = 12
MOST_PRODUCTS_IN_LINE = 100
SAMPLE_PRODUCTS = 2


def round_line(number: int, tally: list[Fields], on_screen: bool) -> Text:
    crowded = on_screen and len(tally) > MOST_PRODUCTS_SHOWN  # a line would fill the screen
    most = SAMPLE_PRODUCTS if crowded else MOST_PRODUCTS_IN_LINE
    products = (
        Text.assemble(
            (printable(row["product"]), "cyan"),
            (f" {_price(row['price']):>6} ", "bold"),
            f"{row['supply']:{len(str(row['demand']))}}/{row['demand']}",
        )
        for row in tally[:most]
    )
    rest = len(tally) - most
    more = f" and {rest:,} more" if rest > 0 else ""
    return Text.assemble((f"Round {number:<2} ", "dim"), Text(" | ").join(products), more)


def _price(price: float | None, grouping: str = "") -> str:
    """A product in which nothing was traded may have none."""
    return "-" if price is None else f"{price:{grouping}.2f}"


def board(tally: list[Fields], waiting: str) -> RenderableType:
    status = Text(printable(waiting), "bold")
    if not tally:
        return Group(Text(), status)
    grid = Table.grid(padding=(0, 2))
    for justify in ("left", "right", "left", "left"):
        grid.add_column(justify=justify, no_wrap=True)  # type: ignore[arg-type,unused-ignore]
    for row in tally[:MOST_PRODUCTS_SHOWN]:
        grid.add_row(
            Text(printable(row["product"])),
            Text(_price(row["price"], ","), "bold"),
            _bar(row["supply"], row["demand"]),
            Text(f"{row['supply']:,} offered, {row['demand']:,} wanted"),
        )
    return Group(Text(), grid, status)


def _bar(supply: float, demand: float) -> Text:
    """Demand is half of the bar, so that the products can be compared."""
    half = BAR_CELLS // 2
    cells = min(
        BAR_CELLS, math.ceil(half * supply / demand) if demand else BAR_CELLS * bool(supply)
    )
    wanted, excess = min(cells, half), max(cells - half, 0)
    return Text.assemble(
        ("█" * wanted, "green"),
        ("·" * (half - wanted), "dim"),
        "│",
        ("█" * excess, "yellow"),
        " " * (half - excess),
    )


def order_for(round_number: int) -> str:
    """It names its round, since the next may open while the operator types."""
    return f"close {round_number}" if round_number else "start"


def status_of(house: House, takes_orders: bool) -> str:
    auction, left = house.auction, house.rounds.countdown.seconds_left
    hint = f" Or type `{order_for(auction.round)}`: " if takes_orders else ""
    proceedings = auction.proceedings
    if not auction.round and proceedings.walk_in:
        taken = f"{len(proceedings.claims):,} of {counted(len(proceedings.walk_in), 'seat')}"
        return f"People have taken {taken}. Start from the console.{hint}"
    if not auction.round:
        absent = sorted(house.rounds.seats.never_joined)
        return f"Waiting for {counted(len(absent), 'seat')}: {listed(absent)}.{hint}"
    # Each change redraws the line that the operator types on.
    step = 60 if left and left > 60 else 1
    time = "held" if left is None else f"{duration(math.ceil(left / step) * step)} left"
    time = "paused" if proceedings.paused else time
    if not auction.missing:
        return f"Round {auction.round}, {time}: all bids are in."
    return (
        f"Round {auction.round}, {time}: waiting for {proceedings.listed(auction.missing)}.{hint}"
    )
