"""The course of a zonal auction's rounds, in words and plots."""

from auctioneer.formats.exhibits import Account, Line, Plot, Point, Tallies
from auctioneer.formats.zonal import network, settings
from auctioneer.formats.zonal.settings import ZonalCase
from scenarios.errors import counted

MOST_HOURS_DRAWN = 800
HOW_IT_WORKS = (
    "Each product is a load profile, delivered in a zone. Each round the auctioneer calls prices, "
    "and every seller says how many lots (of 1 average MW) it would sell, never contradicting an "
    "earlier bid. The auctioneer moves the prices, up or down, until every zone balances with what "
    "the lines can carry in each hour. Prices differ between zones only if a line is full."
)


def recount(case: ZonalCase, tallies: Tallies) -> Account:
    clock = {number: rows for number, rows in tallies.items() if rows[0]["phase"] == 1}
    if not clock:
        return Account([HOW_IT_WORKS], [], [])
    plots = []
    for profile in dict.fromkeys(product.profile for product in case.products):
        zones = [
            Line(product.zone, [Point(n, rows[index]["price"]) for n, rows in clock.items()])
            for index, product in enumerate(case.products)
            if product.profile == profile
        ]
        plots.append(Plot(f"Prices by round and zone: {profile}", f"{case.currency}/MWh", zones))
    number, last = max(tallies.items())
    name = f"Flow expected in round {number}" if last[0]["awarded"] is None else "Flow"
    plots += [_flows(case, line, [row["net_export"] for row in last], name) for line in case.lines]
    offered = {n: sum(row["supply"] for row in rows) for n, rows in clock.items()}
    totals = [
        Line("Supply", [Point(*point) for point in offered.items()]),
        Line("Demand", [Point(n, case.demand) for n in offered], dashed=True),
    ]
    plots.append(Plot("Supply and demand: all zones", "lots", totals, from_zero=True))
    story = f"In round {min(clock)}, sellers offered {counted(offered[min(clock)], 'lot')}"
    story += f", and in round {max(clock)} they offered {offered[max(clock)]:,}" * (len(clock) > 1)
    story += f", for a demand of {case.demand:,}."
    if number not in clock:
        story += f" Round {number} was the proxy phase, in which they could add whole packages."
    return Account([HOW_IT_WORKS, story], plots, [])


def _flows(case: ZonalCase, line: settings.Line, exports: list[float], name: str) -> Plot:
    flows, (forward, backward) = network.flows(case, line, exports), line.limits(case.hours)
    # Of many hours, each stretch is shown by the one with least room.
    stride = -(-case.hours // MOST_HOURS_DRAWN)
    room = [min(f - flow, b + flow) for flow, f, b in zip(flows, forward, backward, strict=True)]
    hours = [
        min(range(first, min(first + stride, case.hours)), key=room.__getitem__)
        for first in range(0, case.hours, stride)
    ]
    lines = [
        Line(name, [Point(h + 1, round(flows[h], 2)) for h in hours]),
        Line("Forward limit", [Point(h + 1, forward[h]) for h in hours], dashed=True),
        Line("Backward limit", [Point(h + 1, -backward[h]) for h in hours], dashed=True),
    ]
    title = f"Flow against limits: {line.name}"
    return Plot(title, "MW", lines, wide=case.hours > 48, x_title="Hour")
