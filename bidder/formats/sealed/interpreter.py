"""The sealed-bid auction, as a user's own function sees and answers it."""

import contextlib
import numbers
from collections.abc import Mapping
from decimal import Decimal

from bidder.formats.base import Interpreter, Unreadable
from protocol import sealed as wire
from protocol.messages import Fields, parse_as
from scenarios.errors import shown
from scenarios.settings import HIGHEST_PRICE


class SealedCall(wire.Call):
    """A round of a sealed-bid auction, as a user's function sees it."""

    round: int
    seat: str
    products: list[wire.Product]


class SealedInterpreter(Interpreter):
    def call(self, round_number: int, call: Fields) -> SealedCall:
        return parse_as(
            SealedCall,
            {**call, "round": round_number, "seat": self.seat, "products": self.products},
        )

    def offer(self, answer: object) -> Fields:
        """The auctioneer judges the cents and the reserve."""
        is_offer = isinstance(answer, Mapping) and answer.keys() == {"price"}
        price = answer["price"] if is_offer else answer  # type: ignore[index]
        if price is None:
            return {"price": None}
        if isinstance(price, numbers.Real | Decimal) and not isinstance(price, bool):
            with contextlib.suppress(OverflowError, ValueError):
                if 0 <= float(price) <= HIGHEST_PRICE:
                    return {"price": _as_written(price)}
        raise Unreadable(
            f"returned {shown(answer)}; return a price from 0 to {HIGHEST_PRICE:,}, like 61.5, "
            "or None to abstain (bad_price)"
        )


def _as_written(price: numbers.Real | Decimal) -> float:
    """numpy's float32 prints as 61.3, but converts to 61.29999923."""
    return float(price if isinstance(price, numbers.Rational) else str(price))
