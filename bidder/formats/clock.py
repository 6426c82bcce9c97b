"""The descending clock, as any bidder in it sees it."""

import math

from bidder.formats.base import Format
from bidder.formats.clock_guide import ClockGuide
from bidder.safeguards import Safeguards
from protocol.clock import Call
from protocol.messages import Fields, Welcome, parse_as


class Clock(Format):
    def least_offer(self, call: Fields) -> Fields:
        return {"quantities": parse_as(Call, call).restricted}

    def last_offer(self, call: Fields) -> Fields:
        return {"quantities": parse_as(Call, call).previous}

    def restrain(self, offer: Fields, call: Fields, safeguards: Safeguards) -> Fields:
        """Restricted lots stay: they were offered at this very price, and the rules hold them."""
        if not safeguards.has_limits:
            return offer
        called, lots = parse_as(Call, call), dict(offer["quantities"])
        lowest, most = safeguards.lowest_price, safeguards.most_lots

        def cut(product: str, to: int) -> None:
            lots[product] = min(lots[product], max(to, called.restricted.get(product, 0)))

        on_sale = sorted(lots.keys() & called.prices.keys(), key=lambda p: (called.prices[p], p))
        for product in on_sale:
            least_price = lowest.get(product) if isinstance(lowest, dict) else lowest
            if called.prices[product] < (-math.inf if least_price is None else least_price):
                cut(product, 0)
            if isinstance(most, dict) and product in most:
                cut(product, most[product])
        if isinstance(most, int):
            for product in on_sale:  # the cheapest first
                cut(product, lots[product] - (sum(lots.values()) - most))
        return {"quantities": lots}

    def guide(self, welcome: Welcome) -> ClockGuide:
        return ClockGuide(welcome)
