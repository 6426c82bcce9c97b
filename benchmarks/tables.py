"""Reading a clean table, beside `numpy.loadtxt` on the same file."""

import tempfile
from pathlib import Path
from statistics import median

import numpy as np

import wattclock
from benchmarks.bid import timed
from scenarios.tables import Table, write_table

MONTHS, REPEATS = 120, 9


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        for decimals in (2, 8):
            ours_by_size = []
            for scenarios in (2000, 20_000):
                values = (
                    np.random.default_rng(1).lognormal(4, 1, (MONTHS, scenarios)).round(decimals)
                )
                write_table(Table("", 2025 * 12, values), path)

                def loadtxt(scenarios=scenarios):
                    return np.loadtxt(
                        path, delimiter=",", skiprows=1, usecols=range(1, scenarios + 1)
                    )

                assert (wattclock.table(path).values == loadtxt()).all()
                pairs = [
                    (timed(loadtxt)[1], timed(wattclock.table, path)[1]) for _ in range(REPEATS)
                ]
                floor, ours = (1e3 * median(times) for times in zip(*pairs, strict=True))
                ours_by_size.append(ours)
                print(
                    f"{MONTHS} x {scenarios:,}, {decimals} decimals: loadtxt {floor:.0f} ms, "
                    f"wattclock {ours:.0f} ms, {ours / floor:.2f} times (target 3)"
                )
            print(
                f"ten times the values take {ours_by_size[1] / ours_by_size[0]:.1f} times as long"
            )


if __name__ == "__main__":
    main()
