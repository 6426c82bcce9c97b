"""What was read as it stands, but may not be what its owner meant."""

import itertools
import re
from collections import Counter

import numpy as np

from scenarios.errors import listed, shown
from scenarios.grid import Grid
from scenarios.tables.headings import stem
from scenarios.tables.reading import Reading

_ENERGY = re.compile(r"(?<![/\w])(?<!/ )(?<!per )(?<!por )[MG]Wh\b")
_ROUNDING = 0.0051


def odd_scenarios(reading: Reading) -> list[str]:
    """A statistic can have any name, or none."""
    stems = Counter(map(stem, reading.labels))
    usual, count = stems.most_common(1)[0] if stems else ("", 0)
    if count > 2 * len(stems) > 2:
        odd = listed(shown(label) for label in reading.labels if stem(label) != usual)
        return [f"Kept, though named unlike the other scenarios: {odd}. `scenarios` selects."]
    others, last = reading.values[:, :-1, 0], reading.values[:, -1, 0]
    if (
        others.shape[1] > 4
        and (np.abs(others.mean(axis=1) - last) < _ROUNDING).all()
        and (np.ptp(others, axis=1) > 1).sum() > 2
    ):
        return [f"The last scenario is the others' mean; `scenarios` = {others.shape[1]} drops it."]
    return []


def energy_unit(grid: Grid) -> list[str]:
    """Only the owner knows whether a heading's MWh are a quantity's or a price's."""
    texts = (row.text(n) for row, n in itertools.product(grid.rows[:10], range(6)))
    if found := _ENERGY.search(" ".join(texts)):
        return [f"The file mentions {found[0]}. If its values are energy, `unit` converts them."]
    return []
