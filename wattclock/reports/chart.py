"""Lays a plot out in the coordinates of its SVG. `chart.html` draws it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from auctioneer.formats.exhibits import Plot, Point

HEIGHT = 250
TOP, BOTTOM, RIGHT = 10, 36, 14
LETTER_WIDTH = 7
NAME_LETTERS = 12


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
    levels = ticks(min(heights), max(heights), _least_step(heights))
    names = _figures(levels)
    width, left = 860 if plot.wide else 420, 12 + LETTER_WIDTH * max(map(len, names))

    def place(x: float, y: float) -> Point:
        across = (x - first) / (last - first) if last > first else 0.5
        up = (y - levels[0]) / (levels[-1] - levels[0])
        return Point(
            round(left + across * (width - left - RIGHT), 1),
            round(HEIGHT - BOTTOM - up * (HEIGHT - BOTTOM - TOP), 1),
        )

    stops = _stops(plot, [point.x for point in points], width - left - RIGHT)
    return Chart(
        plot,
        width,
        left,
        [(place(x, 0).x, name) for x, name in stops if first <= x <= last],
        [(place(first, level).y, name) for level, name in zip(levels, names, strict=True)],
        [[place(*point) for point in line.points] for line in plot.lines],
        [place(*mark) for mark in plot.marks],
    )


def _stops(plot: Plot, places: list[float], room: float) -> Sequence[tuple[float, str]]:
    """As many labels of the x axis as fit."""
    if plot.x_names:
        names = [n if len(n) <= NAME_LETTERS else n[: NAME_LETTERS - 1] + "…" for n in plot.x_names]
        stride = math.ceil(len(names) * LETTER_WIDTH * (max(map(len, names)) + 2) / room)
        return [(n + 1.0, names[n]) for n in range(0, len(names), stride)]
    first, last = min(places), max(places)
    about = min(8, int(room / (LETTER_WIDTH * (len(f"{last:,.0f}") + 2))))
    stops = ticks(first, last, _least_step(places), about)
    return list(zip(stops, _figures(stops), strict=True))


def _least_step(values: list[float]) -> float:
    return 1 if all(isinstance(value, int) for value in values) else 0.01


def _figures(levels: list[float]) -> list[str]:
    decimals = 0 if all(level == round(level) for level in levels) else 2
    return [f"{level:,.{decimals}f}" for level in levels]


def ticks(low: float, high: float, least_step: float, about: int = 5) -> list[float]:
    """At least two round numbers, which span `low` to `high`."""
    rough = max((high - low) / about, least_step) if high > low else 1
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * 0.999)
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [round(number * step, 9) for number in range(first, max(last, first + 1) + 1)]
