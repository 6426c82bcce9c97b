"""A band as a linear programme for HiGHS: slow, and sure where the quick ways give up."""

import numpy as np
from scipy import optimize, sparse

from bidder.strategies.wsc.kinks import Band
from scenarios.errors import RunError
from scenarios.tables import Floats


def best_move(
    band: Band, origin: Floats, lower: Floats, upper: Floats, eligibility: float, *, whole: bool
) -> Floats:
    """The best lots from `lower` to `upper`. Reckoning from `origin` keeps the numbers small."""
    products, kinks = len(origin), len(band.weights)
    sizes = np.abs(band.normals).max(axis=0, initial=1e-12)
    worth = np.concatenate([band.gradient, band.weights * sizes])
    # Unknowns: the move in each product, then each kink's min(0, height).
    rows = sparse.vstack(
        [
            sparse.hstack([sparse.csr_array(-(band.normals / sizes).T), sparse.eye(kinks)]),
            sparse.csr_array(np.concatenate([np.ones(products), np.zeros(kinks)])[None, :]),
        ]
    )
    room = np.append((band.offsets + origin @ band.normals) / sizes, eligibility - origin.sum())
    result = optimize.milp(
        -worth / (np.abs(worth).max() or 1) * 1e6,
        constraints=optimize.LinearConstraint(rows, ub=room),
        bounds=optimize.Bounds(
            np.concatenate([lower - origin, np.full(kinks, -np.inf)]),
            np.concatenate([upper - origin, np.zeros(kinks)]),
        ),
        integrality=np.concatenate([np.full(products, whole), np.zeros(kinks)]),
        options={"mip_rel_gap": 0},
    )
    if not result.success:
        raise RunError(f'HiGHS found no offer ({result.message}); try solver = "clarabel"')
    lots: Floats = origin + result.x[:products]
    return lots
