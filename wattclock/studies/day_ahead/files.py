"""A study of robustness as a page, and as CSV files."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from auctioneer.formats.case import Case
from auctioneer.formats.exhibits import Exhibit
from bidder.strategies.robust.planner import caveat
from bidder.strategies.robust.problem import Bid
from scenarios.errors import counted, listed
from scenarios.files import make_folder
from scenarios.sheets import csv_lines, write_csv
from scenarios.steps.amounts import figure, spelt
from wattclock import plots
from wattclock.outputs import check_study_folder
from wattclock.reports.templates import Picture, Section, write_page
from wattclock.studies.day_ahead.plots import profit_and_bounds, revenue_histograms
from wattclock.studies.day_ahead.robustness import (
    DRAWS,
    Budget,
    Robustness,
    drawn_within,
    most_offered,
)

PAGE = "study.html"
EXAMPLE = "small example"

_SHARES = (5, 50, 95)
_LEAD = (
    "A robust bidder does not know its rivals' offers, only how far each may be from its guess. "
    "Gamma is how many of those deviations it guards against at once. The larger gamma is, the "
    "less it can promise, and the more surely it keeps the promise."
)

Rows = Iterator[tuple[object, ...]]


class Studied(NamedTuple):
    seat: str
    product: str
    found: Robustness


def _curve_rows(found: Robustness) -> Rows:
    for budget in found.budgets:
        yield from ((budget.gamma, total, _money(gain)) for total, gain in budget.curve.items())


def _bound_rows(found: Robustness) -> Rows:
    for number, (dual_bound, lower, upper) in enumerate(found.ccg.iterations, 1):
        yield found.problem.gamma, number, _money(lower), _money(upper), dual_bound


def _bid_rows(found: Robustness) -> Rows:
    for budget in found.budgets:
        yield from ((budget.gamma, unit, *step) for unit, step in enumerate(budget.best.bid, 1))


def _revenue_rows(found: Robustness) -> Rows:
    return ((budget.gamma, *map(_money, _spread(budget))) for budget in found.budgets)


_FILES = {
    "profit_curve.csv": (("quantity", "worst_profit"), _curve_rows),
    "ccg_bounds.csv": (("iteration", "lower", "upper", "dual_bound"), _bound_rows),
    "best_bids.csv": (("unit", "price", "quantity"), _bid_rows),
    "revenues.csv": (
        ("guaranteed", "mean", "least", *(f"p{share}" for share in _SHARES)),
        _revenue_rows,
    ),
}


def check_folder(out: Path) -> None:
    check_study_folder(out, _FILES)


def write_study(
    out: Path, case: Case, studied: list[Studied], example: Robustness, decimal_comma: bool
) -> Path:
    with plots.styled():
        sections = [*(_section(one, case.currency) for one in studied), _example_section(example)]
    make_folder(out)
    page = {"kind": "Robustness study", "title": case.name, "lead": _LEAD, "sections": sections}
    write_page(out / PAGE, "study.html", private=False, **page)
    every = [*studied, Studied("", EXAMPLE, example)]
    for name, (columns, rows_of) in _FILES.items():
        rows = ((seat, product, *row) for seat, product, found in every for row in rows_of(found))
        write_csv(
            out / name, csv_lines(("seat", "product", "gamma", *columns), rows, decimal_comma)
        )
    return out / PAGE


def _section(studied: Studied, currency: str) -> Section:
    seat, product, found = studied
    problem, best = found.problem, found.own.best
    opening = (
        f"It has {counted(len(problem.units), 'unit')} and "
        f"{counted(len(problem.rivals), 'rival')}, and demand is {figure(problem.demand)} MWh. "
        f"With its gamma of {problem.gamma:g}, it offers "
        f"{_bid(best.bid)}, and is sure of {currency} {best.profit:,.2f}."
    )
    draws = (
        f"Each gamma's best bid meets the same {DRAWS:,} draws of the rivals' offers, which spend "
        f"a budget of {drawn_within(problem):g} on deviations at random. A bid for a smaller gamma "
        "may then earn less than it promised."
    )
    if found.uncovered:
        gammas = listed(f"{gamma:g}" for gamma in found.uncovered)
        draws += f" With a gamma of {gammas}, the rivals might not cover the demand."
    histograms = plots.as_data_url(revenue_histograms(found, currency))
    table = Exhibit(
        ["Gamma", "Bid (MWh at price)", "Guaranteed", "Mean", "Least", "5%", "Median", "95%"],
        [
            [
                f"{budget.gamma:g}",
                _bid(budget.best.bid),
                *(f"{amount:,.2f}" for amount in _spread(budget)),
            ]
            for budget in found.budgets
        ],
        note=" ".join(
            [
                f"Net revenue, in {currency}.",
                *(f"Gamma {b.gamma:g}: {caveat(b.best)}." for b in found.budgets if caveat(b.best)),
            ]
        ),
        text_columns=2,
    )
    picture = Picture("A histogram of net revenue for each gamma", histograms)
    parts = [opening, *_curves_and_bounds(found, currency)]
    return Section(f"{seat}, in {product}", [*parts, draws, picture, table])


def _example_section(found: Robustness) -> Section:
    rivals = spelt([(rival.price, rival.quantity) for rival in found.problem.rivals])
    opening = (
        'From Fanzeres, Ahmed and Street, "Robust strategic bidding in auction-based markets". '
        f"Demand is {figure(found.problem.demand)} MWh, and the rivals surely offer {rivals}. "
        "A unit with no cost chooses only its quantity. Each time that it pushes a rival out, the "
        "price drops."
    )
    return Section("The paper's small example", [opening, *_curves_and_bounds(found, "$")])


def _curves_and_bounds(found: Robustness, currency: str) -> list[str | Picture]:
    ccg = found.ccg
    total, peak = max(found.own.curve.items(), key=lambda point: point[1])
    words = (
        f"The profit curve peaks at {total:,} MWh and {currency} {peak:,.2f}. "
        + "Naming a price does better still. " * (found.own.best.profit > peak + 0.005)
        + f"Column-and-constraint generation (CCG), with no hint, reached {ccg.profit:,.2f} "
        f"in {counted(len(ccg.iterations), 'iteration')}. {caveat(ccg) or 'Its bounds met'}."
    )
    if any(max(budget.curve) < most_offered(found.problem) for budget in found.budgets):
        words += " A profit curve stops short, where its time ran out."
    drawing = plots.as_data_url(profit_and_bounds(found, currency))
    return [Picture("The profit curve, and CCG's bounds by iteration", drawing), words]


def _bid(bid: Bid) -> str:
    return spelt([step for step in bid if step.quantity], len(bid))


def _spread(budget: Budget) -> list[float]:
    drawn = budget.revenues
    return [budget.best.profit, drawn.mean(), drawn.min(), *np.percentile(drawn, _SHARES)]


def _money(amount: float) -> float:
    return round(float(amount), 6) + 0.0
