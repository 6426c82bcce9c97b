"""Clearing beside a sort of the same offers, and the robust bidder's scan beside CCG."""

import random
from dataclasses import replace
from operator import itemgetter
from statistics import median
from time import process_time

from auctioneer.formats import merit_order, read_case, start_rules
from bidder.strategies import load_strategy
from bidder.strategies.robust.ccg import Ccg
from bidder.strategies.robust.problem import Patience
from bidder.strategies.robust.scan import Scan
from wattclock.cases import locate

REPEATS = 7
SEATS = 100
CCG_SECONDS = 60


def timed(job, *arguments):
    """In the process's own CPU time, which a busy machine disturbs less."""
    began = process_time()
    return job(*arguments), process_time() - began


def sort(seats, demand):
    return sorted((step for steps in seats for step in steps), key=itemgetter(0))


def clear(seats, demand):
    """With every seat's award."""
    clearing = merit_order.clear((step for steps in seats for step in steps), demand)
    return [clearing.accepted(steps) for steps in seats]


def clearing():
    draw, earlier = random.Random(1), None
    for offers in (10_000, 100_000, 1_000_000):
        seats = [
            [
                (round(draw.uniform(0, 180), 3), round(draw.uniform(0.1, 500), 1))
                for _ in range(offers // SEATS)
            ]
            for _ in range(SEATS)
        ]
        demand = merit_order.fixed_demand(125.0 * offers)
        assert sum(clear(seats, demand)) == demand(0)
        pairs = [[timed(job, seats, demand)[1] for job in (sort, clear)] for _ in range(REPEATS)]
        floor, ours = (1e3 * median(times) for times in zip(*pairs, strict=True))
        line = f"{offers:,} offers: sort {floor:.1f} ms, clear {ours:.1f} ms, "
        line += f"{ours / floor:.1f} times (target 10)"
        if earlier:
            line += f"; the sort grew {floor / earlier[0]:.0f}-fold, "
            line += f"and clearing {ours / earlier[1]:.0f}-fold"
        print(line)
        earlier = floor, ours


def robust():
    path = locate("day-ahead")
    bidder = load_strategy(path.parent / "bidders/robust.toml", {})
    bidder.prepare("day-ahead", start_rules(read_case(path), 0).public_products())
    both = bidder.problems["hour-20"]
    quantities = replace(both, units=[u.model_copy(update={"max_price": 0}) for u in both.units])
    for name, problem in (("quantities", quantities), ("prices and quantities", both)):
        scans = [timed(Scan(problem, Patience()).run) for _ in range(REPEATS)]
        scan, quick = scans[0][0], median(seconds for _, seconds in scans)
        ccg, slow = timed(Ccg(problem, Patience(CCG_SECONDS)).run)
        assert ccg.profit - 1e-4 <= scan.profit <= ccg.profit + ccg.gap + 1e-4
        print(
            f"14 rivals, {name}: scan {scan.profit:.2f} in {1e3 * quick:.1f} ms, "
            f"CCG {ccg.profit:.2f} in {slow:.1f} s ({ccg.ending}, gap {ccg.gap:.2f}), "
            f"{slow / quick:,.0f} times (target 100)"
        )


if __name__ == "__main__":
    clearing()
    robust()
