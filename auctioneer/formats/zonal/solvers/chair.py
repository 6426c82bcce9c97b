"""Takes each decision that needs a solver, and checks a recorded one."""

import math
from collections.abc import Iterator

import numpy as np

from auctioneer.formats.zonal import cover as covers
from auctioneer.formats.zonal import network
from auctioneer.formats.zonal.allocation import Settlement, tolerance
from auctioneer.formats.zonal.book import Book
from auctioneer.formats.zonal.cover import CENT, Packages
from auctioneer.formats.zonal.decisions import Cover, Decision, Step
from auctioneer.formats.zonal.settings import ZonalCase
from auctioneer.formats.zonal.solvers import extragradient, secant
from auctioneer.formats.zonal.solvers.grid import Grid
from auctioneer.formats.zonal.solvers.mixing import allocate
from auctioneer.formats.zonal.solvers.proxy import Proxy

UPDATES = {"secant": secant.advance, "extragradient": extragradient.advance}


class Chair:
    def __init__(self, case: ZonalCase) -> None:
        self._case, self._grid = case, Grid(case)
        self._advance = UPDATES[case.rules.update]

    def after_round(self, book: Book, before: Step | None) -> Decision:
        step = self._advance(self._grid, book, before)
        if step.settled:
            ending = self.ending(book, self._most_gap(book))
            if ending.allocation and self._gap_is_met(book, ending):
                return ending.model_copy(update={"converged": True})
        return self.ending(book) if book.is_last else Decision(step=step)

    def ending(self, book: Book, most_gap: float = math.inf) -> Decision:
        tolls = self._grid.best_exports(book.pages[-1].prices)[1]
        return Decision(tolls=tolls, allocation=allocate(self._grid, book, most_gap))

    def cover(self, packages: Packages) -> Cover:
        proxy = Proxy(self._case, self._grid, packages)
        return proxy.paid(proxy.cheapest())

    def round_faults(self, book: Book, before: Step | None, decision: Decision) -> Iterator[str]:
        """The next prices are unique, so they are worked out again. An allocation is not."""
        step = self._advance(self._grid, book, before)
        if decision.step:
            if book.is_last:
                yield "the clock goes on beyond max_rounds"
            if not _agree(step, decision.step):
                yield "the next prices do not follow from the update"
            return
        yield from self.ending_faults(book, decision)
        if decision.converged and not (step.settled and self._gap_is_met(book, decision)):
            yield "the clock closes before its prices have settled and its gap is met"
        if not decision.converged and not book.is_last:
            yield "the clock gives up before max_rounds"

    def ending_faults(self, book: Book, decision: Decision) -> Iterator[str]:
        prices = book.pages[-1].prices
        best = network.most_rent(self._case, prices, self._grid.best_exports(prices)[1])
        if network.most_rent(self._case, prices, decision.tolls) > best + CENT + 1e-6 * best:
            yield "the line prices do not explain the zones' prices"
        if decision.allocation:
            yield from Settlement(book, decision.allocation).faults()

    def cover_faults(self, packages: Packages, cover: Cover) -> Iterator[str]:
        """Other winners may cost the same. Given the winners, the payments are unique."""
        yield from covers.faults(self._case, packages, cover)
        if cover.proven:
            proxy = Proxy(self._case, self._grid, packages)
            least = covers.cost(self._case, packages, proxy.cheapest())
            if least < covers.cost(self._case, packages, cover) - CENT:
                yield "other winners would cost less"
            again = proxy.paid(cover)
            for ours, theirs in ((again.payments, cover.payments), (again.vickrey, cover.vickrey)):
                if again.proven and any(abs(ours[seat] - theirs[seat]) > 2 * CENT for seat in ours):
                    yield "the payments are not those of the core that are nearest to Vickrey's"

    def _gap_is_met(self, book: Book, ending: Decision) -> bool:
        gap = (
            Settlement(book, ending.allocation).gap(ending.tolls) if ending.allocation else math.inf
        )
        return gap <= tolerance(self._case) + 1e-6 or gap <= self._most_gap(book) + 1e-6

    def _most_gap(self, book: Book) -> float:
        """Part of a gap may be one that no allocation in whole lots could close."""
        usual = tolerance(self._case)
        stranded = self._grid.stranded_rent(book.pages[-1].prices, negligible=usual * 3 / 4)
        return max(usual, stranded + usual / 4)


def _agree(ours: Step, theirs: Step) -> bool:
    """But for what another machine's rounding could change."""
    if ours.memory.keys() != theirs.memory.keys():
        return False
    pairs = [
        (ours.exports, theirs.exports),
        *((v, theirs.memory[k]) for k, v in ours.memory.items()),
    ]
    return all(
        abs(one - other) <= 1
        for one, other in zip(ours.price_cents, theirs.price_cents, strict=True)
    ) and all(
        len(one) == len(other)
        and np.allclose(one, other, rtol=0, atol=1e-3 + 1e-4 * np.abs(one).max(initial=0))
        for one, other in pairs
    )
