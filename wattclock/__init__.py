"""Electricity auctions over a network. What this module names is the whole public API."""

import importlib
from typing import TYPE_CHECKING

from wattclock.shadows import refuse_shadows

refuse_shadows()

if TYPE_CHECKING:
    from bidder.formats.clock.interpreter import ClockCall as ClockCall
    from bidder.formats.day_ahead.interpreter import DayAheadCall as DayAheadCall
    from bidder.formats.sealed.interpreter import SealedCall as SealedCall
    from bidder.formats.spot.interpreter import SpotCall as SpotCall
    from bidder.formats.zonal.interpreter import ZonalCall as ZonalCall
    from scenarios.errors import InputError as InputError
    from scenarios.errors import RunError as RunError
    from wattclock.audit import report as report
    from wattclock.audit import verify as verify
    from wattclock.cases import check as check
    from wattclock.cases import examples as examples
    from wattclock.cases import new as new
    from wattclock.desks.bidders import Bidder as Bidder
    from wattclock.desks.curves import curve as curve
    from wattclock.desks.station import bid as bid
    from wattclock.desks.station import bid_async as bid_async
    from wattclock.desks.tables import Table as Table
    from wattclock.desks.tables import table as table
    from wattclock.hosting.host import run as run
    from wattclock.hosting.host import serve as serve
    from wattclock.hosting.mosquitto import broker as broker
    from wattclock.json_schemas import schemas as schemas
    from wattclock.result import Result as Result
    from wattclock.studies import study as study
    from wattclock.studies.calibration import Calibration as Calibration
    from wattclock.studies.calibration import calibrate as calibrate
    from wattclock.studies.forecast import forecast as forecast
    from wattclock.studies.market_power import market_power as market_power
    from wattclock.sweeps.sweep import sweep as sweep
    from wattclock.systems import scenarios as scenarios

# Loaded on first use, so that a command pays only for what it needs.
_HOMES = {
    "Bidder": "wattclock.desks.bidders",
    "Calibration": "wattclock.studies.calibration",
    "ClockCall": "bidder.formats.clock.interpreter",
    "SealedCall": "bidder.formats.sealed.interpreter",
    "ZonalCall": "bidder.formats.zonal.interpreter",
    "DayAheadCall": "bidder.formats.day_ahead.interpreter",
    "SpotCall": "bidder.formats.spot.interpreter",
    "InputError": "scenarios.errors",
    "Result": "wattclock.result",
    "RunError": "scenarios.errors",
    "Table": "wattclock.desks.tables",
    "bid": "wattclock.desks.station",
    "bid_async": "wattclock.desks.station",
    "broker": "wattclock.hosting.mosquitto",
    "calibrate": "wattclock.studies.calibration",
    "check": "wattclock.cases",
    "curve": "wattclock.desks.curves",
    "examples": "wattclock.cases",
    "forecast": "wattclock.studies.forecast",
    "market_power": "wattclock.studies.market_power",
    "new": "wattclock.cases",
    "report": "wattclock.audit",
    "run": "wattclock.hosting.host",
    "scenarios": "wattclock.systems",
    "schemas": "wattclock.json_schemas",
    "serve": "wattclock.hosting.host",
    "study": "wattclock.studies",
    "sweep": "wattclock.sweeps.sweep",
    "table": "wattclock.desks.tables",
    "verify": "wattclock.audit",
}

if not TYPE_CHECKING:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'wattclock' has no attribute {name!r}")
        return getattr(importlib.import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return __all__
