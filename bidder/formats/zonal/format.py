"""The zonal auction, as any bidder in it sees it."""

import math

from bidder.formats.base import Format
from bidder.formats.zonal.guide import ZonalGuide
from bidder.formats.zonal.interpreter import ZonalInterpreter
from bidder.safeguards import Safeguards
from protocol.messages import Fields, parse_as
from protocol.zonal import Call
from scenarios.clock.allowance import Bound, Lots
from scenarios.zonal.activity import Leeway


class Zonal(Format):
    guide = ZonalGuide
    interpreter = ZonalInterpreter

    def least_offer(self, call: Fields) -> Fields:
        if (called := parse_as(Call, call)).phase == 2:
            return {"packages": []}
        leeway = Leeway.of(called)
        return {"quantities": leeway.nearest({}) or leeway.last()}

    def last_offer(self, call: Fields) -> Fields:
        called = parse_as(Call, call)
        return (
            {"packages": []} if called.phase == 2 else {"quantities": Leeway.of(called).standby()}
        )

    def restrain(self, offer: Fields, call: Fields, safeguards: Safeguards) -> Fields:
        """If no valid bid is within the limits, the rule wins: a refused bid protects less."""
        if not safeguards.has_limits:
            return offer
        called = parse_as(Call, call)
        limits = lot_limits(safeguards, list(called.prices))
        if offer.get("packages"):
            kept = (p for p in offer["packages"] if _within(p["quantities"], limits))
            return {**offer, "packages": [_raised(package, safeguards) for package in kept]}
        limits += [
            Bound({p: 1}, 0)
            for p, price in called.prices.items()
            if price < safeguards.lowest_in(p)
        ]
        if _within(lots := offer.get("quantities", {}), limits):
            return offer
        leeway, cut = Leeway.of(called), _cut(dict(lots), limits, called)
        return {
            **offer,
            "quantities": leeway.nearest(cut, limits) or leeway.nearest(cut) or leeway.last(),
        }


ZONAL = Zonal()


def lot_limits(safeguards: Safeguards, products: list[str]) -> list[Bound]:
    most = safeguards.most_lots
    if isinstance(most, dict):
        return [Bound({product: 1}, lots) for product, lots in most.items()]
    return [] if most is None else [Bound(dict.fromkeys(products, 1), most)]


def _within(lots: Lots, limits: list[Bound]) -> bool:
    return all(limit.slack(lots) >= 0 for limit in limits)


def _cut(lots: dict[str, int], limits: list[Bound], call: Call) -> dict[str, int]:
    """The narrowest limit first, and under each the cheapest product first."""
    for limit in sorted(limits, key=lambda limit: len(limit.weights)):
        for product in sorted(
            limit.weights.keys() & lots.keys(), key=lambda p: (call.prices[p], p)
        ):
            lots[product] = max(lots[product] + min(limit.slack(lots), 0), 0)
    return lots


def _raised(package: Fields, safeguards: Safeguards) -> Fields:
    least = sum(lots * max(safeguards.lowest_in(p), 0) for p, lots in package["quantities"].items())
    return (
        package
        if package["cost"] >= least
        else {**package, "cost": math.ceil(round(least * 100, 6)) / 100}
    )
