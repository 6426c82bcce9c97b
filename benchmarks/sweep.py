"""A sweep of brazil-2004: beside `wattclock run`, on one worker and two, and its memory."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

import psutil

from benchmarks.whole_run import run_seconds

RUNS, LONG_RUNS = 200, 1000
# Bidders remember their latest offers. With other opening prices, fewer calls come twice.
UNLIKE = "products.2005.start_price=" + ",".join(str(10600 + n) + "e-2" for n in range(RUNS))
DEMANDS = f"products.2005.demand=14001..{14000 + RUNS}"
LONG = f"products.2005.demand=14001..{14000 + LONG_RUNS}"


def start(folder, vary, workers):
    options = ["--vary", vary, "--workers", str(workers), "--out", folder]
    command = [sys.executable, "-m", "wattclock", "sweep", "brazil-2004", *options]
    return psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def seconds_a_run(vary, workers):
    """Start-up and the comparison page included."""
    with tempfile.TemporaryDirectory() as folder:
        began = perf_counter()
        assert start(folder, vary, workers).wait() == 0
        return (perf_counter() - began) / RUNS


def memory():
    """Of the sweep and its workers together, by the rows written so far."""
    seen = {}
    with tempfile.TemporaryDirectory() as folder:
        sweep, table = start(folder, LONG, 2), Path(folder, "runs.csv")
        while True:
            try:
                assert sweep.wait(1) == 0
                return seen
            except psutil.TimeoutExpired:
                rows = table.read_text("utf-8").count("\n") - 1 if table.exists() else 0
            if 0 < rows < LONG_RUNS - 20:
                seen[rows] = sum(p.memory_info().rss for p in (sweep, *sweep.children())) / 2**20


def main():
    run = median(run_seconds() for _ in range(5))
    print(f"wattclock run: {run:.2f} s")
    for name, vary in (("demands", DEMANDS), ("opening prices", UNLIKE)):
        one, two = seconds_a_run(vary, 1), seconds_a_run(vary, 2)
        print(f"{name}, one worker: {one:.2f} s a run, {one / run:.2f} of that (target 0.33)")
        print(f"{name}, two workers: {two:.2f} s a run, {one / two:.2f} times as fast (target 1.7)")
    seen = memory()
    for runs in (100, LONG_RUNS // 2, LONG_RUNS):
        nearest = min(seen, key=lambda rows: abs(rows - runs))
        print(f"after {nearest:,} runs: {seen[nearest]:.0f} MB")


if __name__ == "__main__":
    main()
