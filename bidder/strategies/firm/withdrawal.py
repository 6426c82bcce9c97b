"""What a firm reckons that it costs to take back MW that were accepted.

The paper has no such cost. But withdrawn MW stay sold until they are replaced, so a firm that moves
their water or fuel to another step spends it twice, and that false supply drags all prices down.
"""

import numpy as np

from bidder.strategies.firm.fleet import Fleet
from bidder.strategies.firm.horizon import Floats
from bidder.strategies.firm.position import Position

FINAL_DECREMENTS = 4  # per MWh. With less, each unit that is rounded up sends others off.


def withdrawal_costs(fleet: Fleet, position: Position) -> tuple[Floats, float]:
    """Per MWh: by unit and step, and for a fall in the firm's total."""
    prohibitive = 2 * position.opening_price  # not a bound, which a full reservoir could break
    minimums = fleet.settings.fuel_minimums
    budgeted = fleet.stores | [bool(minimums.get(unit.fuel or "")) for unit in fleet.units]
    costs = np.zeros(position.accepted.shape)
    if position.final and fleet.commits.any():
        costs += FINAL_DECREMENTS * position.decrement
    if not fleet.settings.theta or not budgeted.any():
        costs[budgeted] += prohibitive
        return costs, 0.0
    # A firm can replace one unit by another itself, but only at the margin, and by undercutting.
    inside = position.asked < position.prices
    return costs + position.decrement + prohibitive * inside, prohibitive


def stuck(position: Position) -> Floats:
    """By step, forced MW below the market's price, which no other unit can take over.

    A firm that tried would displace its rivals instead, by so much again in every round.
    """
    forced = np.maximum(position.accepted - position.offered, 0)
    by_step: Floats = (forced * (position.asked < position.prices)).sum(axis=0)
    return by_step
