"""The registry of formats, as a bidder sees them."""

from bidder.formats.base import Format
from bidder.formats.clock.format import Clock
from bidder.formats.day_ahead.format import DayAhead
from bidder.formats.sealed.format import Sealed
from bidder.formats.spot.format import Spot

FORMATS: dict[str, Format] = {
    "clock": Clock(),
    "sealed": Sealed(),
    "day-ahead": DayAhead(),
    "spot": Spot(),
}
