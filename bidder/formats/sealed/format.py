"""The sealed-bid auction, as any bidder in it sees it."""

import math
from collections.abc import Mapping

from bidder.formats.base import Format
from bidder.formats.sealed.guide import SealedGuide
from bidder.formats.sealed.interpreter import SealedInterpreter
from bidder.safeguards import Safeguards
from protocol.messages import Fields, parse_as
from protocol.sealed import Call


class Sealed(Format):
    guide = SealedGuide
    interpreter = SealedInterpreter

    def least_offer(self, call: Fields) -> Fields:
        return {"price": None}

    def last_offer(self, call: Fields) -> Fields:
        return {"price": None}  # or there would not have been another round

    def restrain(self, offer: Fields, call: Fields, safeguards: Safeguards) -> Fields:
        if offer["price"] is None or not safeguards.has_limits:
            return offer
        called = parse_as(Call, call)
        lowest, most = _limit(safeguards.lowest_price), _limit(safeguards.most_lots)
        if most is not None and (called.quantity is None or called.quantity > most):
            return self.least_offer(call)  # the contract cannot be won in part
        if lowest is None or offer["price"] >= lowest:
            return offer
        return within_reserve(math.ceil(round(lowest * 100, 6)) / 100, called)


def within_reserve(price: float, call: Call) -> Fields:
    """The offer of that price, or an abstention if the reserve forbids it."""
    return {
        "price": None if call.reserve_price is not None and price > call.reserve_price else price
    }


def _limit(limit: float | Mapping[str, float] | None) -> float | None:
    """A table of limits can name only the one product on sale."""
    return next(iter(limit.values()), None) if isinstance(limit, Mapping) else limit


SEALED = Sealed()
