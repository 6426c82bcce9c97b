"""Lays a plot out in the coordinates of its SVG. `chart.html` draws it."""

import math
from dataclasses import dataclass

from auctioneer.formats.exhibits import Plot, Point

HEIGHT = 250
TOP, BOTTOM, RIGHT = 10, 36, 14
LETTER_WIDTH = 7


@dataclass(frozen=True)
class Chart:
    plot: Plot
    width: int
    left: float
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    lines: list[list[Point]]
    marks: list[Point]
    height = HEIGHT
    floor = HEIGHT - BOTTOM
    right_margin = RIGHT


def lay_out(plot: Plot) -> Chart:
    points = [*plot.marks, *(point for line in plot.lines for point in line.points)]
    first, last = min(p.x for p in points), max(p.x for p in points)
    heights = [p.y for p in points] + [0] * plot.from_zero
    whole = all(isinstance(height, int) for height in heights)
    levels = ticks(min(heights), max(heights), least_step=1 if whole else 0.01)
    decimals = 0 if all(level == round(level) for level in levels) else 2
    names = [f"{level:,.{decimals}f}" for level in levels]
    width, left = 860 if plot.wide else 420, 12 + LETTER_WIDTH * max(map(len, names))

    def place(x: float, y: float) -> Point:
        across = (x - first) / (last - first) if last > first else 0.5
        up = (y - levels[0]) / (levels[-1] - levels[0])
        return Point(
            round(left + across * (width - left - RIGHT), 1),
            round(HEIGHT - BOTTOM - up * (HEIGHT - BOTTOM - TOP), 1),
        )

    rounds = [x for x in ticks(first, last, least_step=1, about=8) if first <= x <= last]
    return Chart(
        plot,
        width,
        left,
        [(place(x, 0).x, f"{x:,.0f}") for x in rounds],
        [(place(first, level).y, name) for level, name in zip(levels, names, strict=True)],
        [[place(*point) for point in line.points] for line in plot.lines],
        [place(*mark) for mark in plot.marks],
    )


def ticks(low: float, high: float, least_step: float, about: int = 5) -> list[float]:
    """At least two round numbers, which span `low` to `high`."""
    rough = max((high - low) / about, least_step) if high > low else 1
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * 0.999)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [round(number * step, 9) for number in range(first, max(last, first + 1) + 1)]
