"""The plots of a spot market's study."""

import math
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wattclock.reports import plots
from wattclock.studies.spot.findings import Findings
from wattclock.sweeps.measures import Measure, in_magnitude

MOST_LABELS = 13
MOST_PANELS = 12


def prices_and_shares(found: Findings) -> Figure:
    """By period, as the paper's figures 4 to 9. The shares are those of the largest firm."""
    figure, (left, right) = plots.two_panels(one_scale=False)
    courses = {name: list(found.periods(run)) for name, run in found.conducts.items()}
    first = next(iter(courses.values()))
    largest = max(found.seats, key=lambda seat: sum(period.shares[seat] for period in first))
    styles = zip(plots.INKS, "osv^", ("-", "-", "--", ":"), strict=False)
    for (name, periods), (ink, marker, dashes) in zip(courses.items(), styles, strict=False):
        style: Any = {"color": ink, "marker": marker, "markersize": 4, "linestyle": dashes}
        left.plot([period.price for period in periods], label=name, **style)
        right.plot([100 * period.shares[largest] for period in periods], **style)
    stride = math.ceil(len(first) / MOST_LABELS)
    labels = [plots.short(period.name) for period in first[::stride]]
    for panel in (left, right):
        panel.set_xticks(range(0, len(first), stride), labels, rotation=45, ha="right")
    left.set(title="Mean price", ylabel=f"{found.case.currency}/MWh")
    right.set(title=f"Market share of {plots.short(largest)}", ylabel="%")
    figure.legend(loc="outside lower center", ncols=len(courses))
    return figure


def profit_histograms(found: Findings) -> Figure:
    risks, profits = found.risks()[:MOST_PANELS], found.profits()
    across = min(len(risks), 2 if len(risks) == 4 else 3)
    down = math.ceil(len(risks) / across)
    figure = Figure((9.2, 2.4 * down + 0.4), layout="constrained")
    for number, risk in enumerate(risks, 1):
        panel, own = figure.add_subplot(down, across, number), profits[risk.bidder]
        money = in_magnitude(Measure("", "Profit", found.case.currency, ""), own)
        bins = min(max(round(1.5 * math.sqrt(len(own))), 5), 40)
        panel.hist([p / money.scale for p in own], bins, color=plots.INKS[0], rwidth=0.92)
        lines = [
            panel.axvline(risk.mean / money.scale, color="black"),
            panel.axvline(risk.profit_at_risk / money.scale, color=plots.INKS[1], linestyle="--"),
        ]
        panel.set(title=plots.short(risk.bidder), xlabel=money.title, ylabel="Scenarios")
        panel.xaxis.set_major_locator(MaxNLocator(5))
        panel.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    figure.legend(lines, ["Mean", "Profit at risk"], loc="outside lower center", ncols=2)
    return figure
