"""The pictures of a bidder's robustness."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from scenarios.steps.amounts import figure as spelt_out
from wattclock.reports.plots import INKS, QUIET
from wattclock.studies.day_ahead.robustness import Robustness

BINS = 50


def _figures(value: float, position: int) -> str:
    return spelt_out(value)


def profit_and_bounds(found: Robustness, currency: str) -> Figure:
    figure = Figure((9.2, 3.6), layout="constrained")
    profits, bounds = figure.subplots(1, 2)
    _profit_curves(profits, found)
    _bounds(bounds, found)
    for panel in (profits, bounds):
        panel.set_ylabel(f"Worst profit ({currency})")
        panel.yaxis.set_major_formatter(_figures)
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=3, columnspacing=1)
    return figure


def _profit_curves(panel: Any, found: Robustness) -> None:
    for budget, ink in zip(found.budgets, INKS, strict=False):
        own = budget is found.own
        totals, profits = list(budget.curve), list(budget.curve.values())
        panel.plot(
            totals, profits, color=ink, lw=2.2 if own else 1.1, label=f"gamma {budget.gamma:g}"
        )
        if own:
            peak = totals[np.argmax(profits)], max(profits)
            panel.plot(*peak, "o", color=ink, zorder=3)
            panel.annotate(
                f"{spelt_out(round(peak[1], 2))} at {peak[0]:,}",
                peak,
                xytext=(8, 4),
                textcoords="offset points",
                weight="bold",
                bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1},
            )
    panel.margins(y=0.1)
    panel.set(title="The profit curve", xlabel="Quantity offered at a price of 0 (MWh)")


def _bounds(panel: Any, found: Robustness) -> None:
    iterations = found.ccg.iterations
    numbers = range(1, len(iterations) + 1)
    style = {"marker": "o", "markersize": 3.5}
    panel.plot(numbers, [i.upper for i in iterations], color=INKS[1], label="Upper bound", **style)
    panel.plot(numbers, [i.lower for i in iterations], color=INKS[0], label="Lower bound", **style)
    if found.own.best.ending == "exact":
        panel.axhline(found.own.best.profit, color=QUIET, linestyle="--", lw=1, label="The scan")
    panel.update_datalim([(1, 0)])
    panel.xaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    panel.set(title=f"CCG's bounds, with gamma {found.problem.gamma:g}", xlabel="Iteration")


def revenue_histograms(found: Robustness, currency: str) -> Figure:
    count = len(found.budgets)
    figure = Figure((9.2, 1.0 + 0.75 * count), layout="constrained")
    panels = figure.subplots(count, 1, sharex=True, squeeze=False)[:, 0]
    edges = np.histogram_bin_edges([budget.revenues for budget in found.budgets], BINS)
    for panel, budget, ink in zip(panels, found.budgets, INKS, strict=False):
        panel.hist(budget.revenues, edges, color=ink, alpha=0.75, rwidth=0.9)
        panel.axvline(budget.revenues.mean(), color="#17211f", linestyle=":", label="Mean")
        panel.axvline(budget.best.profit, color="#17211f", lw=1.2, label="Guaranteed within gamma")
        panel.set_ylabel(f"gamma {budget.gamma:g}", rotation=0, ha="right", va="center")
        panel.set_yticks([])
        panel.spines["left"].set_visible(False)
    panels[0].set_title("The net revenue of each gamma's best bid")
    panels[-1].set_xlabel(f"Net revenue ({currency})")
    panels[-1].xaxis.set_major_formatter(_figures)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure
