"""A strategy that is a function in a Python file, which a bidder file names."""

import inspect
import itertools
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any, Literal

from bidder.strategies.base import Origin
from bidder.strategies.function import Function, blame
from scenarios.errors import suggest
from scenarios.paths import resolve
from scenarios.settings import Settings

_module_numbers = itertools.count(1)


class ScriptSettings(Settings):
    kind: Literal["script"]
    file: str
    function: str = "bid"
    parameters: dict[str, Any] = {}


class Script(Function):
    settings_model = ScriptSettings

    def __init__(self, table: object, origin: Origin) -> None:
        self._settings = settings = origin.validate(ScriptSettings, table)
        path = resolve(settings.file, origin.path.parent).absolute()
        function = _find_function(_import(path, origin), settings, origin)
        super().__init__(partial(function, **settings.parameters), str(path), origin)

    def release(self) -> None:
        """The script and its neighbours may keep state, which the next auction must not meet."""
        folder = Path(self._file).parent
        for name, module in list(sys.modules.items()):
            file = str(vars(module).get("__file__")) if isinstance(module, ModuleType) else ""
            package = str(folder / name.partition(".")[0])
            if file == self._file or file.startswith((f"{package}.", f"{package}{os.sep}")):
                del sys.modules[name]

    def describe(self) -> list[str]:
        return [f"script, {self._settings.function}() in {self._file}"]


def _import(path: Path, origin: Origin) -> ModuleType:
    if not path.is_file():
        raise origin.fault("file", f"{path}: there is no such file")
    # A private name, since the file may well be called bidder.py. Its folder comes last on
    # the path: it can import its neighbours, and they shadow nothing.
    name = f"_wattclock_script_{next(_module_numbers)}"
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    source = path.read_bytes()
    if b"\0" in source:
        raise origin.fault("file", f"{path}: is not Python's text; save it as UTF-8")
    try:
        exec(compile(source, path, "exec", dont_inherit=True), module.__dict__)
    except (Exception, SystemExit) as error:
        raise origin.fault("file", blame(str(path), error)) from None
    return module


def _find_function(
    module: ModuleType, settings: ScriptSettings, origin: Origin
) -> Callable[..., object]:
    name = settings.function
    function: Callable[..., object] | None = getattr(module, name, None)
    if function is None or not callable(function):
        defined = [key for key, value in vars(module).items() if inspect.isfunction(value)]
        hint = suggest(name, defined) if defined else f"write `def {name}(call):`"
        raise origin.fault("function", f"{module.__file__} has no function {name!r}; {hint}")
    try:
        inspect.signature(function).bind("call", **settings.parameters)
    except (TypeError, ValueError) as error:
        raise origin.fault(
            "function", f"{name}() must take the call, and then the parameters: {error}"
        ) from None
    return function
