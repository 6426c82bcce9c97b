"""Random WSC problems, and the paper's LP for them written out afresh, for HiGHS."""

import itertools
import math

import numpy as np
from scipy import optimize, sparse

from bidder.strategies.wsc.model import Model


def random_problem(seed, most_products=5):
    """Awkward on purpose: tied prices, twin products, idle months, no plant, flat utility."""
    draw = np.random.default_rng(seed)
    months, scenarios = draw.integers(1, 30), draw.choice([1, 2, 7, 25, 60])
    products, size = draw.integers(1, most_products + 1), draw.choice([3, 40, 7000, 500_000])
    spot = np.exp(draw.normal(4, draw.choice([0, 0.3, 1.2]), (months, scenarios)))
    spot = [spot, spot.clip(40, 90), spot.round(-1), spot - 50][draw.integers(4)]
    generation = (
        size * draw.choice([0, 1, 1, 1]) * draw.normal(1, draw.choice([0, 0.2]), spot.shape)
    )
    hours = draw.choice([672.0, 720.0, 744.0], months)
    delivers = np.zeros((months, products))
    for product in range(products):
        first = draw.integers(months)
        delivers[first : draw.integers(first, months) + 1, product] = 1
    prices = draw.uniform(30, 120, products).round(draw.choice([-1, 2]))
    if draw.random() < 0.2:
        delivers[:, -1], prices[-1] = delivers[:, 0], prices[0]
    starts = np.arange(0, months, draw.choice([1, 1, 12]))
    chances = draw.choice([0, 1, 1, 3], scenarios) + np.eye(scenarios)[0]
    bends = draw.choice([0, 1, 3, 3, 3, 6])
    model = Model(
        spot=spot,
        hours=hours,
        base_revenue=generation * (spot - draw.choice([0, 20])) * hours[:, None],
        delivers=delivers,
        period_starts=starts,
        weights=np.outer(0.99 ** np.arange(len(starts)), chances / chances.sum()),
        thresholds=np.outer(
            np.add.reduceat(hours, starts) * size * 60, np.sort(draw.uniform(0, 1.3, bends))
        ),
        slopes=np.array([3.0, *np.sort(draw.choice([0, 1, 1.2, 1.5, 2], bends))[::-1]]),
    )
    restricted = draw.integers(0, size // products + 1, products) * (draw.random(products) < 0.3)
    return model, prices, restricted.astype(float), int(size)


def lp_optimum(model, prices, restricted, eligibility):
    """Utility as the sum of its segments: each fills up to its width, steepest first."""
    periods, scenarios = model.weights.shape
    period_of = np.searchsorted(model.period_starts, np.arange(len(model.hours)), side="right") - 1
    base, margins = np.zeros((periods, scenarios)), np.zeros((periods, scenarios, len(prices)))
    for month, period in enumerate(period_of):
        base[period] += model.base_revenue[month]
        margin = np.subtract.outer(prices, model.spot[month]).T
        margins[period] += model.hours[month] * model.delivers[month] * margin
    unit = 700 * 60
    edges = np.repeat(model.thresholds, scenarios, axis=0).T / unit
    widths = [*edges[:1], *np.diff(edges, axis=0), np.full(base.size, np.inf)]
    bounds = [(low, None) for low in restricted]
    for segment, width in enumerate(widths):
        bounds += [(0 if segment else None, high) for high in width]
    worth = np.outer(model.slopes, model.weights).ravel()
    result = optimize.linprog(
        -np.concatenate([np.zeros(len(prices)), worth]),
        A_ub=[np.concatenate([np.ones(len(prices)), 0 * worth])],
        b_ub=[eligibility],
        A_eq=sparse.hstack(
            [sparse.csr_array(-margins.reshape(base.size, -1) / unit)]
            + [sparse.eye(base.size)] * len(widths)
        ),
        b_eq=base.ravel() / unit,
        bounds=bounds,
        options={"dual_feasibility_tolerance": 1e-10},
    )
    assert result.success, result.message
    return result.x[: len(prices)], -result.fun * unit


def roundings(lots, restricted, eligibility):
    choices = [{math.floor(x + 1e-7), math.ceil(x - 1e-7)} for x in lots]
    for whole in map(np.array, itertools.product(*choices)):
        if (whole >= restricted).all() and whole.sum() <= eligibility:
            yield whole


def tolerance(model, eligibility, share):
    """A share of a typical utility. Utility itself may be near 0, as a sum of gains and losses."""
    return share * eligibility * 60 * model.monthly_weights.sum()
