"""Walks to the exact optimum of a band, from vertex to vertex, as in L1 regression."""

import numpy as np

from bidder.strategies.wsc.kinks import Band
from bidder.strategies.wsc.region import Region
from scenarios.tables import Floats

STEPS_PER_UNKNOWN = 40
FLAT = 1e-13  # of the steepest slope there could be: less is rounding error
PARALLEL = 1e-10


def walk(band: Band, start: Floats, region: Region) -> Floats | None:
    """The band's best feasible lots, or None if ties keep the walk from ending.

    A vertex is where as many kinks meet as there are unknowns: its basis. Each step leaves one of
    them along the edge that rises fastest, and stops at the kink where the rise turns into a fall.
    Unknowns beyond the lots are free thresholds. They start at 0, on the band's first kinks.
    """
    products, unknowns = len(start), len(band.gradient)
    bounds = products + len(region.caps)
    # Bounds are kinks of infinite weight.
    normals = np.zeros((unknowns, bounds + len(band.weights)))
    normals[:products, :products], normals[:products, products:bounds] = (
        np.eye(products),
        -region.rows.T,
    )
    normals[:, bounds:] = band.normals
    offsets = np.concatenate([-region.restricted, region.caps, band.offsets])
    weights = np.concatenate([np.full(bounds, np.inf), band.weights])
    sizes = np.ones(unknowns) @ np.abs(normals)
    flat = FLAT * (np.abs(band.gradient).sum() + band.weights @ sizes[bounds:])
    least_climbs = -PARALLEL * sizes

    lots = np.zeros(unknowns)
    lots[:products] = start
    heights = offsets + lots @ normals
    # Tracked, not read off the heights: where kinks coincide, a height of 0 has no side.
    sides = np.where(heights < 0, -1.0, 1.0)
    sides[:bounds] = 1
    gradient = band.gradient + normals @ np.where(sides < 0, weights, 0)
    # The first basis: the bounds that the start rests on, and otherwise made-up, weightless kinks.
    basis = [k if height <= 0 else None for k, height in enumerate(heights[:products].tolist())]
    sides[:products] = heights[:products] > 0
    edges = np.eye(unknowns)  # row k raises basis[k] by 1, and keeps the others level
    if unknowns > products:
        pivots = slice(bounds, bounds + unknowns - products)
        basis += range(pivots.start, pivots.stop)
        sides[pivots] = 0
        edges[products:] /= normals[products:, pivots].diagonal()[:, None]

    for _ in range(STEPS_PER_UNKNOWN * unknowns):
        best_rise, slot, sign, scale = flat, -1, 0.0, 0.0
        rates, lengths = (edges @ gradient).tolist(), np.abs(edges).max(axis=1).tolist()
        for k, (kink, rate, length) in enumerate(zip(basis, rates, lengths, strict=True)):
            rise = (rate if rate > 0 else -rate - (0 if kink is None else weights[kink])) / length
            if rise > best_rise:
                best_rise, slot, sign, scale = rise, k, 1.0 if rate > 0 else -1.0, length
        if slot < 0:
            return lots

        direction = edges[slot] * (sign / scale)
        climbs = direction @ normals
        ahead = (climbs * sides < least_climbs).nonzero()[0]  # a basic kink has side 0
        ahead_climbs = climbs.take(ahead)
        distances = np.maximum(heights.take(ahead) / -ahead_climbs, 0)
        order = distances.argsort()
        falls = (weights.take(ahead) * np.abs(ahead_climbs)).take(order).cumsum()
        stop = int(falls.searchsorted(best_rise))
        if stop == len(falls):
            return None
        passed, entering = ahead.take(order[:stop]), int(ahead[order[stop]])

        distance = distances[order[stop]]
        lots += distance * direction
        heights += distance * climbs
        if stop:
            crossed = sides.take(passed)
            gradient += normals.take(passed, axis=1) @ (weights.take(passed) * crossed)
            sides[passed] = -crossed
        if sides[entering] < 0:
            gradient -= weights[entering] * normals[:, entering]
        if (leaving := basis[slot]) is not None:
            sides[leaving] = sign
            if sign < 0:
                gradient += weights[leaving] * normals[:, leaving]
        sides[entering], basis[slot] = 0, entering
        pivot = direction / climbs[entering]
        edges -= (edges @ normals[:, entering])[:, None] * pivot
        edges[slot] = pivot
    return None
