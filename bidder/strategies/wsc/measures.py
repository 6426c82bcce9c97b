"""Measures of a revenue's risk, over the last axis: the scenarios."""

import numpy as np

from scenarios.tables import Floats


def quantile(values: Floats, probabilities: Floats, share: float) -> Floats:
    """The least value that is not exceeded with at least this chance. At the tail's share: VaR."""
    order = values.argsort(axis=-1)
    rank = (probabilities.take(order).cumsum(axis=-1)[..., :-1] < share - 1e-12).sum(axis=-1)
    found: Floats = np.take_along_axis(values, np.take_along_axis(order, rank[..., None], -1), -1)
    return found[..., 0]


def conditional_value(values: Floats, probabilities: Floats, tail: float) -> Floats:
    """CVaR: the mean of the worst `tail` of the chances, with part of the scenario on its edge."""
    if probabilities.min() == probabilities.max():  # sorting values is far quicker than indices
        ordered, chances = np.sort(values, axis=-1), probabilities
    else:
        order = values.argsort(axis=-1)
        ordered, chances = np.take_along_axis(values, order, -1), probabilities.take(order)
    mean: Floats = np.einsum("...s,...s->...", ordered, tail_shares(chances, tail)) / tail
    return mean


def tail_shares(chances: Floats, tail: float) -> Floats:
    """How much of each chance lies within the tail, given the worst first."""
    shares: Floats = np.minimum(np.maximum(tail - chances.cumsum(axis=-1) + chances, 0), chances)
    return shares
