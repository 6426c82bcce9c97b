"""An auction as its journal tells it, with no rule run again. Results and reports read this."""

import itertools
from collections.abc import Iterator

from auctioneer.acts import Act, Claim, parse_act
from auctioneer.auction import Charter
from auctioneer.formats.exhibits import Tallies
from auctioneer.journal import Journal
from auctioneer.proceedings import Proceedings
from protocol.messages import Fields
from scenarios.errors import InputError


class Record:
    def __init__(self, journal: Journal, charter: Charter) -> None:
        self.journal = journal
        self.charter = charter
        self.case = charter.case
        self.proceedings = Proceedings(self.case)
        self.outcome: Fields | None = None
        self.rounds = 0
        self.began = self.ended = ""
        for at, entry in journal.timed_entries("act", "claim", "round", "outcome"):
            self.rounds, self.ended = entry.round, at
            if entry.kind == "act":
                self.proceedings.note(parse_act(entry.fields), entry.round)
            elif entry.kind == "claim":
                self.proceedings.note(Claim(**entry.fields), entry.round)
            elif entry.kind == "outcome":
                self.outcome = entry.fields
            else:
                self.began = self.began or at
        self.voided = self.proceedings.voided

    @classmethod
    def checked(cls, journal: Journal) -> "Record":
        """Of a journal whose chain of digests is whole."""
        cases = [entry for _, entry in journal.checked_entries() if entry.kind == "case"]
        if not cases:
            raise InputError(f"{journal.name}: holds no auction")
        return cls(journal, Charter.of(cases[0]))

    def tallies(self) -> Tallies:
        entries = self.journal.entries("tally")
        return {e.round: e.fields["products"] for e in entries if e.round not in self.voided}


def read_acts(journal: Journal, after: int = 0) -> Iterator[tuple[str, int, Act]]:
    """Each with its time and round."""
    for at, entry in journal.timed_entries("act", after=after):
        yield at, entry.round, parse_act(entry.fields)


def offers_by_round(journal: Journal) -> Iterator[tuple[int, dict[str, Fields]]]:
    """The fields of the `bid` or `unsent` entry that stood last for each seat."""
    offers = journal.entries("bid", "unsent")
    for number, entries in itertools.groupby(offers, key=lambda entry: entry.round):
        last_of = {entry.seat: entry for entry in entries}
        yield number, {seat: entry.fields for seat, entry in last_of.items()}
