"""The day-ahead auction, as a user's own function sees and answers it."""

import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from bidder.formats.base import Interpreter, Unreadable
from protocol import day_ahead as wire
from protocol.messages import Fields, parse_as
from scenarios.errors import shown, suggest
from scenarios.settings import HIGHEST_PRICE, MOST_LOTS

_RANGES = {"price": (-HIGHEST_PRICE, HIGHEST_PRICE), "quantity": (0, MOST_LOTS)}


class DayAheadCall(wire.Call):
    """The round of a day-ahead auction, as a user's function sees it."""

    round: int
    seat: str
    products: list[wire.Product]


class DayAheadInterpreter(Interpreter):
    def call(self, round_number: int, call: Fields) -> DayAheadCall:
        known = {"round": round_number, "seat": self.seat, "products": self.products}
        return parse_as(DayAheadCall, call | known)

    def offer(self, answer: object) -> Fields:
        """Steps by product, with or without the wire's `steps` around them, or a list for all."""
        names = [product["name"] for product in self.products]
        if isinstance(answer, Mapping) and isinstance(answer.get("steps"), Mapping):
            if extra := answer.keys() - {"steps"}:
                raise Unreadable(f"an offer has no {shown(extra.pop())}; it has only 'steps'")
            answer = answer["steps"]
        if not isinstance(answer, Mapping):
            answer = dict.fromkeys(names, self._listed(answer))
        offer, count = {}, 0
        for product, steps in answer.items():
            if product not in names:
                hint = suggest(str(product), names)
                raise Unreadable(f"{shown(product)} is not on sale (unknown_product); {hint}")
            offer[str(product)] = [self._step(step) for step in self._listed(steps)]
            if (count := count + len(offer[product])) > wire.MOST_STEPS:
                raise Unreadable(f"an offer has at most {wire.MOST_STEPS:,} steps (too_large)")
        return {"steps": offer}

    def _listed(self, steps: object) -> list[object]:
        if not isinstance(steps, Iterable) or isinstance(steps, str | bytes | Mapping):
            raise self._misshapen(steps)
        try:  # a generator runs the user's code, and may never end
            return [step for _, step in zip(range(wire.MOST_STEPS + 1), steps, strict=False)]
        except Exception as error:
            raise Unreadable(f"its steps failed: {type(error).__name__}: {error}") from None

    def _step(self, step: object) -> Fields:
        """A bare pair will not do: nothing in it says which number is the price."""
        if isinstance(step, wire.Step):
            step = step.model_dump()
        if not isinstance(step, Mapping) or step.keys() != _RANGES.keys():
            raise self._misshapen(step)
        return {key: read_number(key, step[key]) for key in _RANGES}

    def _misshapen(self, part: object) -> Unreadable:
        return Unreadable(
            f"returned {shown(part)}; return a list of steps, or one for each product, "
            f"like {{{self.products[0]['name']!r}: [{{'price': 50, 'quantity': 40}}]}}"
        )


def read_number(key: str, value: Any) -> float:
    least, most = _RANGES[key]
    if isinstance(value, Decimal) and value.is_finite():
        value = float(value)
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if is_number and least <= value <= most:
        return float(value)
    raise Unreadable(f"{shown(value)} is not a {key} from {least:,} to {most:,} (bad_{key})")
