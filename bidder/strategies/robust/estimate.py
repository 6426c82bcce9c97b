"""The paper's two uncertainty sets, around a Nash-Cournot estimate of the rivals' offers.

Everybody offers at cost. Price takers offer their capacity, and price makers choose quantities.
Demand is fixed, so the price answers those quantities along the takers' supply curve. Against the
straight line that fits that curve best, the Cournot game has one equilibrium.
"""

from collections.abc import Sequence

from bidder.strategies.robust.settings import Estimate, Rival, Taker, Unit

HALVINGS = 100


def rivals_around(estimate: Estimate, units: Sequence[Unit], demand: float) -> list[Rival]:
    """Prices may be off by `delta`. So may makers' quantities, unless there is a `zeta`: then they
    may rise by that share of the capacity that they withhold."""
    delta, zeta = estimate.delta, estimate.zeta

    def rival(cost: float, quantity: float, up: float = 0, down: float = 0) -> Rival:
        doubt = round(delta * abs(cost), 9)
        return Rival(
            price=cost,
            quantity=quantity,
            price_up=doubt,
            price_down=doubt,
            quantity_up=round(up, 9),
            quantity_down=min(round(down, 9), quantity),
        )

    makers = [
        rival(maker.cost, quantity, delta * quantity, delta * quantity)
        if zeta is None
        else rival(maker.cost, quantity, zeta * (maker.capacity - quantity))
        for maker, quantity in zip(estimate.makers, cournot(estimate, units, demand), strict=True)
    ]
    return [*makers, *(rival(taker.cost, taker.capacity) for taker in estimate.takers)]


def cournot(estimate: Estimate, units: Sequence[Unit], demand: float) -> list[float]:
    """The makers' quantities. We play too, as one more firm."""
    given = [maker.quantity for maker in estimate.makers if maker.quantity is not None]
    if len(given) == len(estimate.makers):
        return given
    intercept, slope = fitted_line(estimate.takers)

    def output(blocks: list[tuple[float, float]], price: float) -> float:
        """At which the firm's marginal revenue, price - slope x output, meets its cost."""
        made = 0.0
        for cost, capacity in sorted(blocks):
            made += min(max((price - cost) / slope - made, 0.0), capacity)
        return made

    def makers(price: float) -> list[float]:
        return [
            output([(maker.cost, maker.capacity)], price)
            if maker.quantity is None
            else maker.quantity
            for maker in estimate.makers
        ]

    ours = [(unit.cost, float(unit.max_quantity)) for unit in units]
    high = intercept + slope * demand
    low = high - slope * (sum(m.capacity for m in estimate.makers) + sum(size for _, size in ours))
    for _ in range(HALVINGS):
        price = (low + high) / 2
        left = demand - sum(makers(price)) - output(ours, price)
        low, high = (price, high) if intercept + slope * left > price else (low, price)
    return [
        min(round(q, 6), m.capacity) for q, m in zip(makers(high), estimate.makers, strict=True)
    ]


def fitted_line(takers: Sequence[Taker]) -> tuple[float, float]:
    """The intercept and slope of price on quantity, by least squares along the whole curve."""
    total = sum(taker.capacity for taker in takers)
    mean = sum(taker.cost * taker.capacity for taker in takers) / total
    moment = before = 0.0
    for taker in sorted(takers, key=lambda taker: taker.cost):
        moment += (taker.cost - mean) * taker.capacity * (before + (taker.capacity - total) / 2)
        before += taker.capacity
    slope = max(12 * moment / total**3, 1e-12)
    return mean - slope * total / 2, slope
