"""Runs a journal's inputs through the rules again, and demands the recorded decisions."""

from collections import deque
from collections.abc import Container

from auctioneer.acts import Claim, Rewind, parse_act
from auctioneer.auction import Auction, Charter
from auctioneer.entries import Entry
from auctioneer.formats import start_rules
from auctioneer.formats.base import AnyRules, Refusal
from auctioneer.journal import Disagreement, Journal
from auctioneer.record import offers_by_round
from scenarios.errors import InputError


def replay(journal: Journal) -> Auction:
    """The auction as the journal leaves it."""
    decided: deque[Entry] = deque()
    auction: Auction | None = None
    for number, entry in journal.checked_entries():
        where = f"{journal.name}: entry {number} ({entry.kind}, round {entry.round})"
        try:
            if auction is None:
                auction = Auction(Charter.of(entry), decided.append)
                continue
            if not decided:
                _repeat(auction, entry, journal)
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


def rules_at(journal: Journal, charter: Charter, number: int, voided: Container[int]) -> AnyRules:
    """The rules as they stood when round `number` opened."""
    rules = start_rules(charter.case, charter.seed)
    for earlier, stood in offers_by_round(journal):
        if earlier >= number:
            break
        if earlier not in voided:
            offers = {seat: rules.check(seat, stood[seat]["offer"]) for seat in stood}
            rules.close_round(offers, earlier)
    return rules


def _repeat(auction: Auction, entry: Entry, journal: Journal) -> None:
    """Does again whatever led to `entry`."""
    if auction.outcome:
        raise Refusal("wrong_round", "the auction had closed")
    if entry.kind == "bid":
        fields = entry.fields
        auction.bid(entry.seat, entry.round, fields["offer"], fields["seq"])
    elif entry.kind == "act":
        auction.check(act := parse_act(entry.fields))
        if isinstance(act, Rewind):
            auction.act(act, rules_at(journal, auction.charter, act.to, auction.proceedings.voided))
        else:
            auction.act(act)
    elif entry.kind == "claim":
        auction.claim(Claim(**entry.fields))
    elif not auction.round:
        auction.start()
    else:
        held = auction.missing and auction.charter.case.rules.deadline == "hold"
        if (held or auction.proceedings.paused) and not auction.told_to_proceed:
            which = "lacked a bid" if held else "was paused"
            raise Refusal("held", f"a round that {which} closed without the operator's word")
        auction.close_round()
