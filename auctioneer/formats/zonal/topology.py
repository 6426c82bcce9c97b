"""Whether the lines join all the zones, as far as their factors tell."""

import itertools
from collections.abc import Mapping

from scenarios.errors import listed

Factors = Mapping[str, Mapping[str, float]]  # by line and zone; a zone that is left out has 0


def require_connected(zones: list[str], lines: Factors) -> None:
    """A mesh may leave out lines that never bind, so long as the rest tell its zones apart."""
    columns = {zone: [factors.get(zone, 0.0) for factors in lines.values()] for zone in zones}
    if _rank([[1.0, *column] for column in columns.values()]) == len(zones):
        return
    reached = {zones[0]}
    for _ in zones:
        reached.update(*(factors for factors in lines.values() if reached & factors.keys()))
    if beyond := [zone for zone in zones if zone not in reached]:
        near = [zone for zone in zones if zone in reached]
        raise ValueError(
            f"lines: the network is disconnected: no line joins {listed(beyond)} to "
            f"{listed(near)}; add one, with a limit of 0 if nothing may cross"
        )
    for one, other in itertools.combinations(zones, 2):
        if columns[one] == columns[other]:
            raise ValueError(
                f"lines: the network is disconnected: {one} and {other} have the same factor on "
                "every line, so none carries their trade; add one, or make them one zone"
            )


def _rank(rows: list[list[float]]) -> int:
    rank = 0
    while rows:
        row, *rows = rows
        at = max(range(len(row)), key=lambda column: abs(row[column]))
        if abs(row[at]) > 1e-9:
            rank += 1
            rows = [[v - r[at] * w / row[at] for v, w in zip(r, row, strict=True)] for r in rows]
    return rank
