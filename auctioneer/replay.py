"""Runs a journal's inputs through the rules again, and demands what it records.

A solver's decisions are taken from the record instead, since another version may choose otherwise.
"""

import logging
import time
from collections import deque
from collections.abc import Container

from auctioneer.acts import Claim, Rewind, parse_act
from auctioneer.auction import Auction, Charter
from auctioneer.entries import Entry
from auctioneer.formats import start_rules
from auctioneer.formats.base import AnyRules, Refusal, SolvedRules
from auctioneer.journal import Disagreement, Journal
from auctioneer.record import offers_by_round
from protocol.messages import Fields
from scenarios.errors import InputError

log = logging.getLogger("wattclock.replay")

NEWS_SECONDS = 3.0


def replay(journal: Journal, audit: bool = False) -> Auction:
    """The auction as the journal leaves it. With `audit`, a solver's decisions must be valid."""
    decided: deque[Entry] = deque()
    auction: Auction | None = None
    news_due = time.monotonic() + NEWS_SECONDS
    for number, entry in journal.checked_entries():
        if time.monotonic() >= news_due:
            news_due = time.monotonic() + NEWS_SECONDS
            log.info("Replaying the journal: round %d.", entry.round)
        where = f"{journal.name}: entry {number} ({entry.kind}, round {entry.round})"
        try:
            if auction is None:
                auction = Auction(Charter.of(entry), decided.append)
                continue
            if not decided:
                _repeat(auction, number, entry, journal, audit)
        except Refusal as refusal:
            raise Disagreement(f"{where} is against the rules: {refusal}") from None
        except (
            InputError,
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
            ArithmeticError,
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
    decisions = {entry.round: entry for entry in journal.entries("decision")}
    for earlier, stood in offers_by_round(journal):
        if earlier >= number:
            break
        if earlier not in voided:
            if isinstance(rules, SolvedRules):
                rules.adopt(decisions[earlier].fields)
            offers = {seat: rules.check(seat, stood[seat]["offer"]) for seat in stood}
            rules.close_round(offers, earlier)
    return rules


def _repeat(auction: Auction, number: int, entry: Entry, journal: Journal, audit: bool) -> None:
    """Does again whatever led to `entry`, which has this `number`."""
    if auction.outcome:
        raise Refusal("wrong_round", "the auction had closed")
    if entry.kind == "bid":
        fields = entry.fields
        auction.bid(entry.seat, entry.round, fields["offer"], fields["seq"])
    elif entry.kind == "act":
        auction.check(act := parse_act(entry.fields))
        if isinstance(act, Rewind):
            auction.act(act, rules_at(journal, auction.charter, act.to, auction.proceedings.voided))
        elif auction.solving(act):
            following = next(journal.entries("decision", after=number), None)
            auction.act(act, decision=_decision(auction.rules, None, following, audit))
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
        auction.close_round(_decision(auction.rules, auction.sent, entry, audit))


def _decision(
    rules: AnyRules, sent: dict[str, object] | None, entry: Entry | None, audit: bool
) -> Fields | None:
    if not isinstance(rules, SolvedRules):
        return None
    if entry is None or entry.kind != "decision" or not isinstance(entry.fields, dict):
        raise Refusal("bad_decision", "the solver's decision is missing")
    if audit:
        rules.audit(sent, entry.fields)
    return entry.fields
