"""The descending clock, as a user's own function sees and answers it."""

import numbers
from collections.abc import Mapping
from typing import Any

from bidder.formats.base import Interpreter, Unreadable
from protocol import clock as wire
from protocol.messages import Fields, parse_as
from scenarios.clock.allowance import Allowance
from scenarios.errors import shown, suggest
from scenarios.settings import HIGHEST_PRICE, MOST_LOTS


class ClockCall(wire.Call):
    """A round of the clock, as a user's function sees it."""

    round: int
    seat: str
    products: list[wire.Product]

    def nearest(self, lots: Mapping[str, int]) -> dict[str, int]:
        """As many of these lots as the rules allow, with the restricted ones."""
        return Allowance.of(self).nearest(lots)


class ClockInterpreter(Interpreter):
    def call(self, round_number: int, call: Fields) -> ClockCall:
        known = {"round": round_number, "seat": self.seat, "products": self.products}
        return parse_as(ClockCall, call | known)

    def offer(self, answer: object) -> Fields:
        if not (isinstance(answer, Mapping) and isinstance(answer.get("quantities"), Mapping)):
            return {"quantities": self._lots(answer)}
        offer: Fields = {"quantities": self._lots(answer["quantities"])}
        for key in answer.keys() - offer.keys():
            if key not in wire.Offer.model_fields:
                hint = suggest(str(key), wire.Offer.model_fields)
                raise Unreadable(f"an offer has no {key!r}; {hint}")
            offer[key] = self._steps(key, answer[key])
        return offer

    def _lots(self, answer: object) -> dict[str, int]:
        if not isinstance(answer, Mapping) or not all(isinstance(key, str) for key in answer):
            raise Unreadable(
                f"returned {shown(answer)}; return lots by product name, "
                f"like {{{self.products[0]['name']!r}: 10}}"
            )
        return {product: whole_lots(lots) for product, lots in answer.items()}

    def _steps(self, key: str, by_product: Any) -> Fields:
        try:
            return {
                str(product): [
                    {"lots": whole_lots(step["lots"]), "price": _price(step["price"])}
                    for step in steps
                ]
                for product, steps in by_product.items()
            }
        except (AttributeError, LookupError, TypeError, ValueError):
            raise Unreadable(
                f"{key} is {shown(by_product)}; give a list for each product, "
                f"like {{{self.products[0]['name']!r}: [{{'lots': 10, 'price': 62.5}}]}}"
            ) from None


def whole_lots(lots: object) -> int:
    """A plain int, also from numpy's numbers. The auctioneer judges the rest of the offer."""
    is_number = isinstance(lots, numbers.Real) and not isinstance(lots, bool)
    if is_number and 0 <= lots <= MOST_LOTS and lots == int(lots):  # type: ignore[operator,call-overload]
        return int(lots)  # type: ignore[call-overload,no-any-return]
    raise Unreadable(
        f"{shown(lots)} is not a whole number of lots from 0 to {MOST_LOTS:,} (bad_quantity)"
    )


def _price(price: Any) -> float:
    if isinstance(price, str | bool) or not abs(float(price)) <= HIGHEST_PRICE:
        raise ValueError
    return float(price)
