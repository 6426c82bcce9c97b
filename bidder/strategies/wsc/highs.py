"""A band as a linear programme for HiGHS: slow, and sure where the quick ways give up."""

import numpy as np
from scipy import optimize, sparse

from bidder.strategies.wsc.kinks import Band
from bidder.strategies.wsc.region import Region
from scenarios.errors import RunError
from scenarios.tables import Floats


def best_move(band: Band, lots: Floats, region: Region, *, whole: bool) -> Floats:
    """The best lots, and then the band's thresholds. Reckoning from `lots` keeps numbers small."""
    products, unknowns, kinks = len(lots), len(band.gradient), len(band.weights)
    origin = np.append(lots, np.zeros(unknowns - products))
    sizes = np.abs(band.normals).max(axis=0, initial=1e-12)
    worth = np.concatenate([band.gradient, band.weights * sizes])
    # Unknowns: the move in each of the band's, then each kink's min(0, height).
    others = unknowns - products + kinks
    rows = sparse.vstack(
        [
            sparse.hstack([sparse.csr_array(-(band.normals / sizes).T), sparse.eye(kinks)]),
            sparse.csr_array(np.pad(region.rows, ((0, 0), (0, others)))),
        ]
    )
    room = np.append(
        (band.offsets + origin @ band.normals) / sizes, region.caps - region.rows @ lots
    )
    result = optimize.milp(
        -worth / (np.abs(worth).max() or 1) * 1e6,
        constraints=optimize.LinearConstraint(rows, ub=room),
        bounds=optimize.Bounds(
            np.concatenate([region.restricted - lots, np.full(others, -np.inf)]),
            np.concatenate([np.full(unknowns, np.inf), np.zeros(kinks)]),
        ),
        integrality=np.concatenate([np.full(products, whole), np.zeros(others)]),
        options={"mip_rel_gap": 0},
    )
    if not result.success:
        raise RunError(f'HiGHS found no offer ({result.message}); try solver = "clarabel"')
    best: Floats = origin + result.x[:unknowns]
    return best
