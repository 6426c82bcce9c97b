"""One WSC bid at the paper's size: the fast solver beside cvxpy with ECOS."""

from statistics import mean
from time import perf_counter

from benchmarks.brazil import play, variant
from bidder.strategies.wsc.fast import FastSolver
from bidder.strategies.wsc.reference import OPTIONS, ReferenceSolver

SAMPLE_STEP = 37  # prime to the 12 seats, so that the sample has every seat and stage


def timed(job, *arguments):
    began = perf_counter()
    return job(*arguments), perf_counter() - began


def problems_with(scenarios):
    with variant(scenarios=scenarios) as case:
        return play(case)[2]


def fast_seconds(problems):
    """The mean time of a bid, and of building a seat's index."""
    built = {model: timed(FastSolver, model) for model in {problem[0] for problem in problems}}
    bids = [timed(built[model][0].offer, *call)[1] for model, *call in problems]
    return mean(bids), mean(seconds for _, seconds in built.values())


def ecos_bids(problems):
    """Each bid's offer and time, without the import and the first call's warm-up."""
    OPTIONS["ecos"] = {}  # its default tolerances: our tighter ones would flatter the ratio
    model, *call = problems[0]
    ReferenceSolver(model, "ecos").offer(*call)
    return [timed(ReferenceSolver(model, "ecos").offer, *call) for model, *call in problems]


def main():
    problems = problems_with(200)
    sample = problems[::SAMPLE_STEP]
    slow = ecos_bids(sample)
    gaps = []
    for (model, prices, *bounds), (offer, _) in zip(sample, slow, strict=True):
        quick = FastSolver(model).offer(prices, *bounds)
        gaps.append(
            model.expected_utility(prices, quick) / model.expected_utility(prices, offer) - 1
        )
    ecos = mean(seconds for _, seconds in slow)
    same, _ = fast_seconds(sample * 20)
    every, index = fast_seconds(problems)
    tenfold, _ = fast_seconds(problems_with(2000))
    print(f"cvxpy and ECOS, {len(sample)} bids: {ecos * 1e3:.0f} ms a bid")
    print(f"fast, the same bids: {same * 1e3:.2f} ms, {ecos / same:.0f} times faster (target 500)")
    print(f"fast utility / ECOS's - 1: from {min(gaps):.1e} to {max(gaps):.1e} (target 1e-8)")
    print(f"fast, all {len(problems)} bids: {every * 1e3:.2f} ms; an index: {index * 1e3:.1f} ms")
    print(f"10 x the scenarios: {tenfold * 1e3:.2f} ms, {tenfold / every:.1f} times (target 10)")


if __name__ == "__main__":
    main()
