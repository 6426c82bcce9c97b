"""Chooses the method for a problem, and says how far its answer can be trusted."""

import contextlib
from dataclasses import replace

from bidder.strategies.robust.problem import Patience, Problem, Solution
from bidder.strategies.robust.reach import TooLarge
from bidder.strategies.robust.scan import Scan
from bidder.strategies.robust.settings import bar_to_scan


def best_bid(problem: Problem, patience: Patience) -> Solution:
    if not bar_to_scan(problem.units):
        with contextlib.suppress(TooLarge):
            return Scan(problem, patience.share(2)).run()
    return by_ccg(problem, patience, hint_for(problem, patience.share(2)))


def by_ccg(problem: Problem, patience: Patience, hint: Solution | None = None) -> Solution:
    from bidder.strategies.robust.ccg import Ccg

    return Ccg(problem, patience).run(hint)


def hint_for(problem: Problem, patience: Patience) -> Solution:
    """The best bid that a scan finds in the time, with a bid cost taken as a running cost."""
    units = [
        unit.model_copy(update={"cost": max(unit.cost + unit.bid_cost, 0), "bid_cost": 0})
        for unit in problem.units
    ]
    scans = [Scan(replace(problem, units=units), patience, rough) for rough in (True, False)]
    for scan in scans:
        with contextlib.suppress(TooLarge):
            scan.run()
    best = max((scan.best for scan in scans), key=lambda solution: solution.profit)
    # Less than 1 MWh of its bid goes unsold in the worst case, and pays a bid cost all the same.
    return Solution(best.bid, best.profit - max(unit.bid_cost for unit in problem.units))


def caveat(solution: Solution) -> str:
    """Empty unless the search stopped early."""
    if solution.ending in ("exact", "converged"):
        return ""
    why = "ran out of time" if solution.ending == "out of time" else "met the solver's tolerances"
    if round(solution.gap, 2):
        return f"CCG {why}, and another bid might guarantee up to {solution.gap:,.2f} more"
    return f"CCG closed its gap, but {why} before it had confirmed that with a larger dual bound"
