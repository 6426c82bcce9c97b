"""What the projector and the console show. The projector's view holds public facts alone."""

import functools
from dataclasses import asdict
from typing import TypeVar

import segno

from auctioneer.formats.exhibits import Tallies
from auctioneer.house import House
from auctioneer.journal import Journal
from auctioneer.keys import Links
from auctioneer.record import read_acts
from protocol.messages import Fields

T = TypeVar("T")

MOST_SEATS = 1000
MOST_ROUNDS = 500
MOST_PLOTS = 14
MOST_ACTS = 50
MOST_ROWS = 200


@functools.lru_cache(maxsize=1)
def _join_qr(link: str) -> str:
    return qr_code(link)


def qr_code(link: str) -> str:
    return segno.make_qr(link, error="m").svg_data_uri(border=4, light="white", omitsize=True)


class PublicView:
    """`now` is cheap, and asked for often. `past` is asked for when `now` says that it changed."""

    def __init__(self, house: House, links: Links) -> None:
        self._house = house
        self._auction = house.auction
        self._links = links
        self._read = 0  # entries of the journal
        self._calls: dict[int, Fields] = {}

    def now(self) -> Fields:
        auction, proceedings = self._auction, self._auction.proceedings
        case, outcome = auction.charter.case, auction.outcome
        return {
            "name": case.name,
            "currency": case.currency,
            "products": auction.rules.public_products(),
            "round": auction.round,
            "repeats": auction.repeats,
            "paused": proceedings.paused,
            "call": auction.rules.public_call(),
            "notices": [notice.text for notice in proceedings.notices],
            "join": self._invitation() if proceedings.door_open and proceedings.walk_in else None,
            "nicknames": [c.nickname or c.seat for c in proceedings.claims.values()][:MOST_SEATS],
            "closed": outcome and {"status": outcome["status"], "prices": outcome["prices"]},
        }

    async def past(self) -> Fields:
        await self._house.recorder.consult(self._catch_up)
        voided = self._auction.proceedings.voided
        self._calls = _latest({n: call for n, call in self._calls.items() if n not in voided})
        return {"history": [{"round": n, "call": call} for n, call in self._calls.items()]}

    def _catch_up(self, journal: Journal) -> None:
        for entry in journal.entries("round", after=self._read):
            self._calls[entry.round] = entry.fields
        self._read = journal.length

    def _invitation(self) -> Fields:
        links = self._links
        return {"address": links.base, "code": links.keys.join_code, "qr": _join_qr(links.join)}


class ConsoleView(PublicView):
    def __init__(self, house: House, links: Links) -> None:
        super().__init__(house, links)
        self._tallies: Tallies = {}
        self._acts: list[Fields] = []

    def now(self) -> Fields:
        auction, proceedings = self._auction, self._auction.proceedings
        online, robots = self._house.rounds.seats.holders, set(proceedings.vacant)
        seats = [seat for seat in auction.seats if seat not in robots]
        listed = seats
        if len(seats) > MOST_SEATS:
            listed = sorted(seats, key=lambda seat: (seat not in auction.missing, seat in online))
        return {
            **super().now(),
            "projector": self._links.projector,
            "door_open": proceedings.door_open if proceedings.walk_in else None,
            "counts": {
                "seats": len(seats),
                "robots": len(robots),
                "online": len(online.keys() - robots),
                "bid": len(auction.standing.keys() - robots),
                "awaited": len(auction.missing),
            },
            "seats": [
                {
                    "seat": seat,
                    "nickname": proceedings.nickname(seat),
                    "claimed": seat in proceedings.claims,
                    "online": seat in online,
                    "bid": "in"
                    if seat in auction.standing
                    else "due"
                    if seat in auction.missing
                    else None,
                }
                for seat in listed[:MOST_SEATS]
            ],
        }

    async def past(self) -> Fields:
        past = await super().past()
        auction, voided = self._auction, self._auction.proceedings.voided
        self._tallies = _latest({n: rows for n, rows in self._tallies.items() if n not in voided})
        del self._acts[:-MOST_ACTS]
        plots = auction.format.recount(auction.charter.case, self._tallies).plots
        past |= {"acts": list(self._acts), "plots": list(map(asdict, plots[:MOST_PLOTS]))}
        return past | self._results()

    def _catch_up(self, journal: Journal) -> None:
        for entry in journal.entries("tally", after=self._read):
            self._tallies[entry.round] = entry.fields["products"]
        for at, number, act in read_acts(journal, after=self._read):
            self._acts.append({"at": at, "round": number, "text": act.describe()})
        super()._catch_up(journal)

    def _results(self) -> Fields:
        auction, debrief = self._auction, self._house.rounds.debrief
        if not auction.outcome:
            return {"summary": None, "debrief": None}
        labels = auction.proceedings.labels()
        summary = auction.format.summarise(auction.charter.case, auction.outcome, labels)
        exhibits = [asdict(exhibit.shortened(MOST_ROWS)) for exhibit in summary.exhibits]
        return {
            "summary": {"reason": summary.reason, "exhibits": exhibits},
            "debrief": debrief
            and {
                "figures": debrief.figures(),
                "exhibit": asdict(debrief.exhibit().shortened(MOST_ROWS)),
            },
        }


def _latest(by_round: dict[int, T]) -> dict[int, T]:
    return dict(list(by_round.items())[-MOST_ROUNDS:])
