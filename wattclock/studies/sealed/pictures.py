"""The paper's figures, drawn from a study's findings."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from wattclock.reports.plots import INKS, QUIET, two_panels
from wattclock.studies.sealed.findings import MODELS, PAYMENTS, Finding, Findings

_BAND = "Monte Carlo, ± 2 standard errors"


def reserve_name(reserve: float | None) -> str:
    return "none" if reserve is None else f"{reserve:,.10g}"


def _legend(figure: Figure, panel: Any) -> Figure:
    figure.legend(*panel.get_legend_handles_labels(), loc="outside lower center", ncols=6)
    return figure


def _sampled(panel: Any, places: Any, findings: list[Finding], field: str, label: str) -> None:
    means = [getattr(finding.sample.means, field) for finding in findings]
    errors = [2 * getattr(finding.sample.errors, field) for finding in findings]
    style = {"fmt": "o", "markersize": 3, "color": "#17211f", "capsize": 3, "linewidth": 1}
    panel.errorbar(places, means, errors, label=label, zorder=3, **style)


def bid_curves(findings: Findings, unit: str) -> Figure:
    """Figs. 11, 13 and 16."""
    plan, (figure, panels) = findings.plan, two_panels(height=4.6)
    for panel, bidders in zip(panels, plan.bidders, strict=True):
        for reserve, ink in zip(plan.reserves, INKS, strict=False):
            finding = findings.of(bidders, reserve)
            signals, values = findings.bid_curve(finding)
            bids = finding.curve.at(signals, "first")
            name = "No reserve" if reserve is None else f"Reserve {reserve_name(reserve)}"
            layer = 2 if reserve else 2.5  # where the curves are one, it is that of no reserve
            panel.plot(values, bids, color=ink, linewidth=1.3, label=name, zorder=layer)
            if len(signals) and signals[-1] == finding.game.cutoff:
                panel.plot(values[-1], bids[-1], "o", color=ink, markersize=5, zorder=3)
        unbound = findings.of(bidders)
        signals, values = findings.bid_curve(unbound)
        second = unbound.curve.at(signals, "second")
        panel.plot(values, second, "--", color=QUIET, linewidth=1, label="Second price")
        panel.set(title=f"{bidders} bidders", xlabel=f"The bidder's estimate, Va ({unit})")
    panels[0].set_ylabel(f"Bid ({unit})")
    return _legend(figure, panels[0])


def prices_by_reserve(findings: Findings, unit: str) -> Figure:
    """Where Figs. 12, 14 and 17 end."""
    plan, (figure, panels) = findings.plan, two_panels(one_scale=False)
    places = range(len(plan.reserves))
    for panel, bidders in zip(panels, plan.bidders, strict=True):
        for payment, ink in zip(PAYMENTS, INKS, strict=False):
            row = [findings.of(bidders, reserve, payment) for reserve in plan.reserves]
            name = f"{payment.capitalize()} price, exact"
            panel.plot(places, [finding.exact.price for finding in row], color=ink, label=name)
            _sampled(panel, places, row, "price", _BAND if payment == "first" else "")
        panel.set_xticks(places, map(reserve_name, plan.reserves))
        panel.set(title=f"{bidders} bidders", xlabel=f"Reserve price ({unit})")
    panels[0].set_ylabel(f"Expected price ({unit})")
    return _legend(figure, panels[0])


def running_means(findings: Findings, unit: str) -> Figure:
    """Figs. 15 and 18."""
    plan, (figure, panels) = findings.plan, two_panels()
    for panel, bidders in zip(panels, plan.bidders, strict=True):
        for payment, ink in zip(PAYMENTS, INKS, strict=False):
            finding, name = findings.of(bidders, None, payment), f"{payment.capitalize()} price"
            panel.plot(*np.transpose(finding.sample.course), color=ink, label=f"{name}, so far")
            exact = finding.exact.price
            panel.axhline(exact, color=ink, linestyle="--", linewidth=1, label=f"{name}, exact")
        panel.set(title=f"{bidders} bidders", xlabel="Auctions drawn", xscale="log")
        panel.xaxis.set_major_formatter("{x:,.0f}")
    panels[0].set_ylabel(f"Mean price ({unit})")
    return _legend(figure, panels[0])


def histograms(findings: Findings, unit: str) -> Figure:
    """Fig. 19."""
    plan, edges, (figure, panels) = findings.plan, findings.bin_edges, two_panels()
    middles, width = (edges[1:] + edges[:-1]) / 2, 0.9 * (edges[1] - edges[0])
    for panel, bidders in zip(panels, plan.bidders, strict=True):
        sampled = findings.sampled_shares[bidders]
        panel.bar(middles, sampled, width, color=INKS[0], alpha=0.45, label="Monte Carlo")
        panel.plot(middles, findings.exact_shares(bidders), color="#17211f", label="Exact")
        panel.axvline(plan.market.mean, color=INKS[1], linestyle="--", label="Mean spot price")
        panel.set(title=f"{bidders} bidders", xlabel=f"First price, with no reserve ({unit})")
    panels[0].set_ylabel("Share of auctions")
    panels[0].yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    panels[0].yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    return _legend(figure, panels[0])


def winners_profits(findings: Findings, unit: str) -> Figure:
    plan, (figure, panels) = findings.plan, two_panels()
    for panel, model in zip(panels, MODELS, strict=True):
        for payment, ink, shift in zip(PAYMENTS, INKS, (-0.18, 0.18), strict=False):
            row = [findings.of(bidders, None, payment, model) for bidders in plan.bidders]
            places, profits = [shift, 1 + shift], [f.exact.profit_given_sale for f in row]
            name = f"{payment.capitalize()} price, exact"
            panel.bar(places, profits, 0.33, color=ink, alpha=0.7, label=name)
            _sampled(panel, places, row, "profit_given_sale", _BAND if payment == "first" else "")
        panel.axhline(0, color=QUIET, linewidth=1)
        panel.set_xticks([0, 1], [f"{bidders} bidders" for bidders in plan.bidders])
        panel.set_title(f"The {model} model")
        panel.grid(axis="x", visible=False)
    panels[0].set_ylabel(f"The winner's profit ({unit})")
    return _legend(figure, panels[0])
