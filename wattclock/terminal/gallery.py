"""Follows a sitting on the terminal: live on a screen, and as plain lines in a pipe."""

import asyncio
import contextlib
from pathlib import Path

from rich.live import Live

from auctioneer.acts import Close, Start
from auctioneer.folder import REPORT
from auctioneer.formats.base import Refusal
from auctioneer.formats.case import Case
from auctioneer.formats.exhibits import Exhibit
from auctioneer.house import House
from protocol.messages import Fields
from protocol.tasks import race
from scenarios.errors import counted, for_shell
from wattclock.cases import size_of
from wattclock.hosting.audience import Audience, Opening
from wattclock.result import Result
from wattclock.terminal import keyboard
from wattclock.terminal.board import board, order_for, round_line, status_of
from wattclock.terminal.invitation import invite
from wattclock.terminal.screen import Screen
from wattclock.wording import duration

REFRESH_SECONDS = 0.1
MOST_SEATS_NAMED = 60
MOST_ROWS = 150  # of all the closing tables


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
        self._has_remote_seats = False
        self._closed_before = False

    def attending(self) -> contextlib.AbstractContextManager[object]:
        return self._screen

    def opened(self, opening: Opening) -> None:
        case, say = self._case, self._screen.say
        self._has_remote_seats = len(opening.local_seats) < len(case.seats)
        self._closed_before = opening.auction.outcome is not None
        say(f"{case.name}: {size_of(case)}. Listening on {opening.venue.address}", "bold")
        say(f"Operator's console (keep it private): {opening.links.console}")
        if self._closed_before:
            return
        if opening.auction.round:
            standing = counted(len(opening.auction.standing), "standing bid")
            clock = "It is paused" if opening.auction.proceedings.paused else "Its clock is running"
            say(f"Resuming in round {opening.auction.round}, with {standing}. {clock}.")
        if self._has_remote_seats:
            invite(self._screen, opening)
            if len(case.seats) <= MOST_SEATS_NAMED:
                self._screen.show_news()

    async def follow(self, house: House) -> None:
        takes_orders = self._has_remote_seats and keyboard.has_keyboard()
        if takes_orders:
            with keyboard.listening() as typed:
                await race(self._obey(house, typed), self._show_board(house, takes_orders))
        await self._show_board(house, takes_orders)

    async def _show_board(self, house: House, takes_orders: bool) -> None:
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
        console = self._screen.console
        console.print(round_line(number, tally, console.is_terminal), soft_wrap=True)

    def closed(self, house: House, result: Result) -> None:
        auction = house.auction
        assert auction.outcome
        self._live.stop()
        screen, case = self._screen, self._case
        summary = auction.format.summarise(case, auction.outcome, auction.proceedings.labels())
        screen.say()
        voided = len(auction.proceedings.voided)
        rounds = counted(result.rounds - voided, "round")
        if voided:
            rounds += f" (and {voided:,} voided)"
        screen.say(f"Ended after {rounds}: {summary.reason}.", "bold")
        debrief = house.rounds.debrief
        # In a class, the ranking takes the place of a row of awards for every robot.
        self._show([summary.exhibits[0], debrief.exhibit()] if debrief else summary.exhibits)
        for name, figure in debrief.figures().items() if debrief else ():
            screen.say(f"{name}: {figure}")
        screen.say()
        each = case.rules.round_seconds
        screen.say(
            f"At {duration(each)} a round, it would have lasted {duration(each * result.rounds)}."
        )
        screen.say(f"Results: {result.folder}")
        screen.say(f"Report: {result.folder / REPORT}")
        screen.say(f"Journal digest: {result.digest}")
        screen.recall_failures()
        if self._closed_before:
            screen.warn(
                f"{result.folder} held this auction, already finished, so nothing was run again. "
                "For a new auction, choose another --out."
            )

    def _show(self, exhibits: list[Exhibit]) -> None:
        for exhibit in filter(lambda exhibit: exhibit.rows, exhibits):
            self._screen.say()
            if len(exhibits) > 2 and exhibit.title:  # then the columns no longer tell them apart
                self._screen.say(exhibit.title, "bold")
            self._screen.show(exhibit.shortened(MOST_ROWS // len(exhibits)))

    def stopped(self, folder: Path) -> None:
        self._screen.warn(
            "The auction has stopped, and every accepted bid is in its journal.\n"
            f"To resume, run the same command with --out {for_shell(folder)}"
        )

    async def _obey(self, house: House, typed: asyncio.Queue[str | None]) -> None:
        while True:
            line, number = await typed.get() or "", house.auction.round
            if line.casefold().split() == order_for(number).split():
                with contextlib.suppress(Refusal):  # the auction has moved on by itself
                    await house.act(Close(round=number) if number else Start())
            elif line and not house.auction.outcome:
                self._screen.warn(
                    f"The only order now is `{order_for(number)}`. The console has more."
                )
