"""The secant update: learn how supply answers prices, and call those at which that model clears."""

import numpy as np

from auctioneer.formats.zonal.book import Book
from auctioneer.formats.zonal.decisions import Step
from auctioneer.formats.zonal.solvers.grid import Grid
from scenarios.zonal.quadratic import Array

SETTLED = 0.02
PROBES = (0.05, 0.1, 0.2, 0.5, 1.0)
DAMPING = 0.2
SLOPES = (0.01, 1e7)
NOISE = 1e-6  # so that no tie turns on rounding


def advance(grid: Grid, book: Book, before: Step | None) -> Step:
    """`before` called the book's last round."""
    rules, page = book.case.rules, book.pages[-1]
    called, supply = np.array(page.prices), np.array(page.supply, float)
    centre, offered, exports, settled = called, supply, None, False
    if before is None:
        slopes, cap, probes = rules.slope * np.eye(len(called)), rules.max_step, 0
        exports = grid.incidence.T @ grid.best_exports(called)[0]
    else:
        memory = {name: np.array(values) for name, values in before.memory.items()}
        slopes, (cap, lam) = memory["slopes"].reshape(len(called), -1), memory["cap_and_lam"]
        (probes,) = memory["probes"]
        step, exports = called - memory["centre"], np.array(before.exports)
        size = float(np.abs(step).max())
        settled = bool(lam == 0 and size <= SETTLED + NOISE)
        if size > NOISE:
            slopes = _learn(slopes, step, supply - memory["supply"])
        excess = (supply + memory["supply"]) / 2 - grid.demand
        if size <= NOISE or excess @ step - called @ exports - memory["rent"][0] <= NOISE:
            cap = min(2 * cap, rules.max_step)
        else:
            centre, offered, cap, exports = (
                memory["centre"],
                memory["supply"],
                max(size / 2, SETTLED),
                None,
            )
    rent = -centre @ exports if exports is not None else memory["rent"][0]

    lam, step, planned = _within(cap, grid, centre, offered, slopes, book.case.price_cap)
    price_cents = in_cents(centre + step, book.case.price_cap)
    # After a settled round the clock goes on only if the bids would not mix. Prices that have been
    # called before would bring no new bid, so it looks further along the same step.
    repeats = any(list(then.price_cents.values()) == price_cents for then in book.pages)
    if settled and repeats and len(book.pages) + 1 < rules.last_round:  # the last prices are paid
        reach = min(PROBES[int(probes) % len(PROBES)], rules.max_step)
        step = step * reach / max(np.abs(step).max(), NOISE)
        price_cents, probes = in_cents(centre + step, book.case.price_cap), probes + 1
    return Step(
        price_cents=price_cents,
        exports=planned.tolist(),
        settled=settled,
        memory={
            "centre": centre.tolist(),
            "supply": offered.tolist(),
            "rent": [float(rent)],
            "slopes": slopes.ravel().tolist(),
            "cap_and_lam": [float(cap), lam],
            "probes": [float(probes)],
        },
    )


def in_cents(prices: Array, price_cap: float) -> list[int]:
    """Prices that differ by rounding errors alone stay equal."""
    return [round(round(min(price, price_cap) * 100, 4)) for price in prices.tolist()]


def _learn(slopes: Array, step: Array, change: Array) -> Array:
    """BFGS, with Powell's damping."""
    expected = slopes @ step
    curvature, seen = step @ expected, step @ change
    if seen < DAMPING * curvature:
        share = (1 - DAMPING) * curvature / (curvature - seen)
        change = share * change + (1 - share) * expected
    slopes = slopes - np.outer(expected, expected) / curvature
    values, vectors = np.linalg.eigh(slopes + np.outer(change, change) / (step @ change))
    learnt: Array = (vectors * np.clip(values, *SLOPES)) @ vectors.T
    return learnt


def _within(
    cap: float, grid: Grid, centre: Array, supply: Array, slopes: Array, price_cap: float
) -> tuple[float, Array, Array]:
    """What must be added to the slopes for the step to be within `cap`; the step; the exports."""

    def tried(lam: float) -> tuple[float, Array, Array]:
        return lam, *_clear(grid, centre, supply, slopes + lam * np.eye(len(centre)), price_cap)

    def fits(found: tuple[float, Array, Array]) -> bool:
        return bool(np.abs(found[1]).max() <= cap + NOISE)

    found = tried(0.0)
    while not fits(found):
        found = tried(max(2 * found[0], 1.0))
    # Where supply stands still, 1 would move a price only by as much as there are lots lacking.
    while SLOPES[0] < found[0] <= 1 and fits(bolder := tried(found[0] / 2)):
        found = bolder
    return found


def _clear(
    grid: Grid, centre: Array, supply: Array, slopes: Array, price_cap: float
) -> tuple[Array, Array]:
    """The step and the exports at which a linear supply balances every zone."""
    inverse, lacking, spread = np.linalg.inv(slopes), grid.demand - supply, grid.incidence
    pull = centre + inverse @ lacking
    exports = spread.T @ grid.minimise(spread @ inverse @ spread.T, spread @ pull)
    step = inverse @ (lacking + exports)
    if (centre + step).max() <= price_cap + NOISE:
        return step, exports
    # A shortfall is a supply without end at the cap. The ridge shares it out among the zones.
    both = np.vstack([spread, -np.eye(len(centre))])
    is_shortfall = np.arange(len(both)) >= grid.size
    hessian = both @ inverse @ both.T + np.diag(is_shortfall * 1e-7)
    found = grid.minimise(hessian, both @ pull + is_shortfall * price_cap)
    step = np.minimum(inverse @ (lacking + both.T @ found), price_cap - centre)
    return step, spread.T @ found[: grid.size]
