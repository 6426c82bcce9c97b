"""The descending clock, as any bidder in it sees it."""

import math

from bidder.formats.base import Format
from bidder.formats.clock.guide import ClockGuide
from bidder.formats.clock.interpreter import ClockInterpreter
from bidder.safeguards import Safeguards
from protocol.clock import Call
from protocol.messages import Fields, parse_as
from scenarios.clock.allowance import Allowance


class Clock(Format):
    guide = ClockGuide
    interpreter = ClockInterpreter

    def least_offer(self, call: Fields) -> Fields:
        return {"quantities": parse_as(Call, call).restricted}

    def last_offer(self, call: Fields) -> Fields:
        called = parse_as(Call, call)
        offered = {p: lots - called.denied.get(p, 0) for p, lots in called.previous.items()}
        return {"quantities": Allowance.of(called).nearest(offered)}

    def restrain(self, offer: Fields, call: Fields, safeguards: Safeguards) -> Fields:
        if not safeguards.has_limits:
            return offer
        called = parse_as(Call, call)
        allowed = {**offer, "quantities": _cut(dict(offer["quantities"]), called, safeguards)}
        for key, highest in (("exits", called.last_prices or {}), ("steps", called.prices)):
            if key in offer:
                allowed[key] = {
                    p: _raised(steps, min(safeguards.lowest_in(p), highest.get(p, math.inf)))
                    for p, steps in offer[key].items()
                }
        return allowed


def _cut(lots: dict[str, int], call: Call, safeguards: Safeguards) -> dict[str, int]:
    """Restricted lots stay: they were offered at the price that they get, and are held."""

    def cut(product: str, to: int) -> None:
        lots[product] = min(lots[product], max(to, call.restricted.get(product, 0)))

    most = safeguards.most_lots
    on_sale = sorted(lots.keys() & call.prices.keys(), key=lambda p: (call.prices[p], p))
    for product in on_sale:
        if call.prices[product] < safeguards.lowest_in(product):
            cut(product, 0)
        if isinstance(most, dict) and product in most:
            cut(product, most[product])
    if isinstance(most, int):
        for product in on_sale:  # the cheapest first
            cut(product, lots[product] - (sum(lots.values()) - most))
    return lots


def _raised(steps: list[Fields], lowest: float) -> list[Fields]:
    return [
        {**step, "price": math.ceil(round(lowest * 100, 6)) / 100}
        if step["price"] < lowest
        else step
        for step in steps
    ]


CLOCK = Clock()
