"""A strategy that is a function in the user's own Python file."""

import inspect
import itertools
import numbers
import sys
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any, Literal

from bidder.strategies.base import Origin, StrategyFailed
from bidder.strategies.clock import ClockStrategy
from protocol.clock import Call, Product
from scenarios.errors import shown, suggest
from scenarios.settings import MOST_LOTS, Settings
from scenarios.sources import resolve

_module_numbers = itertools.count(1)


class ScriptSettings(Settings):
    kind: Literal["script"]
    file: str
    function: str = "bid"
    parameters: dict[str, Any] = {}


class ScriptCall(Call):
    """The call as a script sees it."""

    round: int
    seat: str
    products: list[Product]


class Script(ClockStrategy):
    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self._settings = origin.validate(ScriptSettings, table)
        self._path = resolve(self._settings.file, origin.path.parent).absolute()
        self._function = self._find_function(self._import())
        self._return_line: int | None = None
        self._products: list[Product] = []

    @property
    def offer_source(self) -> str:
        return self._place(self._return_line)

    def describe(self) -> list[str]:
        return [f"script, {self._settings.function}() in {self._path}"]

    def study(self, products: list[Product]) -> None:
        self._products = products

    def quantities(self, round_number: int, call: Call) -> dict[str, object]:
        seen = ScriptCall(
            **call.model_dump(), round=round_number, seat=self.seat, products=list(self._products)
        )
        try:
            answer = self._call(seen)
        except BaseException as error:  # sys.exit() in a script must not end the other seats
            raise StrategyFailed(self._blame(error)) from error
        if not isinstance(answer, Mapping) or not all(isinstance(key, str) for key in answer):
            raise StrategyFailed(
                f"{self.offer_source}: returned {shown(answer)}; return lots by product name, "
                f"like {{{self.product_names[0]!r}: 10}}"
            )
        return {product: self._number(lots) for product, lots in answer.items()}

    def _call(self, call: ScriptCall) -> object:
        """Calls the function, and notes the line that it returned from."""
        frames: list[FrameType] = []
        profiler = sys.getprofile()

        def catch_frame(frame: FrameType, event: str, _: object) -> None:
            if event == "call" and frame.f_code.co_filename == str(self._path):
                frames.append(frame)
                sys.setprofile(profiler)  # at once, so that the script runs at full speed

        sys.setprofile(catch_frame)
        try:
            return self._function(call, **self._settings.parameters)
        finally:
            sys.setprofile(profiler)
            self._return_line = frames[0].f_lineno if frames else None

    def _number(self, lots: object) -> int:
        """A plain int, also from numpy's numbers. The auctioneer judges the rest of the offer."""
        is_number = isinstance(lots, numbers.Real) and not isinstance(lots, bool)
        if is_number and 0 <= lots <= MOST_LOTS and lots == int(lots):  # type: ignore[operator,call-overload]
            return int(lots)  # type: ignore[call-overload,no-any-return]
        raise StrategyFailed(
            f"{self.offer_source}: {shown(lots)} is not a whole number of lots "
            f"from 0 to {MOST_LOTS:,} (bad_quantity)"
        )

    def _import(self) -> ModuleType:
        if not self._path.is_file():
            raise self.origin.fault("file", f"{self._path}: there is no such file")
        # A private name, since the file may well be called bidder.py. Its folder comes last on
        # the path: it can import its neighbours, and they shadow nothing.
        name = f"_wattclock_script_{next(_module_numbers)}"
        if str(self._path.parent) not in sys.path:
            sys.path.append(str(self._path.parent))
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(self._path)
        source = self._path.read_bytes()
        if b"\0" in source:
            raise self.origin.fault("file", f"{self._path}: is not Python's text; save it as UTF-8")
        try:
            code = compile(source, self._path, "exec", dont_inherit=True)
            exec(code, module.__dict__)
        except (Exception, SystemExit) as error:
            raise self.origin.fault("file", self._blame(error)) from None
        return module

    def _find_function(self, module: ModuleType) -> Callable[..., object]:
        name = self._settings.function
        function: Callable[..., object] | None = getattr(module, name, None)
        if function is None or not callable(function):
            defined = [key for key, value in vars(module).items() if inspect.isfunction(value)]
            hint = suggest(name, defined) if defined else f"write `def {name}(call):`"
            raise self.origin.fault("function", f"{self._path} has no function {name!r}; {hint}")
        if inspect.iscoroutinefunction(function):
            raise self.origin.fault("function", f"{name}() must be a plain function, not async")
        try:
            inspect.signature(function).bind("call", **self._settings.parameters)
        except (TypeError, ValueError) as error:
            raise self.origin.fault(
                "function", f"{name}() must take the call, and then the parameters: {error}"
            ) from None
        return function

    def _blame(self, error: BaseException) -> str:
        """The error, at the deepest line of the user's file that led to it."""
        trail = traceback.extract_tb(error.__traceback__)
        lines = [step.lineno for step in trail if Path(step.filename) == self._path]
        if isinstance(error, SyntaxError) and error.filename == str(self._path):
            return f"{self._place(error.lineno)}: SyntaxError: {error.msg}"
        return f"{self._place(lines[-1] if lines else None)}: {type(error).__name__}: {error}"

    def _place(self, line: int | None) -> str:
        return f"{self._path}, line {line}" if line else str(self._path)
