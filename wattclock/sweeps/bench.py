"""Plays trials one after another, and keeps the tables and solvers that the next can use."""

import os
from dataclasses import dataclass, field
from typing import Any

from auctioneer.formats import parse_case
from bidder.strategies import build_strategy
from bidder.strategies.base import Strategy
from protocol.messages import Fields
from scenarios.errors import InputError, RunError, listed
from scenarios.sources import Shelf
from wattclock.offline import play
from wattclock.sweeps.dossier import AUCTION, Data, Dossier, Trial, bidder_of
from wattclock.sweeps.run import Run


@dataclass
class Bench:
    dossier: Dossier
    _shelf: Shelf = field(default_factory=Shelf)
    _shared: dict[type, Any] = field(default_factory=dict)
    _kept: dict[str, tuple[str, Strategy]] = field(default_factory=dict)  # with its settings

    def run(self, trial: Trial) -> Run:
        try:
            return self._run(trial)
        except (InputError, RunError) as error:
            return Run.failure(str(error))
        finally:
            for seat, (_, strategy) in list(self._kept.items()):
                if not strategy.reusable:
                    self._kept.pop(seat)[1].release()

    def _run(self, trial: Trial) -> Run:
        dossier, data = self.dossier, self.dossier.changed(trial.changes)
        case = parse_case(data[AUCTION], dossier.paths[AUCTION])
        self._shelf.system_settings = {
            os.fspath(dossier.paths[f]): data[f] for f in dossier.systems
        }
        self._shared[Shelf] = self._shelf
        seats = [seat.name for seat in case.seats if not seat.walk_in]
        if absent := set(seats) - set(dossier.seats):
            raise InputError(f"there is no bidder file for {listed(sorted(absent))}")
        strategies = [self._strategy(seat, data) for seat in seats]
        auction = play(case, strategies, trial.seed)
        outcome = auction.outcome or {}
        figures = {
            **{f"price_{product}": price for product, price in outcome["prices"].items()},
            **auction.format.measure(case, outcome),
            "duration_hours": round(auction.round * case.rules.round_seconds / 3600, 6),
        }
        awards: list[Fields] = outcome["awards"] if trial.in_detail else []
        worth = {
            s.seat: s.worth([award for award in awards if award["bidder"] == s.seat])
            for s in (strategies if trial.in_detail else ())
        }
        return Run(outcome["status"], auction.round, figures, awards, worth)

    def _strategy(self, seat: str, data: dict[str, Data]) -> Strategy:
        file = bidder_of(seat)
        settings = repr([data[file], self._shelf.system_settings])
        if seat not in self._kept or self._kept[seat][0] != settings:
            strategy = build_strategy(data[file], self.dossier.paths[file], self._shared)
            self._kept[seat] = (settings, strategy)
        return self._kept[seat][1]
