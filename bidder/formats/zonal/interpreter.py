"""The zonal auction, as a user's own function sees and answers it."""

import numbers
from collections.abc import Mapping
from typing import Any

from bidder.formats.base import Interpreter, Unreadable
from bidder.formats.clock.interpreter import whole_lots
from protocol import zonal as wire
from protocol.messages import Fields, parse_as
from scenarios.errors import shown, suggest
from scenarios.zonal.activity import HIGHEST_COST, Leeway


class ZonalCall(wire.Call):
    """A round of a zonal auction, as a user's function sees it."""

    round: int
    seat: str
    products: list[wire.Product]

    def nearest(self, lots: Mapping[str, int]) -> dict[str, int]:
        """The bid that obeys the activity rule, and differs from these lots by fewest."""
        for name in lots.keys() - self.prices.keys():
            raise ValueError(f"{shown(name)} is not on sale; {suggest(str(name), self.prices)}")
        leeway = Leeway.of(self)
        return leeway.nearest({p: whole_lots(n) for p, n in lots.items()}) or leeway.last()


class ZonalInterpreter(Interpreter):
    _phase = 1

    def call(self, round_number: int, call: Fields) -> ZonalCall:
        known = {"round": round_number, "seat": self.seat, "products": self.products}
        called = parse_as(ZonalCall, call | known)
        self._phase = called.phase
        return called

    def offer(self, answer: object) -> Fields:
        key = "packages" if self._phase == 2 else "quantities"
        if isinstance(answer, Mapping) and isinstance(answer.get(key), Mapping | list):
            answer = answer[key]
        return {key: self._packages(answer) if self._phase == 2 else self._lots(answer)}

    def _lots(self, answer: object) -> dict[str, int]:
        if not isinstance(answer, Mapping) or not all(isinstance(key, str) for key in answer):
            example = {self.products[0]["name"]: 10}
            raise Unreadable(
                f"returned {shown(answer)}; return lots by product name, like {example}"
            )
        return {product: whole_lots(lots) for product, lots in answer.items()}

    def _packages(self, answer: Any) -> list[Fields]:
        if isinstance(answer, list | tuple) and all(map(_is_package, answer)):
            return [
                {"quantities": self._lots(p["quantities"]), "cost": float(p["cost"])}
                for p in answer
            ]
        example = [{"quantities": {self.products[0]["name"]: 10}, "cost": 450}]
        raise Unreadable(
            f"returned {shown(answer)}; in the proxy phase (call.phase == 2) return a list of "
            f"packages, like {example}, or []"
        )


def _is_package(entry: object) -> bool:
    if not isinstance(entry, Mapping) or entry.keys() != {"quantities", "cost"}:
        return False
    cost = entry["cost"]
    return (
        isinstance(cost, numbers.Real)
        and not isinstance(cost, bool)
        and -1 < float(cost) <= HIGHEST_COST
    )
