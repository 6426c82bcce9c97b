"""A strategy that is the user's own function, plain or async."""

import asyncio
import inspect
import numbers
import sys
import traceback
from collections.abc import Awaitable, Callable, Mapping
from types import FrameType

from bidder.strategies.base import Origin, StrategyFailed
from bidder.strategies.clock import ClockStrategy
from protocol import clock as wire
from scenarios.errors import shown
from scenarios.settings import MOST_LOTS


class Call(wire.Call):
    """A round of the clock, as a user's function sees it."""

    round: int
    seat: str
    products: list[wire.Product]


class Function(ClockStrategy):
    def __init__(self, function: Callable[[Call], object], file: str, origin: Origin) -> None:
        """`file` is the one whose lines are named when the function fails."""
        super().__init__(None, origin)
        self._function = function
        self._file = file
        self._return_line: int | None = None
        self._products: list[wire.Product] = []
        self._awaiting: asyncio.Task[object] | None = None

    @property
    def offer_source(self) -> str:
        return place(self._file, self._return_line)

    def describe(self) -> list[str]:
        return [f"a function in {self._file}"]

    def study(self, products: list[wire.Product]) -> None:
        self._products = products

    def abandon(self) -> None:
        if self._awaiting and not self._awaiting.cancelling():
            self._awaiting.cancel()

    def quantities(self, round_number: int, call: wire.Call) -> dict[str, object]:
        seen = Call(
            **call.model_dump(), round=round_number, seat=self.seat, products=list(self._products)
        )
        try:
            answer = self._call(seen)
            if inspect.isawaitable(answer):
                answer = self._await(answer)
        except StrategyFailed:
            raise
        except BaseException as error:  # sys.exit() in a script must not end the other seats
            raise StrategyFailed(blame(self._file, error)) from error
        if not isinstance(answer, Mapping) or not all(isinstance(key, str) for key in answer):
            raise StrategyFailed(
                f"{self.offer_source}: returned {shown(answer)}; return lots by product name, "
                f"like {{{self.product_names[0]!r}: 10}}"
            )
        return {product: self._number(lots) for product, lots in answer.items()}

    def _call(self, call: Call) -> object:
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

    def _number(self, lots: object) -> int:
        """A plain int, also from numpy's numbers. The auctioneer judges the rest of the offer."""
        is_number = isinstance(lots, numbers.Real) and not isinstance(lots, bool)
        if is_number and 0 <= lots <= MOST_LOTS and lots == int(lots):  # type: ignore[operator,call-overload]
            return int(lots)  # type: ignore[call-overload,no-any-return]
        raise StrategyFailed(
            f"{self.offer_source}: {shown(lots)} is not a whole number of lots "
            f"from 0 to {MOST_LOTS:,} (bad_quantity)"
        )


def blame(file: str, error: BaseException) -> str:
    """The error, at the deepest line of the user's file that led to it."""
    if isinstance(error, SyntaxError) and error.filename == file:
        return f"{place(file, error.lineno)}: SyntaxError: {error.msg}"
    trail = traceback.extract_tb(error.__traceback__)
    lines = [step.lineno for step in trail if step.filename == file]
    return f"{place(file, lines[-1] if lines else None)}: {type(error).__name__}: {error}"


def place(file: str, line: int | None) -> str:
    return f"{file}, line {line}" if line else file
