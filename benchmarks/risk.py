"""The other ways to weigh risk: the fast solver beside the plain LP through cvxpy and ECOS."""

import re
from statistics import mean

import numpy as np

from benchmarks.bid import ecos_bids, timed
from benchmarks.brazil import play, variant
from bidder.strategies.wsc.fast import FastSolver
from scenarios.months import month_name
from scenarios.sheets import csv_lines

BIDS, REPEATS = 13, 20
UTILITY = r"(?s)\[strategy.utility\].*"


def edits(scenarios):
    """What each variant changes in the bidder files of brazil-2004."""
    chances = np.random.default_rng(1).dirichlet(np.full(scenarios, 4)).tolist()
    return {
        "scenario probabilities": ("(?m)^solver", f"probabilities = {chances}\nsolver"),
        "costs by month": ("cost = 0", 'cost = "cost.csv"'),
        "yearly utility": ("(?m)^target", 'period = "year"\ntarget'),
        "CVaR by year": (UTILITY, '[strategy.cvar]\nweight = 0.5\nperiod = "year"\n'),
        "CVaR by month": (UTILITY, '[strategy.cvar]\nweight = 0.5\nperiod = "month"\n'),
    }


def problems(scenarios, pattern, replacement, months=96):
    """Bids that are spread evenly over the variant's own auction."""
    with variant(scenarios=scenarios) as case:
        costs = ((month_name(2005 * 12 + n), 5 + n % 12) for n in range(120))
        (case / "bidders/cost.csv").write_text("".join(csv_lines(("month", "cost"), costs)))
        for file in case.glob("bidders/*.toml"):
            file.write_text(re.sub(pattern, replacement, file.read_text("utf-8")), "utf-8")
        auction = case / "auction.toml"
        auction.write_text(auction.read_text("utf-8").replace("months = 96", f"months = {months}"))
        every = play(case)[2]
    return every[:: max(1, len(every) // BIDS) | 1][:BIDS]


def compare(name, sample):
    slow, quick, indexes, gaps = ecos_bids(sample), [], [], []
    for (model, prices, *bounds), (offer, _) in zip(sample, slow, strict=True):
        solver, seconds = timed(FastSolver, model)
        indexes.append(seconds)
        runs = [timed(solver.offer, prices, *bounds) for _ in range(REPEATS)]
        quick.append(mean(seconds for _, seconds in runs))
        ours, theirs = (model.expected_utility(prices, lots) for lots in (runs[0][0], offer))
        gaps.append(ours / theirs - 1)
    ecos, fast = 1e3 * mean(seconds for _, seconds in slow), 1e3 * mean(quick)
    print(
        f"{name}: ECOS {ecos:.0f} ms, fast {fast:.2f} ms, {ecos / fast:.0f} times (target 50); "
        f"index {1e3 * mean(indexes):.0f} ms; least gain in utility {min(gaps):.0e}"
    )


def main():
    for name, edit in edits(200).items():
        compare(name, problems(200, *edit))
    by_year = edits(200)["CVaR by year"]
    compare("CVaR by year, 2,000 scenarios", problems(2000, *by_year))
    compare("CVaR by year, products that end in June", problems(200, *by_year, months=90))


if __name__ == "__main__":
    main()
