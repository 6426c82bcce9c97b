"""The day-ahead auction, as any bidder in it sees it."""

from decimal import Decimal

from bidder.formats.base import Format
from bidder.formats.day_ahead.guide import DayAheadGuide
from bidder.formats.day_ahead.interpreter import DayAheadInterpreter
from bidder.safeguards import Safeguards
from protocol.messages import Fields


class DayAhead(Format):
    guide = DayAheadGuide
    interpreter = DayAheadInterpreter
    caps_each_product = True

    def least_offer(self, call: Fields) -> Fields:
        return {"steps": {}}

    def last_offer(self, call: Fields) -> Fields:
        """There is no earlier round to repeat."""
        return self.least_offer(call)

    def restrain(self, offer: Fields, call: Fields, safeguards: Safeguards) -> Fields:
        """The products are not alternatives, so one `most_lots` holds in each of them."""
        if not safeguards.has_limits:
            return offer
        most, allowed = safeguards.most_lots, {}
        for product, steps in offer["steps"].items():
            lowest = safeguards.lowest_in(product)
            allowed[product] = [
                step | {"price": max(step["price"], lowest)}
                for step in _cut(steps, most.get(product) if isinstance(most, dict) else most)
            ]
        return offer | {"steps": allowed}


def _cut(steps: list[Fields], most: int | None) -> list[Fields]:
    """The dearest steps give way first, and all keep their places."""
    if most is None:
        return steps
    room, cut = Decimal(most), list(steps)
    for place, step in sorted(enumerate(steps), key=lambda pair: pair[1]["price"]):
        quantity = min(Decimal(repr(step["quantity"])), room)
        cut[place], room = step | {"quantity": float(quantity)}, room - quantity
    return cut


DAY_AHEAD = DayAhead()
