"""The spot market, as any bidder in it sees it."""

from bidder.formats.base import Format
from bidder.formats.spot.guide import SpotGuide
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

    def restrain(self, offer: Fields, call: Fields, safeguards: Safeguards) -> Fields:
        """One `most_lots` holds in each product, for MW net of the loads."""
        if not safeguards.has_limits:
            return offer
        units = {unit: dict(steps) for unit, steps in offer["units"].items()}
        loads = round(sum(offer.get("loads", {}).values()) * KW)
        for product in call["prices"]:
            steps = {unit: own[product] for unit, own in units.items() if product in own}
            most = safeguards.most_lots
            most = most.get(product) if isinstance(most, dict) else most
            allowed = _raised(steps, product, call, safeguards.lowest_in(product))
            for unit, step in _cut(allowed, None if most is None else most * KW + loads).items():
                units[unit][product] = step
        return offer | {"units": units}


def _raised(steps: Fields, product: str, call: Fields, lowest: float) -> Fields:
    """A price cannot rise again, so a step that is below the lowest already is withdrawn."""
    raised = {}
    for unit, step in steps.items():
        last = call["previous"].get(unit, {}).get(product)
        ceiling = last["price"] if last else call["opening_price"]
        if lowest > ceiling:
            raised[unit] = {"price": ceiling, "quantity": 0}
        else:
            raised[unit] = step | {"price": max(step["price"], lowest)}
    return raised


def _cut(steps: Fields, room_kw: int | None) -> Fields:
    """The dearest steps give way first."""
    if room_kw is None:
        return steps
    cut = {}
    for unit, step in sorted(steps.items(), key=lambda pair: pair[1]["price"]):
        kw = round(step["quantity"] * KW)
        cut[unit] = step if kw <= room_kw else step | {"quantity": room_kw / KW}
        room_kw = max(room_kw - kw, 0)
    return cut


SPOT = Spot()
