"""From the optimum of the linear programme to whole lots."""

from functools import cache
from typing import Protocol

import numpy as np

from bidder.strategies.wsc.kinks import Band
from bidder.strategies.wsc.region import Region
from scenarios.tables import Floats

MOST_ENUMERATED = 12


class Surface(Protocol):
    """The objective, up to a constant, within a lot of the optimum."""

    def over_cube(self, floor: Floats) -> Band:
        """Exactly, from `floor` to one lot more in every product."""

    def worth(self, floor: Floats, moves: Floats) -> Floats:
        """Of each of the `moves` across that cube."""


def best_rounding(surface: Surface, lots: Floats, region: Region) -> Floats:
    """The best feasible way to round each product up or down."""
    floor = np.maximum(np.floor(lots + 1e-9), region.restricted)
    fractional = (lots - floor > 1e-9).nonzero()[0]
    while (spare := region.caps - region.rows @ floor).min() < 0:
        # A general solver may overstep by its tolerance.
        floor[np.argmax((floor - region.restricted) * region.rows[spare.argmin()])] -= 1
    if not len(fractional) or not spare[0]:
        return floor
    if len(fractional) > MOST_ENUMERATED:
        from bidder.strategies.wsc.highs import best_move

        ceiling = floor.copy()
        ceiling[fractional] += 1
        cube = Region(
            floor, np.vstack([region.rows, np.eye(len(floor))]), np.append(region.caps, ceiling)
        )
        return best_move(surface.over_cube(floor), floor, cube, whole=True)[: len(floor)].round()
    moves = np.zeros((2 ** len(fractional), len(floor)))
    moves[:, fractional] = _corners(len(fractional))
    moves = moves[(moves @ region.rows.T <= spare).all(axis=1)]
    floor += moves[surface.worth(floor, moves).argmax()]
    return floor


@cache
def _corners(dimensions: int) -> Floats:
    corners = (np.arange(2**dimensions)[:, None] >> np.arange(dimensions)) & 1
    return np.asarray(corners, np.float64)
