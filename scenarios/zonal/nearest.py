"""The search for the nearest valid bid."""

from collections.abc import Container, Sequence

import numpy as np

from scenarios.clock.allowance import Bound
from scenarios.zonal.activity import MOST_LOTS
from scenarios.zonal.linear import Programme

MOST_NODES = 200  # and not seconds, so that a busy machine gives the same answer


def search(
    wanted: dict[str, int], bounds: Sequence[Bound], may_grow: Container[str]
) -> dict[str, int] | None:
    lots = np.array(list(wanted.values()), float)
    weights = np.array([[bound.weights.get(p, 0) for p in wanted] for bound in bounds], float)
    programme = Programme(mip_max_nodes=MOST_NODES)
    room = (MOST_LOTS - lots) * [product in may_grow for product in wanted]
    # Of two bids that are as near, the one that adds fewer lots commits the seat to less.
    added = programme.columns(np.full(len(lots), 1 + 1e-4), 0, room)
    removed = programme.columns(np.ones(len(lots)), 0, lots)
    changes = np.concatenate([added, removed])
    programme.make_whole(changes)
    slacks = [bound.slack(wanted) for bound in bounds]
    programme.rows(changes, np.hstack([weights, -weights]), -np.inf, slacks)
    if not (solution := programme.solve()):
        return None
    found = lots + solution.values[added] - solution.values[removed]
    return {product: round(quantity) for product, quantity in zip(wanted, found, strict=True)}
