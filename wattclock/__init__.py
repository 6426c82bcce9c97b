"""Electricity auctions over a network. What this module names is the whole public API."""

import importlib
from typing import TYPE_CHECKING

from wattclock.shadows import refuse_shadows

refuse_shadows()

if TYPE_CHECKING:
    from scenarios.errors import InputError, RunError
    from wattclock.audit import verify
    from wattclock.cases import check, examples, new
    from wattclock.curves import curve
    from wattclock.desk import bid
    from wattclock.hosting import run, serve
    from wattclock.result import Result
    from wattclock.systems import scenarios

__all__ = [
    "InputError",
    "Result",
    "RunError",
    "bid",
    "check",
    "curve",
    "examples",
    "new",
    "run",
    "scenarios",
    "serve",
    "verify",
]

# Loaded on first use, so that a command pays only for what it needs.
_HOMES = {
    "InputError": "scenarios.errors",
    "Result": "wattclock.result",
    "RunError": "scenarios.errors",
    "bid": "wattclock.desk",
    "check": "wattclock.cases",
    "curve": "wattclock.curves",
    "examples": "wattclock.cases",
    "new": "wattclock.cases",
    "run": "wattclock.hosting",
    "scenarios": "wattclock.systems",
    "serve": "wattclock.hosting",
    "verify": "wattclock.audit",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'wattclock' has no attribute {name!r}")
        return getattr(importlib.import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
