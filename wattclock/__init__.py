"""Electricity auctions over a network. What this module names is the whole public API."""

import importlib
from typing import TYPE_CHECKING

from wattclock.shadows import refuse_shadows

refuse_shadows()

if TYPE_CHECKING:
    from bidder.formats.clock.interpreter import Call
    from bidder.formats.day_ahead.interpreter import DayAheadCall
    from bidder.formats.sealed.interpreter import SealedCall
    from bidder.formats.spot.interpreter import SpotCall
    from scenarios.errors import InputError, RunError
    from wattclock.audit import report, verify
    from wattclock.bidders import Bidder
    from wattclock.cases import check, examples, new
    from wattclock.curves import curve
    from wattclock.desk import bid, bid_async
    from wattclock.hosting import run, serve
    from wattclock.json_schemas import schemas
    from wattclock.mosquitto import broker
    from wattclock.result import Result
    from wattclock.studies import study
    from wattclock.studies.calibration import Calibration, calibrate
    from wattclock.studies.forecast import forecast
    from wattclock.studies.market_power import market_power
    from wattclock.sweeps.sweep import sweep
    from wattclock.systems import scenarios
    from wattclock.tables import Table, table

__all__ = [
    "Bidder",
    "Calibration",
    "Call",
    "DayAheadCall",
    "InputError",
    "Result",
    "RunError",
    "SealedCall",
    "SpotCall",
    "Table",
    "bid",
    "bid_async",
    "broker",
    "calibrate",
    "check",
    "curve",
    "examples",
    "forecast",
    "market_power",
    "new",
    "report",
    "run",
    "scenarios",
    "schemas",
    "serve",
    "study",
    "sweep",
    "table",
    "verify",
]

# Loaded on first use, so that a command pays only for what it needs.
_HOMES = {
    "Bidder": "wattclock.bidders",
    "Calibration": "wattclock.studies.calibration",
    "Call": "bidder.formats.clock.interpreter",
    "SealedCall": "bidder.formats.sealed.interpreter",
    "DayAheadCall": "bidder.formats.day_ahead.interpreter",
    "SpotCall": "bidder.formats.spot.interpreter",
    "InputError": "scenarios.errors",
    "Result": "wattclock.result",
    "RunError": "scenarios.errors",
    "Table": "wattclock.tables",
    "bid": "wattclock.desk",
    "bid_async": "wattclock.desk",
    "broker": "wattclock.mosquitto",
    "calibrate": "wattclock.studies.calibration",
    "check": "wattclock.cases",
    "curve": "wattclock.curves",
    "examples": "wattclock.cases",
    "forecast": "wattclock.studies.forecast",
    "market_power": "wattclock.studies.market_power",
    "new": "wattclock.cases",
    "report": "wattclock.audit",
    "run": "wattclock.hosting",
    "scenarios": "wattclock.systems",
    "schemas": "wattclock.json_schemas",
    "serve": "wattclock.hosting",
    "study": "wattclock.studies",
    "sweep": "wattclock.sweeps.sweep",
    "table": "wattclock.tables",
    "verify": "wattclock.audit",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'wattclock' has no attribute {name!r}")
        return getattr(importlib.import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
