"""The final allocation: each seat's own bids, mixed to whole lots that fit the network."""

import math

import numpy as np

from auctioneer.formats.zonal.allocation import Settlement, below_cap, most_shortfall
from auctioneer.formats.zonal.book import Book
from auctioneer.formats.zonal.decisions import Allocation
from auctioneer.formats.zonal.solvers.grid import Grid, Lines
from scenarios.zonal.linear import Budget, Programme

MOST_NODES = 2000  # so that the time limit, which varies with the machine, is seldom what ends it
NEAR_ENOUGH = 0.005  # to the least gap


def allocate(grid: Grid, book: Book, most_gap: float = math.inf) -> Allocation | None:
    """The one with the least gap. None if none was found within `most_gap`."""
    prices, size = np.array(book.pages[-1].prices), len(grid.demand)
    costs = grid.incidence @ prices
    most_cost = most_gap + costs @ grid.best_exports(prices)[0]
    programme = Programme(mip_max_nodes=MOST_NODES, mip_abs_gap=NEAR_ENOUGH)
    lines = Lines(grid, programme, costs)
    shortfall = programme.columns(below_cap(book), 0, most_shortfall(book))
    mixes, awards, products = {}, [], []
    for seat in book.pages[-1].bids:
        regrets = _least_regrets(book, seat)
        bids = np.array([list(book.pages[k].bids[seat].values()) for k in regrets], float)
        sold = np.flatnonzero(bids.any(axis=0))
        weights = programme.columns(list(regrets.values()), 0, 1)
        lots = programme.columns(np.zeros(len(sold)), 0, bids.max(axis=0)[sold])
        programme.rows(weights, np.ones(len(weights)), 1, 1)
        # Counted from the last bid, the figures are small where it matters.
        last = np.array(list(book.pages[-1].bids[seat].values()))[sold]
        mixing = np.hstack([-(bids[:, sold] - last).T, np.eye(len(sold))])
        programme.rows(np.append(weights, lots), mixing, last, last)
        mixes[seat] = list(regrets), weights
        awards += lots.tolist()
        products += sold.tolist()
    whole = np.append(awards, shortfall).astype(np.int32)
    balance = np.hstack([np.eye(size)[:, products], np.eye(size), -grid.incidence.T])
    programme.rows(np.append(whole, lines.columns), balance, grid.demand, grid.demand)

    # The relaxation comes first: in an early round the whole-lot search would take minutes.
    if not (relaxed := lines.solve()) or relaxed.cost > most_cost:
        return None
    programme.make_whole(whole)
    solution = lines.solve(Budget(book.case.rules.solve_seconds))
    if not solution or solution.cost > most_cost:
        return None
    values = solution.values
    allocation = Allocation(
        mixes={
            seat: [(k, float(w)) for k, w in zip(rounds, values[weights], strict=True) if w > 1e-13]
            for seat, (rounds, weights) in mixes.items()
        },
        shortfall=[round(lots) for lots in values[shortfall]],
    )
    return None if any(Settlement(book, allocation).faults()) else allocation


def _least_regrets(book: Book, seat: str) -> dict[int, float]:
    """Of the rounds in which the seat made the same bid, one is enough."""
    best: dict[tuple[int, ...], tuple[float, int]] = {}
    for index, page in enumerate(book.pages):
        bid, found = tuple(page.bids[seat].values()), (book.regret(seat, index), index)
        best[bid] = min(best.get(bid, found), found)
    return {index: regret for regret, index in best.values()}
