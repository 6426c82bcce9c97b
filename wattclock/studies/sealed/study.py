"""Runs a sealed-bid study, and writes its page and its CSV files."""

from collections.abc import Iterator
from pathlib import Path

from auctioneer.formats.sealed.settings import SealedCase
from protocol.messages import Fields
from scenarios.files import make_folder
from scenarios.sheets import csv_lines, write_csv
from wattclock.reports.templates import write_page
from wattclock.studies.parts import PAGE, check_folder
from wattclock.studies.sealed.exact import Means
from wattclock.studies.sealed.findings import Design, Findings
from wattclock.studies.sealed.plan import make_plan

Rows = Iterator[tuple[object, ...]]


def study(path: Path, case: SealedCase, out: Path, decimal_comma: bool, given: Fields) -> Path:
    plan = make_plan(path, case, given)
    check_folder(out, _FILES)
    make_folder(out)
    from wattclock.studies.sealed.sections import lead, sections  # matplotlib is slow to load

    findings, unit = Findings(plan), f"{case.currency}/MWh"
    write_page(
        out / PAGE,
        "study.html",
        kind="Sealed-bid study",
        title=case.name,
        lead=lead(findings, unit),
        sections=sections(findings, unit),
    )
    for name, (columns, rows) in _FILES.items():
        rounded = ([_rounded(cell) for cell in row] for row in rows(findings))
        write_csv(out / name, csv_lines(columns, rounded, decimal_comma))
    return out / PAGE


def _rounded(cell: object) -> object:
    return float(f"{cell:.9g}") if isinstance(cell, float) else cell


def _price_rows(findings: Findings) -> Rows:
    for design, found in findings.by_design.items():
        figures = zip(found.exact, found.sample.means, found.sample.errors, strict=True)
        yield *design, findings.plan.no_bid_cost, *(cell for three in figures for cell in three)


def _curve_rows(findings: Findings) -> Rows:
    for design, found in findings.by_design.items():
        signals, values = findings.bid_curve(found)
        for point in zip(signals, values, found.curve.at(signals, design.payment), strict=True):
            yield *design, *point


def _histogram_rows(findings: Findings) -> Rows:
    edges = findings.bin_edges
    for bidders, sampled in findings.sampled_shares.items():
        for row in zip(edges[:-1], edges[1:], findings.exact_shares(bidders), sampled, strict=True):
            yield bidders, *row


_FIGURES = [name + kind for name in Means._fields for kind in ("", "_sampled", "_error")]
# Not bids.csv or prices.csv: a run's folder has the one, and a desk's may well have the other.
_FILES = {
    "designs.csv": ([*Design._fields, "no_bid_cost", *_FIGURES], _price_rows),
    "bid-curves.csv": ([*Design._fields, "signal", "estimate", "bid"], _curve_rows),
    "histogram.csv": (["bidders", "from", "to", "share", "share_sampled"], _histogram_rows),
}
