"""Jobs on the journal of a finished or running auction."""

import contextlib
import re
from pathlib import Path

from auctioneer.debrief import debrief
from auctioneer.folder import JOURNAL
from auctioneer.journal import Disagreement, Journal
from auctioneer.record import Record
from auctioneer.replay import replay
from auctioneer.results import compare_results
from scenarios.errors import InputError
from scenarios.files import AnyPath
from wattclock.result import Result, result_of


def verify(folder: AnyPath, *, digest: str | None = None) -> Result:
    """Replays the journal through the rules, and compares the result files and a published digest.

    Raises `RunError` at the first disagreement. Given the journal's own path in place of its
    folder, it checks the journal alone.
    """
    path = _journal_in(folder)
    if digest is not None and not re.fullmatch("[0-9a-f]{64}", digest := digest.strip().lower()):
        raise InputError("--digest: must be the 64 letters and digits that the auctioneer printed")
    with contextlib.closing(Journal.open(path, writable=False)) as journal:
        auction = replay(journal, audit=True)
        if digest not in (None, journal.digest):
            raise Disagreement(f"{path}: its digest is {journal.digest}, not the one given")
        if path != Path(folder):
            compare_results(Record(journal, auction.charter), path.parent)
    return result_of(auction, path.parent, journal.digest)


def report(folder: AnyPath) -> Path:
    """Writes `report.html` from the journal alone, also before the close. Returns its path."""
    from wattclock.reports.page import write_report

    path = _journal_in(folder)
    with contextlib.closing(Journal.open(path, writable=False)) as journal:
        record = Record.checked(journal)
        lessons = record.outcome and debrief(record.charter, record.proceedings, record.outcome)
        return write_report(record, lessons or None, path.parent)


def _journal_in(folder: AnyPath) -> Path:
    path = Path(folder) if Path(folder).is_file() else Path(folder, JOURNAL)
    if not path.is_file():
        raise InputError(f"{folder}: has no {JOURNAL}; name the folder that an auction wrote")
    return path
