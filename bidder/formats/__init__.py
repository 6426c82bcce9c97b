"""The registry of formats, as a bidder sees them."""

from bidder.formats.base import Format
from bidder.formats.clock.format import Clock

FORMATS: dict[str, Format] = {
    "clock": Clock(),
}
