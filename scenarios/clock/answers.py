"""A whole offer in the clock, with its exit prices or sealed steps, from a bidder's wishes alone.

The bidder is asked what it would offer at other prices, so the prices that it names are truthful.
"""

import bisect
import heapq
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from scenarios.clock.allowance import Allowance, Bound, Called, Lots, Prices, in_cents

Wishes = Callable[[Prices, Allowance], dict[str, int]]
LotsAt = Callable[[int], int]  # of one product, by its price in cents
Steps = list[dict[str, float]]

EXPECTED_DISCOUNT = 0.03
MOST_QUESTIONS = 500  # for one product's exit prices


class Span(NamedTuple):
    """Lots that an offer may put prices on, and the prices that it may name."""

    lots: int
    lowest: float
    highest: float


def priceable(call: Called, lots: Lots) -> dict[str, Span]:
    """Those that the offer holds in Phase 2, or else those that it takes out of a product."""
    if call.phase == 2:
        spans = {
            p: Span(n, call.price_floor or 0, call.prices[p]) for p, n in call.previous.items()
        }
    else:  # a lot that was denied has its exit price already
        spans = {
            p: Span(call.previous[p] - call.denied.get(p, 0) - lots.get(p, 0), call.prices[p], last)
            for p, last in (call.last_prices or {}).items()
        }
    return {p: span for p, span in spans.items() if span.lots > 0 and span.lowest < span.highest}


def answer(
    call: Called,
    wishes: Wishes,
    discount: float = EXPECTED_DISCOUNT,
    questions: int = MOST_QUESTIONS,
) -> dict[str, Any]:
    """`discount` is how far below the clock price the bidder expects Phase 2's last lot to sell."""

    def lots_at(product: str, allowance: Allowance, price_cents: int) -> int:
        return wishes({**call.prices, product: price_cents / 100}, allowance)[product]

    if call.phase == 2:
        held = call.previous
        steps = {
            p: _sealed(partial(lots_at, p, _alone(p, held)), span, discount)
            for p, span in priceable(call, held).items()
        }
        return {"quantities": held, "steps": steps}
    allowance = Allowance.of(call)
    lots = wishes(call.prices, allowance)
    exits = {
        p: list(_exits(partial(lots_at, p, allowance), span, lots[p], questions))
        for p, span in priceable(call, lots).items()
    }
    return {"quantities": lots, "exits": exits} if exits else {"quantities": lots}


def _alone(product: str, held: Lots) -> Allowance:
    """The seat keeps all that it holds elsewhere, and chooses how much of the product to keep."""
    caps = [Bound({other: 1}, lots) for other, lots in held.items() if other != product]
    return Allowance({**held, product: 0}, sum(held.values()), caps)


def _exits(lots_at: LotsAt, span: Span, kept: int, questions: int) -> Iterator[dict[str, float]]:
    """Each lot's lowest price. Where the questions run out, a lot gets a price above its own."""
    lowest, highest = in_cents(span.lowest), in_cents(span.highest)
    known = {lowest: kept, highest: kept + span.lots}
    gaps = [(0, lowest, highest)]  # the one with most lots times cents first
    while gaps and len(known) < questions + 2:
        _, low, high = heapq.heappop(gaps)
        if high - low > 1 and known[low] < known[high]:
            middle = (low + high) // 2
            known[middle] = min(max(lots_at(middle), known[low]), known[high])
            for a, b in ((low, middle), (middle, high)):
                heapq.heappush(gaps, ((known[a] - known[b]) * (b - a), a, b))
    for price in sorted(known):
        if known[price] > kept:
            yield {"lots": known[price] - kept, "price": price / 100}
            kept = known[price]


def _sealed(lots_at: LotsAt, span: Span, discount: float) -> Steps:
    """Undercuts the expected margin with the lots that can bear it. The rest go at their cost."""
    lowest, highest = in_cents(span.lowest), in_cents(span.highest)
    undercut = max(lowest, highest - round(discount * abs(highest)) - 1)
    cheap = lots_at(undercut)
    steps: Steps = [{"lots": cheap, "price": undercut / 100}] if cheap else []
    if cheap < span.lots:
        prices = range(undercut + 1, highest)
        cost = prices.start + bisect.bisect_left(prices, span.lots, key=lots_at)
        steps.append({"lots": span.lots - cheap, "price": cost / 100})
    return steps
