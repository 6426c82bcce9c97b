"""The registry of formats, as a bidder sees them."""

from bidder.formats.base import Format
from scenarios.registry import Registry

FORMATS: Registry[Format] = Registry(
    {
        "clock": "bidder.formats.clock.format:CLOCK",
        "sealed": "bidder.formats.sealed.format:SEALED",
        "zonal": "bidder.formats.zonal.format:ZONAL",
        "day-ahead": "bidder.formats.day_ahead.format:DAY_AHEAD",
        "spot": "bidder.formats.spot.format:SPOT",
    }
)
