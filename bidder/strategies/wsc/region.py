"""The offers that the rules and the desk's own limits allow."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scenarios.tables import Floats


class Limits(NamedTuple):
    """Each caps a weighted sum of lots."""

    rows: Floats  # limits x products: whole numbers, none below 0
    caps: Floats


@dataclass(frozen=True)
class Region:
    """From `restricted` up, with `rows @ lots <= caps`. The first row is the eligibility's."""

    restricted: Floats
    rows: Floats
    caps: Floats

    @classmethod
    def of(cls, restricted: Floats, eligibility: float, limits: Limits | None = None) -> "Region":
        rows, caps = np.ones((1, len(restricted))), np.array([float(eligibility)])
        if limits is not None:
            # Whole, so that rounding down is always allowed; and restricted lots stay regardless.
            allowed = np.maximum(np.floor(limits.caps + 1e-9), limits.rows @ restricted)
            binding = allowed < eligibility * limits.rows.max(axis=1)
            rows, caps = np.vstack([rows, limits.rows[binding]]), np.append(caps, allowed[binding])
        return cls(restricted, rows, caps)

    @property
    def free(self) -> float:
        return float(self.caps[0] - self.restricted.sum())

    def pulled_in(self, lots: Floats) -> Floats:
        """Lots that the eligibility allows, shrunk until every limit does too."""
        for row, cap in zip(self.rows[1:], self.caps[1:], strict=True):
            added = (row > 0) * (lots - self.restricted)
            if (excess := row @ lots - cap) > 0 and row @ added > 0:
                lots = lots - added * min(1.0, excess / (row @ added))
        return lots
