"""Words that the terminal and the report share."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from auctioneer.formats.case import Timing

# All but the newline: a name or a notice must not move the cursor, or turn the line around.
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], text)


def duration(seconds: float) -> str:
    """Such as "19 h 30 min"."""
    if seconds < 60:
        return f"{seconds:.3g} s"
    minutes, rest = divmod(round(seconds), 60)
    parts = ((minutes // 60, "h"), (minutes % 60, "min"), (rest, "s"))
    return " ".join(f"{count:,} {unit}" for count, unit in parts if count)


def describe_timing(timing: "Timing") -> str:
    at_deadline = "closes" if timing.deadline == "close" else "waits for any missing bid"
    line = f"A round has {duration(timing.round_seconds)}, and then {at_deadline}."
    if timing.settle_seconds:
        line += f" Once every bid is in, {duration(timing.settle_seconds)} are left to revise."
    return line
