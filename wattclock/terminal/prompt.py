"""Asks a person questions on the terminal, while the station's news goes on above them."""

import asyncio
import contextlib
import sys

from wattclock.terminal import keyboard
from wattclock.terminal.screen import Screen


class TerminalPrompt:
    def __init__(self, screen: Screen, lines: asyncio.Queue[str | None]) -> None:
        self._screen = screen
        self.interactive = keyboard.has_keyboard()
        self._lines = lines

    def say(self, text: str, style: str = "") -> None:
        self._screen.say(text, style)

    async def ask(self, question: str) -> str:
        if self.interactive:
            self._forget_typing()
        self._screen.ask(question)
        line = None
        try:
            line = await self._lines.get()
        finally:
            self._screen.answered(echoed=self.interactive and line is not None)
        if line is None:
            self._lines.put_nowait(None)  # for the next question
            raise EOFError
        return line

    def _forget_typing(self) -> None:
        """What was typed for an earlier question, or round, must not answer this one."""
        with contextlib.suppress(asyncio.QueueEmpty):
            while self._lines.get_nowait() is not None:
                pass
            self._lines.put_nowait(None)
        if sys.platform != "win32":
            import termios

            with contextlib.suppress(termios.error):
                termios.tcflush(0, termios.TCIFLUSH)
