"""The paper's update, corrected and scaled. One round looks ahead, and the next takes the step."""

import numpy as np

from auctioneer.formats.zonal.book import Book
from auctioneer.formats.zonal.decisions import Step
from auctioneer.formats.zonal.solvers.grid import Grid
from auctioneer.formats.zonal.solvers.secant import NOISE, SETTLED, in_cents

KHOBOTOV = 0.8
# A jump of one lot looks like an endless slope, and would drive Khobotov's step to 0.
LEAST_STEP, MOST_STEP = 0.05, 1.0
GROWTH = 1.2
# Over so short a move, the rounding to cents and lots hides the slope, and the step is kept.
FAINT = 0.03
# Its steps are short, so prices count as settled only if they have stayed put for so many rounds.
QUIET_ROUNDS = 30


def advance(grid: Grid, book: Book, before: Step | None) -> Step:
    """`before` called the book's last round."""
    case, spread, scale = book.case, grid.incidence, book.case.rules.slope
    supply = np.array(book.pages[-1].supply, float)
    memory = {name: np.array(values) for name, values in (before.memory if before else {}).items()}
    prices = memory.get("prices", np.array(book.pages[-1].prices))
    flows, (length,) = (
        memory.get("flows", np.zeros(grid.size)),
        memory.get("length", [MOST_STEP / 2]),
    )
    looks_ahead = True
    if "ahead" in memory:
        ahead, flows_ahead = np.split(memory["ahead"], [len(prices)])
        moved = np.append(ahead - prices, (flows_ahead - flows) / scale)
        imbalance = supply - memory["supply"] - spread.T @ (flows_ahead - flows)
        turned = np.append(imbalance / scale, spread @ (ahead - prices))
        safe = KHOBOTOV * np.linalg.norm(moved) / max(float(np.linalg.norm(turned)), NOISE)
        if np.abs(moved).max() <= FAINT:
            safe = length
        if length <= max(safe, LEAST_STEP) + NOISE:
            looks_ahead = False
        else:
            length, supply = max(min(length / 2, safe), LEAST_STEP), memory["supply"]
    if looks_ahead:
        ahead, flows_ahead = prices, flows

    change = -length / scale * (supply - grid.demand - spread.T @ flows_ahead)
    change *= min(1.0, case.rules.max_step / max(np.abs(change).max(), NOISE))
    target = np.minimum(prices + change, case.price_cap)
    planned = grid.project(flows - length * scale * spread @ ahead)
    if looks_ahead:
        kept = {
            "prices": prices,
            "flows": flows,
            "supply": supply,
            "ahead": np.append(target, planned),
        }
    else:
        kept = {"prices": target, "flows": planned}
        length = max(min(length * GROWTH, safe, MOST_STEP), LEAST_STEP)
    recent = np.array([page.prices for page in book.pages[-QUIET_ROUNDS:]])
    return Step(
        price_cents=in_cents(target, case.price_cap),
        exports=(spread.T @ planned).tolist(),
        settled=len(recent) == QUIET_ROUNDS
        and np.abs(recent - recent[-1]).max() <= SETTLED + NOISE,
        memory={name: values.tolist() for name, values in kept.items()}
        | {"length": [float(length)]},
    )
