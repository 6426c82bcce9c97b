"""One auction, in any format: its rounds and standing bids, as a pure state machine.

Whatever changes the state is handed to `record`, so the same inputs in the same order bring a new
`Auction` to the same state. That is all there is to resuming and to verifying.
"""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from auctioneer import acts
from auctioneer.entries import Entry, Kind, to_json
from auctioneer.formats import FORMATS, parse_case, start_rules
from auctioneer.formats.base import AnyRules, Refusal, SolvedRules
from auctioneer.formats.case import Case
from auctioneer.proceedings import Proceedings
from protocol import limits
from protocol.frames import nests_deeper
from protocol.messages import Fields


@dataclass(frozen=True)
class Charter:
    """All that is fixed before the first round."""

    id: str
    case: Case
    seed: int
    seed_chosen: bool  # by the user, not drawn

    def seed_of(self, seat: str) -> int:
        """A drawn seed stays here. One that the user chose varies the local bidders too."""
        if not self.seed_chosen:
            return 0
        return int.from_bytes(hashlib.sha256(f"{self.seed} {seat}".encode()).digest()[:8], "big")

    @property
    def common_seed(self) -> int:
        return self.seed_of("")  # no seat has that name

    def entry(self) -> Entry:
        case = self.case.model_dump(mode="json")
        return Entry("case", 0, "", to_json({**vars(self), "case": case}))

    @classmethod
    def of(cls, entry: Entry) -> "Charter":
        fields = entry.fields
        case = parse_case(fields["case"], "its case")
        return cls(fields["id"], case, fields["seed"], fields["seed_chosen"])


class Standing(NamedTuple):
    sent: Fields
    seq: int | None
    checked: object  # the offer as the rules read it
    round_bytes: int  # of all the seat's bids in this round


