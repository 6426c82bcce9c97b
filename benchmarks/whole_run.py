"""The whole of `wattclock run brazil-2004`, start-up included, counted in ECOS bids."""

import resource
import subprocess
import sys
import tempfile
from statistics import mean, median
from time import perf_counter

RUNS = 7


def run_seconds():
    with tempfile.TemporaryDirectory() as folder:
        began = perf_counter()
        command = [sys.executable, "-m", "wattclock", "run", "brazil-2004", "--out", folder]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return perf_counter() - began


def main():
    run = median(run_seconds() for _ in range(RUNS))
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss  # kB on Linux
    # Only now: a child's peak would count the pages of cvxpy that it was forked with.
    from benchmarks.bid import SAMPLE_STEP, ecos_bids, problems_with

    ecos = mean(seconds for _, seconds in ecos_bids(problems_with(200)[::SAMPLE_STEP]))
    print(f"whole run: {run:.2f} s, or {run / ecos:.1f} ECOS bids of {ecos:.2f} s (target 8)")
    print(f"largest process: {peak / 1024:.0f} MB (target 400)")


if __name__ == "__main__":
    main()
