"""Inflows: a periodic log-normal AR(1) process, as a Markov chain."""

import math

import numpy as np

from scenarios.hydrothermal.system import Inflow
from scenarios.tables import Floats


class InflowChain:
    """Rouwenhorst's chain, which has the process's mean, variance and correlation exactly.

    A state counts how many of `states - 1` coins show heads. Each month a coin stays as it is
    with probability (1 + lag1) / 2.
    """

    def __init__(self, inflow: Inflow, states: int) -> None:
        coins = states - 1
        deviations = (2 * np.arange(states) - coins) / math.sqrt(coins)
        self.long_run = _binomial(coins, 0.5)
        self._levels = np.exp(np.outer(inflow.log_sd, deviations).T + inflow.log_mean).T
        self._transitions = [_transition(coins, (1 + lag1) / 2) for lag1 in inflow.lag1]

    def levels(self, month: int) -> Floats:
        """The inflow in each state."""
        levels: Floats = self._levels[month % 12]
        return levels

    def transition_into(self, month: int) -> Floats:
        """Probabilities, from the state of the month before (rows) to this month's (columns)."""
        return self._transitions[month % 12]


def _transition(coins: int, stay: float) -> Floats:
    return np.array(
        [
            np.convolve(_binomial(heads, stay), _binomial(coins - heads, 1 - stay))
            for heads in range(coins + 1)
        ]
    )


def _binomial(trials: int, chance: float) -> Floats:
    return np.array(
        [math.comb(trials, k) * chance**k * (1 - chance) ** (trials - k) for k in range(trials + 1)]
    )
