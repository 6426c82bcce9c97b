"""A strategy that is the user's own function, plain or async."""

import asyncio
import inspect
import sys
import traceback
from collections.abc import Awaitable, Callable
from types import FrameType
from typing import Any

from bidder.formats import FORMATS
from bidder.formats.base import Interpreter, Unreadable
from bidder.strategies.base import Origin, Strategy, StrategyFailed
from protocol.messages import Fields


class Function(Strategy):
    formats = tuple(FORMATS)
    _interpreter: Interpreter

    def __init__(self, function: Callable[[Any], object], file: str, origin: Origin) -> None:
        """`file` is the one whose lines are named when the function fails."""
        super().__init__(None, origin)
        self._function = function
        self._file = file
        self._return_line: int | None = None
        self._awaiting: asyncio.Task[object] | None = None

    @property
    def offer_source(self) -> str:
        return place(self._file, self._return_line)

    def describe(self) -> list[str]:
        return [f"a function in {self._file}"]

    def prepare(self, auction_format: str, products: list[Fields]) -> None:
        super().prepare(auction_format, products)
        self._interpreter = FORMATS[auction_format].interpreter(self.seat, products)

    def abandon(self) -> None:
        if self._awaiting and not self._awaiting.cancelling():
            self._awaiting.cancel()

    def offer(self, round_number: int, call: Fields) -> Fields:
        seen = self._interpreter.call(round_number, call)
        try:
            answer = self._call(seen)
            if inspect.isawaitable(answer):
                answer = self._await(answer)
        except StrategyFailed:
            raise
        except BaseException as error:  # sys.exit() in a script must not end the other seats
            raise StrategyFailed(blame(self._file, error)) from error
        try:
            return self._interpreter.offer(answer)
        except Unreadable as problem:
            raise StrategyFailed(f"{self.offer_source}: {problem}") from None

    def _call(self, call: object) -> object:
        """Calls the function, and notes the line that it returned from."""
        frames: list[FrameType] = []
        profiler = sys.getprofile()

        def catch_frame(frame: FrameType, event: str, _: object) -> None:
            if event == "call" and frame.f_code.co_filename == self._file:
                frames.append(frame)
                sys.setprofile(profiler)  # at once, so that the function runs at full speed

        sys.setprofile(catch_frame)
        try:
            return self._function(call)
        finally:
            sys.setprofile(profiler)
            self._return_line = frames[0].f_lineno if frames else None

    def _await(self, answer: Awaitable[object]) -> object:
        """On the station's loop, where the user's sessions and queues live."""

        async def guarded() -> object:
            self._awaiting = asyncio.current_task()
            try:
                return await answer
            except SystemExit as error:  # it would stop the loop
                raise StrategyFailed(blame(self._file, error)) from None

        if self.loop is None:
            return asyncio.run(guarded())
        return asyncio.run_coroutine_threadsafe(guarded(), self.loop).result()


def blame(file: str, error: BaseException) -> str:
    """The error, at the deepest line of the user's file that led to it."""
    if isinstance(error, SyntaxError) and error.filename == file:
        return f"{place(file, error.lineno)}: SyntaxError: {error.msg}"
    trail = traceback.extract_tb(error.__traceback__)
    lines = [step.lineno for step in trail if step.filename == file]
    return f"{place(file, lines[-1] if lines else None)}: {type(error).__name__}: {error}"


def place(file: str, line: int | None) -> str:
    return f"{file}, line {line}" if line else file
