"""Least squares on a function that is costly, and flat between its jumps, as closing prices are."""

import contextlib
from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import least_squares

from scenarios.tables import Floats
from wattclock.sweeps.ranges import latin_hypercube

Point = tuple[float, ...]  # in the unit cube

# Slopes are taken over such shares of each range. A narrow one would see only the flats.
WIDTHS = (0.15, 0.05, 0.015, 0.005)
STEPS_EACH = 8
SURVEY_SHARE = 0.25
FAILED_MISS = 1e6


class _Enough(Exception):
    pass


class Search:
    def __init__(
        self,
        misses: Callable[[list[Point]], list[list[float]]],
        most_points: int,
        near_enough: float,
    ) -> None:
        """`misses` takes many points, so that they can be played at once."""
        self._misses, self._most, self._near_enough = misses, most_points, near_enough
        self.tried: dict[Point, list[float]] = {}

    @property
    def best(self) -> Point:
        return min(self.tried, key=self.error)

    def error(self, point: Point) -> float:
        return float(np.sqrt(np.mean(np.square(self.tried[point]))))

    def run(self, start: Sequence[float]) -> None:
        """Surveys the cube, then descends from the best points in turn while the budget lasts."""
        surveyed = min(int(self._most * SURVEY_SHARE), 10 * len(start))
        with contextlib.suppress(_Enough):
            self._at(np.array([start, *latin_hypercube(max(surveyed, 1), len(start))]))
            for origin in sorted(self.tried, key=self.error):
                if self.error(origin) < FAILED_MISS:
                    self._descend(np.array(origin))

    def _descend(self, point: Floats) -> None:
        for width in WIDTHS:
            point = (
                least_squares(
                    lambda x: self._at(x[None] - 1)[0],
                    point + 1,  # its first step is as long as the start is far from 0
                    lambda x, width=width: self._slopes(x - 1, width),
                    bounds=(1, 2),
                    max_nfev=STEPS_EACH,
                    xtol=width / 10,
                ).x
                - 1
            )

    def _slopes(self, point: Floats, width: float) -> Floats:
        steps = width * np.eye(len(point))
        above, below = np.clip(point + steps, 0, 1), np.clip(point - steps, 0, 1)
        high, low = np.split(self._at(np.vstack([above, below])), 2)
        # A run that failed tells nothing of the slope.
        high, low = (
            np.where(side < FAILED_MISS, side, self._at(point[None])) for side in (high, low)
        )
        slopes: Floats = (high - low).T / np.diag(above - below)
        return slopes

    def _at(self, points: Floats) -> Floats:
        asked = [tuple(point) for point in points.round(6).tolist()]
        new = [point for point in dict.fromkeys(asked) if point not in self.tried]
        afforded = new[: self._most - len(self.tried)]
        self.tried.update(zip(afforded, self._misses(afforded), strict=True))
        if afforded != new or self.error(self.best) <= self._near_enough:
            raise _Enough
        return np.array([self.tried[point] for point in asked])
