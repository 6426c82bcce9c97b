"""Follows a sitting on the terminal: live on a screen, and as plain lines in a pipe."""

import asyncio
import contextlib
import shlex
from pathlib import Path

from rich.live import Live

from auctioneer.auction import Auction
from auctioneer.folder import SEATS
from auctioneer.formats.base import Case, Exhibit
from auctioneer.house import House
from protocol.messages import Fields
from scenarios.errors import counted, listed
from wattclock.audience import Audience, Opening
from wattclock.cases import size_of
from wattclock.result import Result
from wattclock.terminal import keyboard
from wattclock.terminal.board import board, order_for, round_line, status_of
from wattclock.terminal.screen import Screen
from wattclock.wording import duration

REFRESH_SECONDS = 0.1
MOST_SEATS_NAMED = 60


class Gallery(Audience):
    def __init__(self, case: Case) -> None:
        self._case = case
        self._screen = Screen()
        self._live = Live(
            console=self._screen.console,
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._tally: list[Fields] = []
        self._remote_seats: list[str] = []
        self._closed_before = False

    def attending(self) -> contextlib.AbstractContextManager[object]:
        return self._screen

    def opened(self, opening: Opening) -> None:
        case, say = self._case, self._screen.say
        self._remote_seats = opening.remote_seats
        self._closed_before = opening.auction.outcome is not None
        say(f"{case.name}: {size_of(case)}. Listening on {opening.address}", "bold")
        if self._closed_before:
            return
        if opening.auction.round:
            standing = counted(len(opening.auction.standing), "standing bid")
            say(
                f"Resuming in round {opening.auction.round}, with {standing}. Its clock is running."
            )
        if opening.remote_seats:
            tokens = shlex.quote(str(opening.folder / SEATS))
            say(f"Waiting for {listed(opening.remote_seats)}. To join:")
            say(f"  wattclock bid BIDDER.toml --connect {opening.address} --seats {tokens}", "cyan")
            say("A remote desk puts its own token from that file in WATTCLOCK_TOKEN instead.")
            if opening.address.scheme == "tls":
                say(
                    "Connect by the name on the certificate, with --ca if its authority is private."
                )
            if len(case.seats) <= MOST_SEATS_NAMED:
                self._screen.show_news()

    async def follow(self, house: House) -> None:
        takes_orders = bool(self._remote_seats) and keyboard.has_keyboard()
        if takes_orders:
            keyboard.listen(lambda line: self._obey(house, line))
        if self._screen.console.is_terminal:
            with self._live:
                shown = None
                while not house.auction.outcome:
                    state = (self._tally, status_of(house, takes_orders))
                    if state != shown and self._screen.caught_up:
                        self._live.update(board(*state), refresh=True)
                        shown = state
                    await asyncio.sleep(REFRESH_SECONDS)
        await super().follow(house)

    def round_closed(self, number: int, tally: list[Fields]) -> None:
        if not self._tally:
            self._screen.say("Each product's price, then supply/demand:", "dim")
        self._tally = tally
        self._screen.console.print(round_line(number, tally), soft_wrap=True)

    def closed(self, auction: Auction, result: Result) -> None:
        assert auction.outcome
        self._live.stop()
        screen, case = self._screen, self._case
        summary = auction.rules.summarise(case, auction.outcome)
        screen.say()
        screen.say(f"Ended after {counted(result.rounds, 'round')}: {summary.reason}.", "bold")
        for exhibit in summary.exhibits:
            screen.say()
            screen.show(_shortened(exhibit))
        screen.say()
        each = case.rules.round_seconds
        screen.say(
            f"At {duration(each)} a round, it would have lasted {duration(each * result.rounds)}."
        )
        screen.say(f"Results: {result.folder}")
        screen.say(f"Journal digest: {result.digest}")
        screen.recall_failures()
        if self._closed_before:
            screen.warn(
                f"{result.folder} held this auction, already finished, so nothing was run again. "
                "For a new auction, choose another --out."
            )

    def stopped(self, folder: Path) -> None:
        self._screen.warn(
            "The auction has stopped, and every accepted bid is in its journal.\n"
            f"To resume, run the same command with --out {shlex.quote(str(folder))}"
        )

    def _obey(self, house: House, line: str) -> None:
        expected = order_for(house.auction.round)
        if house.auction.outcome or not line:
            return
        if line.casefold().split() == expected.split():
            house.proceed()
        else:
            self._screen.warn(f"The only order now is `{expected}`.")


def _shortened(exhibit: Exhibit) -> Exhibit:
    """Keeps the last row, which may be a total."""
    if len(exhibit.rows) <= 2 * MOST_SEATS_NAMED:
        return exhibit
    gap = [f"({len(exhibit.rows) - MOST_SEATS_NAMED - 1:,} more)"]
    return Exhibit(exhibit.columns, [*exhibit.rows[:MOST_SEATS_NAMED], gap, exhibit.rows[-1]])
