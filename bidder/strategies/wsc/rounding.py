"""From the optimum of the linear programme to whole lots."""

from functools import cache

import numpy as np

from bidder.strategies.wsc.kinks import Band
from scenarios.tables import Floats

MOST_ENUMERATED = 12
CELLS_AT_ONCE = 2_000_000


def best_rounding(band: Band, lots: Floats, restricted: Floats, eligibility: float) -> Floats:
    """The best feasible way to round each product up or down. `band` must reach 1 lot."""
    floor = np.maximum(np.floor(lots + 1e-9), restricted)
    fractional = (lots - floor > 1e-9).nonzero()[0]
    spare = int(eligibility - floor.sum())
    while spare < 0:  # a general solver may overstep by its tolerance
        floor[np.argmax(floor - restricted)] -= 1
        spare += 1
    if not len(fractional) or not spare:
        return floor
    cube = band.narrowed(floor + 0.5, 0.5)
    if len(fractional) > MOST_ENUMERATED:
        from bidder.strategies.wsc.highs import best_move

        ceiling = floor.copy()
        ceiling[fractional] += 1
        return best_move(cube, floor, floor, ceiling, eligibility, whole=True).round()
    corners = _corners(len(fractional), min(spare, len(fractional)))
    heights, normals = cube.offsets + floor @ cube.normals, cube.normals[fractional]
    gains = corners @ cube.gradient[fractional]
    batch = max(1, CELLS_AT_ONCE // (len(heights) + 1))
    for first in range(0, len(corners), batch):
        moved = heights + corners[first : first + batch] @ normals
        gains[first : first + batch] += np.minimum(moved, 0) @ cube.weights
    floor[fractional] += corners[gains.argmax()]
    return floor


@cache
def _corners(dimensions: int, most_ones: int) -> Floats:
    corners = (np.arange(2**dimensions)[:, None] >> np.arange(dimensions)) & 1
    allowed: Floats = corners[corners.sum(axis=1) <= most_ones].astype(np.float64)
    return allowed
