"""A sweep of brazil-2004: beside `wattclock run`, on one worker and two, and its memory."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

import psutil

from benchmarks.whole_run import run_seconds

RUNS, LONG_RUNS = 60, 1000


def start(folder, runs, workers, *more):
    vary = f"products.2005.demand=14000..{14000 + runs - 1}"  # so that no two runs are alike
    options = ["--vary", vary, "--workers", str(workers), "--out", folder, *more]
    command = [sys.executable, "-m", "wattclock", "sweep", "brazil-2004", *options]
    return psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def sweep_seconds(workers):
    with tempfile.TemporaryDirectory() as folder:
        began = perf_counter()
        assert start(folder, RUNS, workers).wait() == 0
        return perf_counter() - began


def memory():
    """Of the sweep and its workers together, by the rows written so far."""
    seen = {}
    with tempfile.TemporaryDirectory() as folder:
        sweep, table = start(folder, LONG_RUNS, 2), Path(folder, "runs.csv")
        while True:
            try:
                assert sweep.wait(1) == 0
                return seen
            except psutil.TimeoutExpired:
                rows = table.read_text().count("\n") - 1 if table.exists() else 0
            if 0 < rows < LONG_RUNS - 20:
                seen[rows] = sum(p.memory_info().rss for p in (sweep, *sweep.children())) / 2**20


def main():
    run, one, two = median(run_seconds() for _ in range(5)), sweep_seconds(1), sweep_seconds(2)
    print(f"wattclock run: {run:.2f} s")
    print(f"one worker: {one / RUNS:.2f} s a run, or {one / RUNS / run:.2f} of it (target 0.33)")
    print(f"two workers: {two / RUNS:.2f} s a run, {one / two:.2f} times as fast (target 1.7)")
    seen = memory()
    for runs in (100, LONG_RUNS // 2, LONG_RUNS):
        nearest = min(seen, key=lambda rows: abs(rows - runs))
        print(f"after {nearest:,} runs: {seen[nearest]:.0f} MB")


if __name__ == "__main__":
    main()
