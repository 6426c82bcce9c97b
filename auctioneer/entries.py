"""What the journal records."""

import json
from typing import Literal, NamedTuple

from protocol.messages import Fields, Source

# Inputs: the case, a seat's accepted bid, an operator's act, a person's claim to a seat. Decisions:
# a round's call, the offer that stood for a seat that sent none, a round's tally, and the outcome.
# A `decision` is a solver's, which a replay takes from the record.
Kind = Literal["case", "bid", "act", "claim", "round", "decision", "unsent", "tally", "outcome"]

to_json = json.JSONEncoder(separators=(",", ":"), ensure_ascii=False, allow_nan=False).encode


class Entry(NamedTuple):
    kind: Kind
    round: int
    seat: str  # empty unless the entry holds an offer
    body: str  # JSON

    @property
    def fields(self) -> Fields:
        fields: Fields = json.loads(self.body)
        return fields


def source_of(stood: Fields) -> Source:
    """Of the fields of a `bid` or `unsent` entry. Only the second kind spells it out."""
    source: Source = stood.get("source", "sent")
    return source
