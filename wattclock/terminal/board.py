"""The live board under the scrolling rounds: supply against demand, and who is awaited."""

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


def board(house: House, tally: list[Fields], takes_orders: bool) -> RenderableType:
    status = Text(printable(_status(house, takes_orders)), "bold")
    if not tally:
        return Group(Text(), status)
    grid = Table.grid(padding=(0, 2))
    for justify in ("left", "right", "left", "left"):
        grid.add_column(justify=justify, no_wrap=True)  # type: ignore[arg-type,unused-ignore]
    for row in tally[:MOST_PRODUCTS_SHOWN]:
        grid.add_row(
            Text(printable(row["product"])),
            Text(f"{row['price']:,.2f}", "bold"),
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


def _status(house: House, takes_orders: bool) -> str:
    auction, left = house.auction, house.rounds.seconds_left
    if not auction.round:
        absent = sorted(house.rounds.seats.never_joined)
        hint = " Type start to begin without them." if takes_orders else ""
        return f"Waiting for {counted(len(absent), 'seat')}: {listed(absent)}.{hint}"
    time = "held" if left is None else f"{duration(math.ceil(left))} left"
    if not auction.missing:
        return f"Round {auction.round}, {time}: all bids are in."
    hint = " Type close to go on without them." if takes_orders else ""
    return f"Round {auction.round}, {time}: waiting for {listed(sorted(auction.missing))}.{hint}"
