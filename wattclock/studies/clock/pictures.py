"""The pictures of a seat's risk."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bidder.strategies.wsc.analysis import Risk
from wattclock.reports.plots import INKS, QUIET, short, two_panels
from wattclock.studies.clock.study import SeatRisk

MOST_PRODUCTS = len(INKS)


def fan_charts(risk: SeatRisk, unit: float, unit_name: str) -> Figure:
    figure, axes = two_panels()
    cases = (
        ("Without the contracts", risk.without, INKS[1]),
        ("With the contracts", risk.with_contracts, INKS[0]),
    )
    years = risk.analysis.years
    # A single year is drawn as a bar, since a fan needs some width.
    x, columns = (years, slice(-1)) if years[1:] else ([years[0] - 0.3, years[0] + 0.3], [0, 0])
    for panel, (title, figures, ink) in zip(axes, cases, strict=True):
        _fan(panel, x, figures, columns, unit, ink)
        if risk.target:
            targets = (risk.target * np.append(risk.analysis.year_shares, 0) / unit)[columns]
            panel.plot(x, targets, color=QUIET, linestyle="--", label="Target")
        panel.set(title=title, xlabel="Year")
        panel.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    axes[0].set_ylabel(f"Revenue ({unit_name})")
    figure.legend(*axes[1].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def _fan(panel: Any, x: Any, risk: Risk, columns: Any, unit: float, ink: str) -> None:
    lowest, low, median, high, highest = risk.fan[:, columns] / unit
    panel.fill_between(x, lowest, highest, color=ink, alpha=0.16, linewidth=0, label="5% to 95%")
    panel.fill_between(x, low, high, color=ink, alpha=0.34, linewidth=0, label="25% to 75%")
    panel.plot(x, median, color=ink, label="Median")
    panel.plot(x, risk.mean[columns] / unit, color="#17211f", linestyle=":", label="Mean")


def offer_charts(risk: SeatRisk) -> Figure:
    figure, (moods, draws) = two_panels()
    amounts, offers = list(risk.by_aversion), np.array(list(risk.by_aversion.values()))
    most_used = np.argsort(-(offers.sum(axis=0) + risk.resampled.mean(axis=0)), kind="stable")
    series = [
        (short(risk.products[n]), offers[:, n], risk.resampled[:, n], INKS[index])
        for index, n in enumerate(sorted(most_used[:MOST_PRODUCTS]))
    ]
    if len(risk.products) > 1:
        series.append(("All products", offers.sum(axis=1), risk.resampled.sum(axis=1), "#17211f"))
    spread = np.linspace(-0.22, 0.22, len(risk.resampled))
    for position, (name, by_aversion, resampled, ink) in enumerate(series):
        moods.plot(
            range(len(amounts)), by_aversion, marker="o", markersize=4, color=ink, label=name
        )
        draws.plot(position + spread, resampled, "o", markersize=3, alpha=0.5, color=ink)
    moods.set_xticks(range(len(amounts)), [f"{amount:g}" for amount in amounts])
    moods.set(
        title="The offer, by risk aversion", xlabel=risk.analysis.aversion_name, ylabel="Lots"
    )
    draws.set_xticks(
        range(len(series)), [name[:12] for name, *_ in series], rotation=30 * (len(series) > 5)
    )
    draws.set(
        title=f"The offer, on {len(risk.resampled)} resamples", xlim=(-0.6, len(series) - 0.4)
    )
    draws.grid(axis="x", visible=False)
    figure.legend(loc="outside lower center", ncols=5)
    return figure
