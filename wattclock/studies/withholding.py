"""Simple ways for one seat to hold supply back, and a search for the one that pays it best."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

from bidder.formats import FORMATS
from protocol.messages import Fields
from wattclock.sweeps.dossier import Change, Data, Dossier, Place, bidder_of
from wattclock.sweeps.run import Run

# Of the lots that the seat wins, and of the mean price, when it bids as its file says.
FIRST_SHARES = {"withhold": (0.05, 0.15, 0.3, 0.6), "mark up": (0.05, 0.15, 0.3, 0.6)}
REFINEMENTS = 2


class Ploy(NamedTuple):
    kind: str
    share: float
    change: Change

    def __str__(self) -> str:
        value = self.change.value
        if self.kind == "mark up":
            return f"a mark-up of {value:,.2f}"
        return f"at most {sum(value.values()) if isinstance(value, dict) else value:,} lots"


@dataclass
class Suspect:
    """One seat under one design. Each list of runs has one for every seed."""

    dossier: Dossier
    design: Sequence[Change]
    seat: str
    honest: list[Run]
    tried: list[tuple[Ploy, list[Run]]] = field(default_factory=list)

    @property
    def has_a_view(self) -> bool:
        return all(run.worth.get(self.seat) is not None for run in self.honest)

    def worth(self, runs: list[Run]) -> float:
        return fmean(run.worth[self.seat] or 0.0 for run in runs)

    def gain(self, runs: list[Run]) -> float:
        failed = any(run.failed for run in runs)
        return -math.inf if failed else round(self.worth(runs) - self.worth(self.honest), 2)

    def best(self) -> tuple[Ploy, list[Run]] | None:
        gainful = [pair for pair in self.tried if self.gain(pair[1]) > 0]
        return max(gainful, key=lambda pair: self.gain(pair[1]), default=None)

    def next_ploys(self) -> list[Ploy]:
        """A coarse grid first. Then, of each kind, halfway to the neighbours of its best."""
        seen = [ploy.change for ploy, _ in self.tried]
        ploys = []
        for kind in FIRST_SHARES if self.has_a_view else ():
            for share in self._around_best(kind) if self.tried else FIRST_SHARES[kind]:
                if (change := self._change(kind, share)) and change not in seen:
                    seen.append(change)
                    ploys.append(Ploy(kind, share, change))
        return [ploy for ploy in ploys if self.dossier.allows([*self.design, ploy.change])]

    def _around_best(self, kind: str) -> list[float]:
        gains = {ploy.share: self.gain(runs) for ploy, runs in self.tried if ploy.kind == kind}
        best = max([0.0, *gains], key=lambda share: gains.get(share, 0.0))
        pairs = itertools.pairwise(sorted({0.0, *gains, 1.0}))
        return [(low + high) / 2 for low, high in pairs if best in (low, high)]

    def _change(self, kind: str, share: float) -> Change | None:
        file = bidder_of(self.seat)
        data = self.dossier.changed(self.design)[file]
        won = [a for run in self.honest for a in run.awards if a["bidder"] == self.seat]
        if not won:
            return None
        if kind == "mark up":
            markup = data["strategy"].get("markup", 0) + share * abs(fmean(a["price"] for a in won))
            return Change(Place(file, ("strategy", "markup")), round(markup, 2))
        return Change(Place(file, ("safeguards", "most_lots")), self._cap(data, won, 1 - share))

    def _cap(self, data: Data, won: list[Fields], kept: float) -> int | dict[str, int]:
        def lots(awards: Iterable[Fields]) -> int:
            return math.floor(sum(a["quantity"] for a in awards) / len(self.honest) * kept)

        # A limit that the file has by product stays one, or the ploy would loosen it.
        case, limit = self.dossier.case, data.get("safeguards", {}).get("most_lots")
        if isinstance(limit, dict) or FORMATS[case.format].caps_each_product:
            return {p.name: lots(a for a in won if a["product"] == p.name) for p in case.products}
        return lots(won)
