"""The spot market, as any bidder in it sees it."""

from bidder.formats.base import Format
from bidder.formats.spot.guide import SpotGuide, ceiling, in_words
from bidder.formats.spot.interpreter import SpotInterpreter
from bidder.safeguards import Safeguards
from protocol.messages import Fields
from protocol.spot import KW


class Spot(Format):
    guide = SpotGuide
    interpreter = SpotInterpreter
    caps_each_product = True

    def least_offer(self, call: Fields) -> Fields:
        """What was accepted stays on offer all the same, until it is replaced."""
        return {"units": {}}

    def last_offer(self, call: Fields) -> Fields:
        return {"units": call["previous"]} | ({"loads": call["loads"]} if call["loads"] else {})

    def in_short(self, offer: Fields) -> str:
        return in_words(offer)

    def restrain(self, offer: Fields, call: Fields, safeguards: Safeguards) -> Fields:
        """The limits are on selling. What offers a unit's load back only stops it from buying."""
        if not safeguards.has_limits:
            return offer
        units = {unit: dict(steps) for unit, steps in offer["units"].items()}
        loads = offer.get("loads", {})
        for product in call["prices"]:
            lowest, most = safeguards.lowest_in(product), safeguards.most_lots
            steps = {
                unit: _raised(own[product], lowest, ceiling(call, unit, product), loads.get(unit))
                for unit, own in units.items()
                if product in own
            }
            if (most := most.get(product) if isinstance(most, dict) else most) is not None:
                sold = {unit: own.get(product, 0) for unit, own in call["accepted"].items()}
                steps = _cut(steps, most, sold, loads)
            for unit, step in steps.items():
                units[unit][product] = step
        return offer | {"units": units}


def _raised(step: Fields, lowest: float, highest: float, load: float | None) -> Fields:
    """A price cannot rise again, so a step that is below the lowest already is withdrawn."""
    if step["price"] >= lowest:
        return step
    if load:
        return step | {"quantity": min(step["quantity"], load)}
    return step | {"price": lowest} if lowest <= highest else {"price": highest, "quantity": 0}


def _cut(steps: Fields, most: int, sold: Fields, loads: Fields) -> Fields:
    """What is sold comes first, since it would stay sold. Then the dearest steps give way."""
    generated = {unit: max(_kw(mw) - _kw(loads.get(unit, 0)), 0) for unit, mw in sold.items()}
    room, cut = most * KW - sum(generated.values()), {}
    for unit, step in sorted(steps.items(), key=lambda pair: pair[1]["price"]):
        kept = _kw(loads.get(unit, 0)) + generated.get(unit, 0)
        more = _kw(step["quantity"]) - kept
        cut[unit] = (
            step if more <= max(room, 0) else step | {"quantity": (kept + max(room, 0)) / KW}
        )
        room -= max(more, 0)
    return cut


def _kw(mw: float) -> int:
    return round(mw * KW)


SPOT = Spot()
