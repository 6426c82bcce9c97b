"""What a layout finds in a file, before any month is selected or any block combined."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from scenarios.errors import Doubt, InputError, listed, suggest
from scenarios.tables import Floats
from scenarios.tables.headings import folded

Combining = Literal["sum", "mean", "by duration"]
NO_ENERGY = "no energy"  # the unit of prices, and of power


@dataclass
class Reading:
    layout: str
    first_month: int
    values: Floats  # months x scenarios x load blocks; NaN where a month has fewer blocks
    labels: Sequence[str] = ()
    notes: list[str] = field(default_factory=list)
    combining: Combining | None = None  # of its blocks, if the file tells
    unit: str | None = None  # MWh, GWh or NO_ENERGY, if the file tells
    pads: bool = False  # whether such files print months before a study's start as 0
    agent: str | None = None


def choose_agent(file: str, names: Sequence[str], wanted: str | None, kind: str = "agents") -> str:
    """Of the plants, regions or columns that a file has."""
    distinct = list(dict.fromkeys(names))
    if wanted is None:
        if len(distinct) > 1:
            problem = f"{file}: has several {kind} ({listed(distinct, 12)}); choose one"
            raise Doubt(problem, "agent", distinct[0])
        return distinct[0]
    alike = [name for name in distinct if folded(name) == folded(wanted)]
    if wanted not in distinct and len(alike) != 1:
        raise InputError(f"{file}: has no agent {wanted!r}; {suggest(wanted, distinct)}")
    return wanted if wanted in distinct else alike[0]