class Auction:
    def __init__(self, charter: Charter, record: Callable[[Entry], None]) -> None:
        self.charter = charter
        self.record = record
        self.format = FORMATS[charter.case.format]
        self.rules = start_rules(charter.case, charter.seed)
        self.seats = [seat.name for seat in charter.case.seats]
        self.round = 0  # the open round, or the last one once the auction has ended
        self.standing: dict[str, Standing] = {}
        self.missing: set[str] = set()  # the seats that must bid, and have not
        self.closing = False  # a solver is at work on the round's offers, so they cannot change
        self.proceedings = Proceedings(charter.case)
        # The operator's word on the open round:
        self.told_to_proceed = False  # not to wait, for absent seats at first and later for bids
        self.added_seconds = 0.0
        self.repeats: int | None = None
        self._just_closed: dict[str, Standing] = {}

    @property
    def outcome(self) -> Fields | None:
        return self.rules.outcome

    @property
    def closed_rounds(self) -> int:
        return self.round if self.outcome else max(self.round - 1, 0)

    @property
    def sent(self) -> dict[str, object]:
        """The standing offers, as the rules read them."""
        return {seat: standing.checked for seat, standing in self.standing.items()}

    def solving(self, act: acts.Act | None = None) -> Callable[[], Fields] | None:
        """The solver's work for an act, or else for the round's close. Any thread may do it."""
        if not isinstance(self.rules, SolvedRules):
            return None
        if act is None:
            return partial(self.rules.decide, self.sent)
        return partial(self.rules.decide, None) if isinstance(act, acts.End) and act.award else None

    def check(self, act: acts.Act | acts.Claim) -> None:
        """Raises `Refusal` if the act is out of order."""
        if self.outcome:
            raise Refusal("ended", "the auction has ended")
        if isinstance(act, acts.End) and act.award and not self.rules.can_award():
            problem = "no closed round has an offer that the rules let us award"
            raise Refusal("out_of_order", f"{problem}; go on, or end with no awards")
        self.proceedings.check(act, self.round)

    def act(
        self, act: acts.Act, rewound: AnyRules | None = None, decision: Fields | None = None
    ) -> None:
        """A rewind needs the rules as they stood when its round opened."""
        self.check(act)
        if decision is None and (solve := self.solving(act)):
            decision = solve()
        self._note("act", act)
        if isinstance(act, acts.Pause | acts.AddTime | acts.Rewind | acts.End):
            self.closing = False  # the operator's word comes first
        match act:
            case acts.Start() | acts.Close():
                self.told_to_proceed = True
            case acts.AddTime():
                self.added_seconds += act.seconds
            case acts.Rewind():
                assert rewound
                self.rules, self.standing = rewound, {}
                self._open_round()
                self.repeats = act.to
            case acts.End():
                self._adopt(decision)
                self.rules.stop(act.award)
                self.standing = {}
                self._conclude()

    def claim(self, claim: acts.Claim) -> None:
        self.check(claim)
        self._note("claim", claim)

    def play_robots(self) -> None:
        """Their offers are journalled as any bid, so a replay does not depend on how they think."""
        for seat in self.proceedings.vacant:
            if seat in self.missing and not self.closing:
                self.bid(seat, self.round, self.rules.robot_offer(seat), seq=None)

    def start(self) -> None:
        assert self.round == 0
        self.proceedings.door_open = False
        self._open_round()

    def bid(self, seat: str, round_number: int, offer: Fields, seq: int | None) -> None:
        """Returns if the bid stands, and otherwise raises `Refusal`."""
        if seq is not None and self._is_repeat(seat, round_number, offer, seq):
            return
        if round_number != self.round or not self.round or self.outcome or self.closing:
            now = f"round {self.round} is open" if self.round else "the auction has not started"
            now = f"round {self.round} is closing" if self.closing else now
            now = "the auction has closed" if self.outcome else now
            raise Refusal("wrong_round", f"the bid is for round {round_number}, but {now}")
        checked = self.rules.check(seat, offer)
        body, size = _written(offer, seq)
        size += self.standing[seat].round_bytes if seat in self.standing else 0
        if size > limits.ROUND_BYTES_PER_SEAT:
            raise Refusal("too_many", "you have replaced your bid too often; the last one stands")
        self.standing[seat] = Standing(offer, seq, checked, size)
        self.missing.discard(seat)
        self.record(Entry("bid", self.round, seat, body))

    def close_round(self, decision: Fields | None = None) -> list[Fields]:
        """Opens the next round or ends the auction. Returns the tally."""
        assert self.round and not self.outcome
        if decision is None and (solve := self.solving()):
            decision = solve()
        self._adopt(decision)
        offers, self.closing = self.sent, False
        for seat in self.seats:
            if seat not in offers:
                offer, source = self.rules.unsent_offer(seat)
                offers[seat] = self.rules.check(seat, offer)
                body = to_json({"source": source, "offer": offer})
                self.record(Entry("unsent", self.round, seat, body))
        tally = self.rules.close_round(offers, self.round)
        self.record(Entry("tally", self.round, "", to_json({"products": tally})))
        if self.outcome:
            self._conclude()
        else:
            self._open_round()
        return tally

    def _adopt(self, decision: Fields | None) -> None:
        if decision is not None and isinstance(self.rules, SolvedRules):
            body = to_json(decision)
            self.rules.adopt(json.loads(body))  # just as a replay will read it
            self.record(Entry("decision", self.round, "", body))

    def _note(self, kind: Kind, act: acts.Act | acts.Claim) -> None:
        self.proceedings.note(act, self.round)
        self.record(Entry(kind, self.round, "", to_json(act.model_dump())))

    def _conclude(self) -> None:
        self.missing = set()
        self.record(Entry("outcome", self.round, "", to_json(self.outcome)))

    def _open_round(self) -> None:
        self.round += 1
        self._just_closed, self.standing = self.standing, {}
        self.missing = set(filter(self.rules.must_bid, self.seats))
        self.told_to_proceed, self.added_seconds, self.repeats = False, 0.0, None
        self.record(Entry("round", self.round, "", to_json(self.rules.public_call())))

    def _is_repeat(self, seat: str, round_number: int, offer: Fields, seq: int) -> bool:
        """A retry must be harmless, also if the bid that it repeats has closed its round."""
        if round_number not in (self.round, self.round - 1):
            return False
        standing = (self.standing if round_number == self.round else self._just_closed).get(seat)
        if standing is None or standing.seq is None or seq > standing.seq:
            return False
        if (offer, seq) != (standing.sent, standing.seq):
            raise Refusal("stale_bid", f"seq {seq} is not above the standing bid's, {standing.seq}")
        return True


def _written(offer: Fields, seq: int | None) -> tuple[str, int]:
    """A bid as the journal holds it, and its size in bytes."""
    try:
        body = to_json({"seq": seq, "offer": offer})
    except (TypeError, ValueError):
        raise Refusal("bad_offer", "an offer holds only what JSON can: no bytes or NaN") from None
    size = len(body.encode())
    if size > limits.OFFER_BYTES:
        raise Refusal("too_large", f"an offer has at most {limits.OFFER_BYTES:,} bytes as JSON")
    containers = body.count("{") + body.count("[")
    if containers > limits.OFFER_DEPTH and nests_deeper(offer, limits.OFFER_DEPTH):
        raise Refusal("bad_offer", f"an offer nests at most {limits.OFFER_DEPTH} deep")
    return body, size
