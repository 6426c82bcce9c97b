"""Settings that are known only to lie between two ends, or between two multiples of the file's."""

import math
from collections.abc import Mapping, Sequence

from scenarios.errors import InputError, shown
from wattclock.sweeps.dossier import Change, Dossier
from wattclock.sweeps.keys import Setting
from wattclock.sweeps.values import factor_in, number_at, plain, read_value, rounding

Ranges = Mapping[str, Sequence[float | str] | str]  # a key's two ends, or their text: "1..5"


class Range:
    def __init__(
        self, setting: Setting, given: Sequence[float | str] | str, dossier: Dossier
    ) -> None:
        self.key, self.place = setting
        ends = (
            [read_value(end.strip()) for end in given.split("..")]
            if isinstance(given, str)
            else plain(given)
        )
        numbers = [_number(end, setting, dossier) for end in ends] if isinstance(ends, list) else []
        if len(numbers) != 2 or not all(map(math.isfinite, numbers)) or numbers[0] == numbers[1]:
            raise InputError(
                f"{self.key}: {shown(given)} is not a range; write two different ends, "
                "like 50..80, or like x0.9..x1.1 for multiples of the file's value"
            )
        self._ends = numbers
        had = dossier.at(self.place)
        self._rounded = rounding(
            setting, numbers[0] if had is None else number_at(setting, dossier), dossier
        )
        if self.at(0) == self.at(1):
            raise InputError(
                f"{self.key}: both ends of {shown(given)} round to {self.at(0).value}; "
                "for multiples of the file's value, write them like x0.9..x1.1"
            )
        # Where the file's own value lies, from 0 to 1.
        self.start = (
            0.5 if had is None else min(max((had - numbers[0]) / (numbers[1] - numbers[0]), 0), 1)
        )

    def at(self, share: float) -> Change:
        first, last = self._ends
        return Change(self.place, self._rounded(first + float(share) * (last - first)))


def require_valid(ranges: Sequence[Range], dossier: Dossier) -> None:
    """A mistyped key is then bad input, and not many failed runs."""
    if not any(dossier.allows([one.at(share) for one in ranges]) for share in (0, 0.5, 1)):
        dossier.validate([one.at(0.5) for one in ranges])


def latin_hypercube(points: int, dimensions: int) -> list[list[float]]:
    """Always the same. It covers each range more evenly than independent draws would."""
    from scipy.stats import qmc

    sample: list[list[float]] = qmc.LatinHypercube(dimensions, seed=1).random(points).tolist()
    return sample


def _number(end: object, setting: Setting, dossier: Dossier) -> float:
    if (factor := factor_in(end)) is not None:
        return factor * number_at(setting, dossier)
    return end if isinstance(end, int | float) and not isinstance(end, bool) else math.nan
