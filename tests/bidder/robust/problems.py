"""Worked and random problems, and a brute force that shares no code with the solvers."""

import itertools
import json
import random
from fractions import Fraction
from pathlib import Path

from bidder.strategies.robust.problem import OwnStep, Problem
from bidder.strategies.robust.settings import Rival, Unit

EXAMPLES = json.loads(Path(__file__).with_name("examples.json").read_text())
INSTANCES = {instance["name"]: instance for instance in EXAMPLES["instances"]}
RIVAL_KEYS = ("p", "q", "dp_up", "dp_dn", "dq_up", "dq_dn")


def example(name, gamma):
    instance = INSTANCES[name]
    own = zip(*(instance["own"][key] for key in ("cost", "pmax", "qmax")), strict=True)
    rivals = zip(*(instance["rivals"][key] for key in RIVAL_KEYS), strict=True)
    return Problem(
        [Unit(cost=cost, max_price=price, max_quantity=most) for cost, price, most in own],
        [Rival(**dict(zip(Rival.model_fields, row, strict=True))) for row in rivals],
        gamma,
        instance["demand"],
    )


def as_bid(fields):
    return tuple(map(OwnStep, fields["p"], fields["q"]))


def small_problem(seed, units=1, rivals=3, bid_cost=0.0):
    draw = random.Random(seed)
    demand = draw.choice([4, 5.5, 7, 9])
    others = [
        Rival(
            price=draw.randint(-1, 6),
            quantity=(quantity := draw.choice([0, 1, 2, 2.5, 3])),
            price_up=draw.choice([0, 1]),
            price_down=draw.choice([0, 1, 2, 4]),
            quantity_up=draw.choice([0, 1, 2]),
            quantity_down=draw.choice([0, quantity]),
        )
        for _ in range(rivals - 1)
    ]
    last = Rival(price=7, quantity=demand, price_down=draw.choice([0, 2, 4]))
    own = [
        Unit(
            cost=draw.choice([0, 1, 2.5, 4]),
            max_price=draw.choice([0, 4, 7]),
            max_quantity=draw.randint(1, 6 // units),
            bid_cost=bid_cost,
        )
        for _ in range(units)
    ]
    return Problem(own, [*others, last], draw.choice([0, 0.5, 1, 1.5, 3]), demand)


def every_bid(problem):
    """A step of no quantity needs only one price."""
    return itertools.product(
        *(
            [
                OwnStep(0, 0),
                *itertools.starmap(
                    OwnStep,
                    itertools.product(range(u.max_price + 1), range(1, u.max_quantity + 1)),
                ),
            ]
            for u in problem.units
        )
    )


def supply_by_subsets(problem, price):
    """The most that rivals can offer at a price, from every subset of them, in fractions."""
    best = Fraction()
    for size in range(len(problem.rivals) + 1):
        for rivals in itertools.combinations(problem.rivals, size):
            if any(rival.price - rival.price_down > price for rival in rivals):
                continue
            dear = [rival for rival in rivals if rival.price > price]
            left = Fraction(problem.gamma) - sum(
                (Fraction(rival.price) - Fraction(price)) / Fraction(rival.price_down)
                for rival in dear
            )
            rises = sorted((Fraction(rival.quantity_up) for rival in rivals), reverse=True)
            extra = sum(rise * min(max(left - n, 0), 1) for n, rise in enumerate(rises))
            if left >= 0:
                best = max(best, sum(Fraction(rival.quantity) for rival in rivals) + extra)
    return best
