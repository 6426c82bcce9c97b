"""The zonal auction, explained at a prompt."""

import re
from collections.abc import Mapping
from functools import partial

from bidder.formats.base import Ask, Guide
from protocol.messages import Fields, Welcome, parse_as
from protocol.zonal import Brief, Call, Product
from scenarios.errors import counted, shown
from scenarios.zonal.activity import MOST_LOTS, MOST_PACKAGES, Leeway
from scenarios.zonal.costs import Costs

_RULES = [
    "You sell load profiles in zones, in lots of 1 average MW. Each round, say how many.",
    "Prices may fall or rise. No bid may move you towards what has since become cheaper.",
    "Every bid is firm. You may be awarded any whole-lot mix of your own bids, and that binds you.",
    "You get the final prices, and make-whole for the most that the mix could lose you.",
    "If you miss a round, your last bid is repeated, or the nearest valid one.",
]
_PROXY = "A proxy phase follows: whole packages win, and each is paid at least its cost."


class ZonalGuide(Guide):
    def __init__(self, welcome: Welcome) -> None:
        self._auction = welcome.auction
        self._products = {p["name"]: parse_as(Product, p) for p in welcome.auction.products}
        brief = welcome.brief and parse_as(Brief, welcome.brief)
        self._costs = Costs.model_construct(**vars(brief)) if brief else None

    def introduction(self) -> list[str]:
        lines = [*_RULES, _PROXY if self._auction.terms.get("proxy") else ""]
        for p in self._products.values():
            lines.append(
                f"{p.name}: {p.profile} in {p.zone}; a lot is {max(p.weights):.3g} MW at its peak."
            )
        if costs := self._costs:
            lines.append(
                f"You have {costs.capacity:,.7g} MW in every hour. Your marginal costs are private:"
            )
            for name, linear, row in zip(
                costs.products, costs.linear, costs.quadratic, strict=True
            ):
                slopes = (f" {q:+g} x {p}" for p, q in zip(costs.products, row, strict=True) if q)
                lines.append(f"  {name}: {linear:,.2f}{''.join(slopes)}")
        return lines

    def situation(self, call: Fields, rewound: bool) -> list[str]:
        called, width = parse_as(Call, call), max(map(len, self._products))
        if called.phase == 2:
            return [
                "  Proxy phase: add packages, of which at most one wins. Your bids count already.",
                f"  The clock would have awarded you {_spell(called.provisional)}.",
            ]
        lines = []
        for product, price in called.prices.items():
            line = f"  {product:<{width}}  {price:>7,.2f}"
            for last in called.earlier[-1:]:
                rise = round(price - last.prices[product], 2)
                movement = f"{'up' if rise > 0 else 'down'} {abs(rise):,.2f}" if rise else ""
                line += f"  {movement:<10}  you had {counted(last.quantities[product], 'lot')}"
            lines.append(line)
        return lines

    async def interview(self, call: Fields, offer: Fields | None, ask: Ask) -> Fields:
        if (called := parse_as(Call, call)).phase != 2:
            lots = offer["quantities"] if offer else Leeway.of(called).standby()
            return {"quantities": await self._ask_lots("Lots", lots, ask)}
        before, packages = (offer or {}).get("packages", []), []
        count = await ask("Packages to add", str(len(before)), partial(_read_count, MOST_PACKAGES))
        for index in range(count):
            old = before[index] if index < len(before) else {"quantities": called.provisional}
            lots = await self._ask_lots(f"Package {index + 1}: lots", old["quantities"], ask)
            cost = old.get("cost", sum(called.prices[p] * n for p, n in lots.items()))
            cost = await ask(f"Package {index + 1}: cost an hour", f"{cost:.2f}", _read_cost)
            packages.append({"quantities": lots, "cost": cost})
        return {"packages": packages}

    async def _ask_lots(self, label: str, lots: Mapping[str, int], ask: Ask) -> dict[str, int]:
        read = partial(_read_count, MOST_LOTS)
        return {
            p: await ask(f"{label} of {p}", str(int(lots.get(p, 0))), read) for p in self._products
        }

    def describe(self, offer: Fields) -> str:
        if "quantities" in offer and not offer.get("packages"):
            return _spell(offer["quantities"])
        packages = (f"{_spell(p['quantities'])} for {p['cost']:,.2f}" for p in offer["packages"])
        return "; or ".join(packages) or "no further packages"

    def outlook(self, call: Fields, offer: Fields) -> tuple[str, bool]:
        if (called := parse_as(Call, call)).phase == 2:
            return "A package that wins is paid at least its cost.", False
        lots, costs = offer["quantities"], self._costs
        revenue = sum(called.prices.get(p, 0) * n for p, n in lots.items())
        hours = zip(
            *([w * lots.get(name, 0) for w in p.weights] for name, p in self._products.items()),
            strict=True,
        )
        peak = max(map(sum, hours))
        text = f"This bid is {peak:,.7g} MW at its peak"
        if not costs:
            return f"{text}, for {self._auction.currency} {revenue:,.2f} an hour.", False
        if peak > costs.capacity or any(n and p not in costs.products for p, n in lots.items()):
            return f"{text}. That is more than, or other than, you can deliver.", True
        earned = revenue - costs.cost(lots)
        verb = "lose" if earned < 0 else "earn"
        return (
            f"{text}, and would {verb} {self._auction.currency} {abs(earned):,.2f} an hour.",
            False,
        )


def _spell(lots: Mapping[str, int]) -> str:
    return ", ".join(f"{counted(int(n), 'lot')} of {p}" for p, n in lots.items() if n) or "no lots"


def _read_count(most: int, text: str) -> int:
    if not re.fullmatch("[0-9]{1,15}", text) or int(text) > most:
        raise ValueError(
            f"{shown(text)} is not a whole number from 0 to {most:,}; type digits only"
        )
    return int(text)


def _read_cost(text: str) -> float:
    if not re.fullmatch("[0-9]{1,12}([.,][0-9]{1,2})?", text):
        raise ValueError(f"{shown(text)} is not a cost with at most two decimals, like 4500.50")
    return float(text.replace(",", "."))
