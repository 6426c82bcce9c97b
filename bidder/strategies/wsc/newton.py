"""Gets near the optimum in a few Newton steps. Only speed depends on how near."""

import numpy as np

from bidder.strategies.wsc.kinks import Slopes
from bidder.strategies.wsc.region import Region
from scenarios.tables import Floats

MOST_STEPS = 12


def approach(landscape: Slopes, region: Region, tolerance: float) -> Floats:
    """Feasible lots, as a rule within a few `tolerance` of the optimum if no limit binds."""
    restricted, free = region.restricted, region.free
    products = len(restricted)
    # Free lots by product, and last the ones withdrawn: shares of `free` that are never negative.
    shares = np.full(products + 1, free / (products + 1))
    window = free / 8
    gradient, curvature = landscape.slope(restricted + shares[:-1], window)
    for _ in range(MOST_STEPS):
        step = _newton_step(gradient, curvature, shares, free)
        length = max(map(abs, step.tolist()))
        if length <= tolerance:
            shares += step
            break
        rise = gradient @ step[:-1]
        window = max(length / 4, tolerance)
        gradient, curvature = landscape.slope(restricted + (shares + step)[:-1], window)
        fall = -gradient @ step[:-1]
        if fall > rise / 2 > 0:  # far past the top: go back to where the secant puts it
            step *= rise / (rise + fall)
            gradient, curvature = landscape.slope(restricted + (shares + step)[:-1], window)
        shares += step
    return region.pulled_in(restricted + np.maximum(shares[:-1], 0))


def _newton_step(gradient: Floats, curvature: Floats, shares: Floats, free: float) -> Floats:
    """The top of the quadratic model among steps that keep shares feasible, by active sets."""
    size = len(shares)
    # The ridge keeps the system regular, and a step over flat ground finite.
    ridge = 1e-3 * max(map(abs, gradient.tolist())) / free + 1e-9 * curvature.trace() or 1.0
    # The optimality conditions; the last unknown is the worth of a free lot.
    system = np.zeros((size + 1, size + 1))
    system[: size - 1, : size - 1] = curvature
    system.flat[:: size + 2] += ridge
    system[-1] = system[:, -1] = 1
    system[-1, -1] = 0
    pull = np.zeros(size + 1)
    pull[: size - 1] = gradient
    start = shares.tolist()
    empty = {share for share, lots in enumerate(start) if lots <= 0}
    for _ in range(2 * size):
        pinned, target = system.copy(), pull.copy()
        for share in empty:
            pinned[share] = 0
            pinned[share, share] = 1
            target[share] = -start[share]
        solution = np.linalg.solve(pinned, target)
        moves, unmet = solution.tolist(), (pull - system @ solution).tolist()
        overdrawn = [s for s in range(size) if s not in empty and start[s] + moves[s] < 0]
        if overdrawn:
            empty.add(min(overdrawn, key=lambda s: start[s] / -moves[s]))
        elif empty and unmet[wanted := max(empty, key=unmet.__getitem__)] > 0:
            empty.remove(wanted)
        else:
            step = np.array(moves[:-1])
            step[list(empty)] = -shares[list(empty)]
            return step
    return np.zeros(size)
