"""Checks a finished or running auction against its own journal."""

import contextlib
from pathlib import Path

from auctioneer.folder import JOURNAL
from auctioneer.journal import Disagreement, Journal
from auctioneer.replay import replay
from auctioneer.results import compare_results
from scenarios.errors import InputError
from scenarios.files import AnyPath
from wattclock.result import Result, result_of


def verify(folder: AnyPath, *, digest: str | None = None) -> Result:
    """Replays the journal through the rules, and compares the result files and a published digest.

    Raises `RunError` at the first disagreement. Changes nothing.
    """
    out = Path(folder)
    if not (out / JOURNAL).is_file():
        raise InputError(f"{out}: has no {JOURNAL}; name the folder that an auction wrote")
    with contextlib.closing(Journal.open(out / JOURNAL, writable=False)) as journal:
        auction = replay(journal)
        compare_results(journal, auction.charter.case, out)
    if digest is not None and digest.strip().lower() != journal.digest:
        raise Disagreement(f"{journal.name}: its digest is {journal.digest}, not the one given")
    return result_of(auction, out, journal.digest)
