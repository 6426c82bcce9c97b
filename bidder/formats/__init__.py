"""The registry of formats, as a bidder sees them."""

from bidder.formats.base import Format
from bidder.formats.clock.format import Clock
from bidder.formats.sealed.format import Sealed
from bidder.formats.zonal.format import Zonal

FORMATS: dict[str, Format] = {
    "clock": Clock(),
    "sealed": Sealed(),
    "zonal": Zonal(),
}
