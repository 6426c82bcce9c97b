"""What comes back from a trial."""

from dataclasses import dataclass, field

from protocol.messages import Fields

FAILED = "failed"
REASON_LETTERS = 2000


@dataclass(frozen=True)
class Run:
    status: str
    rounds: int | None
    figures: dict[str, float | None]  # by column: prices, and the format's measures
    awards: list[Fields] = field(default_factory=list)
    worth: dict[str, float | None] = field(default_factory=dict)  # of its awards, to each seat
    reason: str = ""

    @classmethod
    def failure(cls, reason: str) -> "Run":
        return cls(FAILED, None, {}, reason=" ".join(reason.split())[:REASON_LETTERS])

    @property
    def failed(self) -> bool:
        return self.status == FAILED
