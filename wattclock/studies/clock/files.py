"""A risk study as a page, and as two CSV files."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from auctioneer.formats.case import Case
from auctioneer.formats.exhibits import Exhibit
from bidder.strategies.wsc.analysis import FAN_SHARES, Risk
from scenarios.errors import counted
from scenarios.files import make_folder
from scenarios.sheets import csv_lines, write_csv
from wattclock.reports import plots
from wattclock.reports.templates import Picture, Section, write_page
from wattclock.studies.clock.pictures import fan_charts, offer_charts
from wattclock.studies.clock.study import SeatRisk
from wattclock.studies.parts import PAGE

REVENUES, OFFERS = "risk.csv", "offers.csv"
_REVENUE_COLUMNS = (
    *("seat", "year", "contracts", "mean", "var", "cvar", "chance_of_missing_target"),
    *(f"p{round(100 * share)}" for share in FAN_SHARES),
)
_OFFER_COLUMNS = ("seat", "varied", "value", "product", "price", "lots")
_UNITS = ((1e9, " billion"), (1e6, " million"), (1e3, " thousand"), (1, ""))


def write_study(
    out: Path, case: Case, origin: str, level: float, risks: list[SeatRisk], decimal_comma: bool
) -> Path:
    worst = f"{100 * (1 - level):.4g}%"
    lead = (
        f"The contracts are {origin}. Revenue is spot sales less costs, with any earlier "
        f"contracts, and is not discounted. VaR is the revenue that only the worst {worst} of "
        "chances fall below, and CVaR is the mean of those: in both, more is safer."
    )
    with plots.styled():
        sections = [_section(risk, case.currency) for risk in risks]
    make_folder(out)
    write_page(
        out / PAGE, "study.html", kind="Risk study", title=case.name, lead=lead, sections=sections
    )
    for name, columns, rows in (
        (REVENUES, _REVENUE_COLUMNS, _revenue_rows),
        (OFFERS, _OFFER_COLUMNS, _offer_rows),
    ):
        write_csv(
            out / name,
            csv_lines(columns, (row for risk in risks for row in rows(risk)), decimal_comma),
        )
    return out / PAGE


def _section(risk: SeatRisk, currency: str) -> Section:
    size = max(
        np.abs(risk.with_contracts.fan[:, :-1]).max(), np.abs(risk.without.fan[:, :-1]).max()
    )
    unit, word = next((pair for pair in _UNITS if size >= 50 * pair[0]), _UNITS[-1])
    unit_name = currency + word
    held = [
        f"{lots:,.10g} of {name} at {risk.prices[name]:,.2f}"
        for name, lots in zip(risk.products, risk.lots.tolist(), strict=True)
        if lots
    ]
    scenarios = counted(len(risk.analysis.model.probabilities), "scenario")
    low, high = np.percentile(risk.resampled.sum(axis=1), [5, 95])
    return Section(
        risk.seat,
        [
            f"Contracts, in average MW: {', '.join(held) or 'none'}. "
            f"The seat has {scenarios}, and its attitude to risk is: {risk.attitude}.",
            Picture(
                "Revenue by year, without and with the contracts",
                plots.as_data_url(fan_charts(risk, unit, unit_name)),
            ),
            _figures(risk, unit, unit_name),
            "At the contracts' prices and from its full eligibility, the seat would offer as "
            "below. On nine in ten resamples of its scenarios, it offers from "
            f"{low:,.0f} to {high:,.0f} lots in all.",
            Picture(
                "The offer by risk aversion, and on resampled scenarios",
                plots.as_data_url(offer_charts(risk)),
            ),
        ],
    )


def _figures(risk: SeatRisk, unit: float, unit_name: str) -> Exhibit:
    def pair(name: str, year: int, write: str) -> str:
        values = (getattr(case, name)[year] for case in (risk.without, risk.with_contracts))
        return " → ".join(
            format(value if "%" in write else value / unit, write) for value in values
        )

    measures = {"Mean": ("mean", ",.1f"), "VaR": ("var", ",.1f"), "CVaR": ("cvar", ",.1f")}
    note = f"In {unit_name}: without the contracts → with them. "
    if risk.target:
        measures["Chance of missing the target"] = ("chance_of_missing", ".0%")
        note += f"The target is {risk.target / unit:,.1f} for every 8,760 hours."
    else:
        note += "The seat has no target; --target gives it one."
    rows = [
        [str(year), *(pair(name, index, write) for name, write in measures.values())]
        for index, year in enumerate([*risk.analysis.years, "All years"])
    ]
    return Exhibit(["Year", *measures], rows, "", note, has_total=True)


def _revenue_rows(risk: SeatRisk) -> Iterator[tuple[object, ...]]:
    def figures(case: Risk, index: int) -> Iterator[object]:
        yield from (round(float(values[index]), 2) for values in (case.mean, case.var, case.cvar))
        missing = case.chance_of_missing
        yield None if missing is None else round(float(missing[index]), 6)
        yield from (round(value, 2) for value in case.fan[:, index].tolist())

    for contracts, case in (("with", risk.with_contracts), ("without", risk.without)):
        for index, year in enumerate([*risk.analysis.years, "all"]):
            yield risk.seat, year, contracts, *figures(case, index)


def _offer_rows(risk: SeatRisk) -> Iterator[tuple[object, ...]]:
    for varied, offers in (
        ("aversion", risk.by_aversion.items()),
        ("resample", enumerate(risk.resampled, 1)),
    ):
        for value, offer in offers:
            for name, lots in zip(risk.products, offer.tolist(), strict=True):
                if name in risk.prices:
                    yield risk.seat, varied, value, name, risk.prices[name], int(lots)
