"""Gathers the report's parts from the record, and writes the page."""

import itertools
from pathlib import Path

from auctioneer.debrief import Debrief
from auctioneer.folder import REPORT
from auctioneer.formats import FORMATS
from auctioneer.record import Record
from scenarios.errors import counted
from wattclock.cases import size_of
from wattclock.reports import exhibits
from wattclock.reports.chart import lay_out
from wattclock.reports.templates import write_page
from wattclock.wording import describe_timing


def write_report(record: Record, debrief: Debrief | None, folder: Path) -> Path:
    case, outcome, labels = record.case, record.outcome, record.proceedings.labels()
    auction_format, tallies = FORMATS[case.format], record.tallies()
    summary = auction_format.summarise(case, outcome, labels) if outcome else None
    account = auction_format.recount(case, tallies)
    signed = outcome and outcome.get("contracts")
    write_page(
        folder / REPORT,
        "report.html",
        private=not outcome,  # its secrets are still live
        kind="Auction report",
        title=case.name,
        size=size_of(case),
        rounds=counted(len(tallies), "round"),
        voided=_spans(record.voided),
        began=exhibits.clock_time(record.began),
        ended=exhibits.clock_time(record.ended),
        summary=summary,
        account=account,
        charts=map(lay_out, account.plots),
        debrief=debrief,
        contracts=exhibits.contracts(signed, labels) if signed else None,
        incidents=[exhibits.missed_bids(record, labels), exhibits.operators_acts(record)],
        rules=[describe_timing(case.rules), *auction_format.describe(case)],
        digest=record.journal.digest,
    )
    return folder / REPORT


def _spans(numbers: set[int]) -> str:
    """Such as "3 to 5, 9"."""
    runs = itertools.groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    return ", ".join(f"{span[0]} to {span[-1]}" if span[1:] else str(span[0]) for span in spans)
