"""Runs a journal's inputs through the rules again, and demands the recorded decisions."""

from collections import deque

from auctioneer.auction import Auction, Charter
from auctioneer.entries import Entry
from auctioneer.formats import parse_case
from auctioneer.formats.base import Refusal
from auctioneer.journal import Disagreement, Journal
from scenarios.errors import InputError


def replay(journal: Journal) -> Auction:
    """The auction as the journal leaves it."""
    decided: deque[Entry] = deque()
    auction: Auction | None = None
    for number, entry in journal.checked_entries():
        where = f"{journal.name}: entry {number} ({entry.kind}, round {entry.round})"
        try:
            if auction is None:
                auction = Auction(_charter(entry), decided.append)
                continue
            if not decided:
                _repeat(auction, entry)
        except Refusal as refusal:
            raise Disagreement(f"{where} is against the rules: {refusal}") from None
        except (
            InputError,
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
            RecursionError,
        ) as error:
            raise Disagreement(f"{where} is malformed: {error}") from None
        expected = decided.popleft() if decided else None
        if expected != entry:
            instead = (
                f"they give {expected.kind} {expected.body[:200]}" if expected else "it is a repeat"
            )
            raise Disagreement(f"{where} does not follow from the rules: {instead}")
    if auction is None:
        raise InputError(f"{journal.name}: holds no auction")
    if decided:
        raise Disagreement(f"{journal.name}: breaks off before round {auction.round}'s decisions")
    return auction


def _charter(entry: Entry) -> Charter:
    fields = entry.fields
    case = parse_case(fields["case"], "its case")
    return Charter(fields["id"], case, fields["seed"], fields["seed_chosen"])


def _repeat(auction: Auction, entry: Entry) -> None:
    """Does again whatever led to `entry`."""
    if auction.outcome:
        raise Refusal("wrong_round", "the auction had closed")
    if entry.kind == "bid":
        fields = entry.fields
        auction.bid(entry.seat, entry.round, fields["offer"], fields["seq"])
    elif entry.kind == "act":
        auction.proceed()
    elif not auction.round:
        auction.start()
    else:
        held = auction.missing and auction.charter.case.rules.deadline == "hold"
        if held and not auction.told_to_proceed:
            raise Refusal("held", "a round that lacked a bid closed without the operator's word")
        auction.close_round()
