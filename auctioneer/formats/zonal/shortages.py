"""Demand that the seats' capacities cannot meet, found with no solver."""

import math
from collections.abc import Iterator, Mapping

from auctioneer.formats.zonal.settings import Product, ZonalCase
from scenarios.errors import listed


def shortages(case: ZonalCase, known: Mapping[str, Mapping[str, float]]) -> list[str]:
    """Only if every seat's capacity is known. `known` has the MW by seat and product."""
    briefs = {
        s.name: dict.fromkeys(s.costs.products, s.costs.capacity) for s in case.seats if s.costs
    }
    capacities = {**briefs, **known}
    if len(capacities) < len(case.seats):
        return []
    found = []
    for name, products, imports in _parts(case):
        most = sum(max(own.get(p.name, 0) for p in products) for own in capacities.values())
        load = [
            math.fsum(p.demand * case.profiles[p.profile][hour] for p in products)
            for hour in range(case.hours)
        ]
        hour = max(range(case.hours), key=lambda h: load[h] - imports[h])
        if load[hour] > most + imports[hour] + 1e-6:
            lines = f", and the lines can bring at most {imports[hour]:,.7g}" * any(imports)
            found.append(
                f"capacity cannot meet the demand {name} in hour {hour + 1}: it is "
                f"{load[hour]:,.7g} MW, but its sellers have {most:,.7g}{lines}. "
                "Add capacity or lower the demand, or a run will end short, at the price cap"
            )
            if len(products) == len(case.products):
                break  # the parts would say the same again
    return found


def _parts(case: ZonalCase) -> Iterator[tuple[str, list[Product], list[float]]]:
    """Products whose own sellers must meet their demand, but for these imports by hour."""
    nothing = [0.0] * case.hours
    yield f"of {listed(case.zones)}", case.products, nothing
    for profile in dict.fromkeys(product.profile for product in case.products):
        yield f"for {profile!r}", [p for p in case.products if p.profile == profile], nothing
    # All that enters a zone crosses a line, unless a mesh leaves some lines out.
    if len(case.lines) >= len(case.zones) - 1 > 0:
        for zone in case.zones:
            yield f"of {zone}", [p for p in case.products if p.zone == zone], _imports(case, zone)


def _imports(case: ZonalCase, zone: str) -> list[float]:
    """The most by hour: exactly between two zones, and generously in a mesh."""
    by_line = []
    for line in case.lines:
        forward, backward = line.limits(case.hours)
        shares = [line.factors.get(z, 0.0) - line.factors.get(zone, 0.0) for z in case.zones]
        if widest := max(map(abs, shares)):
            ways = [forward] * (max(shares) > 0) + [backward] * (min(shares) < 0)
            by_line.append([max(limits) / widest for limits in zip(*ways, strict=True)])
    together = min if len(case.zones) == 2 else math.fsum
    return [together(limits) for limits in zip(*by_line, strict=True)]
