"""Lines and tables. Users' text is never read as markup or as control codes."""

import logging
import os
import sys
from collections.abc import Mapping, Sequence
from typing import Self, TextIO, cast

from rich import box
from rich.console import Console
from rich.measure import Measurement
from rich.table import Table
from rich.text import Text

from auctioneer.formats.exhibits import Exhibit
from protocol.messages import Closed
from scenarios.errors import counted
from scenarios.sheets import csv_lines
from wattclock.terminal.spool import Spool, Spooled
from wattclock.wording import printable

ENDLESS = 1_000_000
STOPPING_SECONDS = 1.0

_DEBRIEF = (
    "a profit of {profit:,.2f} an hour, against {straightforward_profit:,.2f} had all bid their "
    "costs. The competitive price was {competitive_price:,.2f}, and efficiency {efficiency:.1%}."
)


class Screen(logging.Handler):
    """To be entered. It also shows the log: news on standard output, trouble on error."""

    def __init__(self) -> None:
        super().__init__()
        self._spools = [Spool()] if _one_destination() else [Spool(), Spool()]
        self.console, self._errors = (
            Console(file=cast(TextIO, Spooled(stream, spool)), highlight=False)
            for stream, spool in ((sys.stdout, self._spools[0]), (sys.stderr, self._spools[-1]))
        )
        self._logger = logging.getLogger("wattclock")
        self._logger_was = (self._logger.level, self._logger.propagate)
        self._failures = 0
        self._first_failure = ""
        self._question = ""

    def __enter__(self) -> Self:
        self._logger.addHandler(self)
        self._logger.setLevel(logging.WARNING)
        for name in ("wattclock.broker", "wattclock.replay"):  # shown however many seats
            logging.getLogger(name).setLevel(logging.INFO)
        self._logger.propagate = False  # a script may have set up logging of its own
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        self._logger.removeHandler(self)
        self._logger.setLevel(self._logger_was[0])
        self._logger.propagate = self._logger_was[1]
        for spool in self._spools:
            spool.close(STOPPING_SECONDS if failure else None)

    @property
    def caught_up(self) -> bool:
        return self._spools[0].idle

    def show_news(self) -> None:
        """From now on, also who joins and what is accepted."""
        self._logger.setLevel(logging.INFO)

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno < logging.WARNING:
            self.say(record.getMessage(), "dim")
        elif record.levelno < logging.ERROR:
            self.warn(record.getMessage())
        else:
            self._failures += 1
            self._first_failure = self._first_failure or record.getMessage()
            self.warn(record.getMessage(), "red")

    def recall_failures(self) -> None:
        """They have scrolled away by the end, and the result looks like any other."""
        if self._failures:
            times = counted(self._failures, "time")
            self.warn(f"Bidders failed {times} on the way. First: {self._first_failure}", "red")

    def say(self, text: str = "", style: str = "") -> None:
        self._print(self.console, text, style)

    def warn(self, text: str, style: str = "yellow") -> None:
        # On one terminal, only the main console knows how to write above the live display.
        together = self.console.is_terminal and self._errors.is_terminal
        self._print(self.console if together else self._errors, text, style)

    def ask(self, question: str) -> None:
        """Until it is `answered`, it is asked again under whatever else is said."""
        self._question = question
        self.console.print(Text(printable(question)), end="", soft_wrap=True)

    def answered(self, echoed: bool) -> None:
        """`echoed`: whether the terminal has ended the line."""
        self._question = ""
        if not echoed:
            self.console.print()

    def _print(self, console: Console, text: str, style: str) -> None:
        if self._question:
            self.console.print()
        console.print(Text(printable(text), style), soft_wrap=True)
        if self._question:
            self.ask(self._question)

    def show(self, exhibit: Exhibit) -> None:
        table = Table(box=box.SIMPLE_HEAD if self.console.is_terminal else None, show_edge=False)
        for number, title in enumerate(exhibit.columns):
            table.add_column(
                Text(printable(title)), justify="left" if number < exhibit.text_columns else "right"
            )
        for row in exhibit.rows:
            table.add_row(*(Text(printable(cell)) for cell in row))
        # At its full width: a figure that is cut short misleads.
        options = self.console.options.update_width(ENDLESS)
        table.width = Measurement.get(self.console, options, table).maximum
        self.console.print(table, crop=False)

    def show_records(
        self, records: Sequence[Mapping[str, float | None]], decimal_comma: bool
    ) -> None:
        """A table on a screen, and CSV in a pipe."""
        columns, rows = list(records[0]), [list(record.values()) for record in records]
        if self.console.is_terminal:
            self.show(Exhibit(columns, [list(map(_figure, row)) for row in rows]))
        else:
            self.console.file.write("".join(csv_lines(columns, rows, decimal_comma)))

    def show_awards(self, closings: Mapping[str, Closed]) -> None:
        first = next(iter(closings.values()))
        prices = ", ".join(f"{product} at {price:,.2f}" for product, price in first.prices.items())
        self.say(
            f"The auction ended with status {first.status}{': ' * bool(prices)}{prices}.", "bold"
        )
        rows = [
            [seat, award.product, f"{award.quantity:,}", f"{award.price:,.2f}"]
            for seat, closed in closings.items()
            for award in closed.awards
        ]
        if rows:
            self.show(Exhibit(["Seat", "Product", "Awarded", "Price"], rows))
        for seat, closed in closings.items():
            if not closed.awards:
                self.say(f"{seat} won nothing.")
            for name, amount in (closed.statement or {}).items():
                self.say(f"{seat}: its {name.replace('_', '-')} is {amount:,.2f} an hour.")
            if closed.debrief:
                self.say(f"{seat}: {_DEBRIEF.format_map(closed.debrief)}")


def _one_destination() -> bool:
    """Whether output and errors go to the same place, and so must keep their order."""
    try:
        return os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (OSError, ValueError):
        return True


def _figure(value: float | None) -> str:
    return "" if value is None else f"{value:,}" if isinstance(value, int) else f"{value:,.2f}"
