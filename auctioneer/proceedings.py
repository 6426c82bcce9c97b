"""What acts and claims have left behind: the state of an auction that is no part of its rules."""

from collections import deque
from collections.abc import Iterable

from auctioneer import acts
from auctioneer.formats.base import Refusal
from auctioneer.formats.case import Case
from protocol import limits
from protocol.messages import Notice
from scenarios.errors import listed, shown


class Proceedings:
    def __init__(self, case: Case) -> None:
        self._seats = [seat.name for seat in case.seats]
        self.walk_in = [seat.name for seat in case.seats if seat.walk_in]
        self.claims: dict[str, acts.Claim] = {}
        self._is_walk_in = set(self.walk_in)
        self.acts_taken = 0
        self.door_open = True
        self.paused = False
        self.voided: set[int] = set()
        self.notices: deque[Notice] = deque(maxlen=limits.NOTICES_KEPT)

    @property
    def vacant(self) -> list[str]:
        return [seat for seat in self.walk_in if seat not in self.claims]

    def is_vacant(self, seat: str) -> bool:
        return seat in self._is_walk_in and seat not in self.claims

    def nickname(self, seat: str) -> str | None:
        return self.claims[seat].nickname if seat in self.claims else None

    def listed(self, seats: Iterable[str]) -> str:
        return listed(sorted(self.nickname(seat) or seat for seat in seats))

    def labels(self) -> dict[str, str]:
        """What people call each seat."""
        return (
            {seat: seat for seat in self._seats}
            | {seat: f"{seat} (robot)" for seat in self.vacant}
            | {
                seat: f"{claim.nickname} ({seat})"
                for seat, claim in self.claims.items()
                if claim.nickname
            }
        )

    def check(self, act: acts.Act | acts.Claim, round_number: int) -> None:
        if isinstance(act, acts.Claim):
            self._check_claim(act)
        elif objection := self._objection(act, round_number):
            raise Refusal("out_of_order", objection)

    def note(self, act: acts.Act | acts.Claim, round_number: int) -> None:
        """`round_number` is the round that was open."""
        self.acts_taken += isinstance(act, acts.Act)
        match act:
            case acts.Claim():
                self.claims[act.seat] = act
            case acts.Vacate():
                del self.claims[act.seat]
            case acts.NewToken() if claim := self.claims.get(act.seat):
                # Or the old browser could fetch the new token by repeating its claim.
                self.claims[act.seat] = claim.model_copy(update={"ticket": ""})
            case acts.Door():
                self.door_open = act.open
            case acts.Pause() | acts.Resume():
                self.paused = isinstance(act, acts.Pause)
            case acts.Post():
                number = self.notices[-1].number + 1 if self.notices else 1
                self.notices.append(Notice(text=act.text, number=number))
            case acts.Rewind():
                self.voided.update(range(act.to, round_number + 1))
            case acts.End() if round_number:
                self.voided.add(round_number)

    def _objection(self, act: acts.Act, round_number: int) -> str | None:
        match act:
            case acts.Start() if round_number:
                return "the auction has started already"
            case acts.Close() | acts.Pause() | acts.AddTime() | acts.Rewind() if not round_number:
                return "the auction has not started"
            case acts.Close() if act.round != round_number:
                return f"round {act.round} is not the open one; round {round_number} is"
            case acts.Pause() if self.paused:
                return "the auction is paused already"
            case acts.Resume() if not self.paused:
                return "the auction is not paused"
            case acts.Rewind() if not 1 <= act.to <= round_number:
                return f"there is no round {act.to}; choose from 1 to {round_number}"
            case acts.Rewind() if act.to in self.voided:
                return f"round {act.to} has been voided; choose one that counts"
            case acts.NewToken() | acts.Vacate() if act.seat not in self._seats:
                return f"there is no seat {shown(act.seat)}"
            case acts.NewToken() if self.is_vacant(act.seat):
                return f"{act.seat} is empty; a newcomer takes it with the join code"
            case acts.Vacate() if act.seat not in self.claims:
                return f"nobody has claimed {act.seat}"
        return None

    def _check_claim(self, claim: acts.Claim) -> None:
        if not self.is_vacant(claim.seat):
            raise Refusal("full", "every seat is taken")
        taken = {other.nickname.casefold() for other in self.claims.values() if other.nickname}
        if claim.nickname and claim.nickname.casefold() in taken:
            raise Refusal("nickname_taken", "somebody has this nickname already")
