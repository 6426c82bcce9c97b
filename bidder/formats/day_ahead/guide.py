"""The day-ahead auction, explained at a prompt."""

import itertools
import re
from decimal import Decimal

from bidder.formats.base import Ask, Guide
from protocol.day_ahead import Brief, Call
from protocol.messages import Fields, Welcome, parse_as
from scenarios.errors import listed, shown
from scenarios.steps.amounts import Steps, added, figure, spelt

MOST_PRODUCTS_SHOWN = 100
KEEP, FOR_THE_REST = "keep", "all"

_PAID = {
    "last-accepted": "the dearest accepted step",
    "first-rejected": "the cheapest step that is not fully accepted",
}
_NUMBER = r"[0-9]{1,10}(?:[.,][0-9]{1,15})?"
_STEP = re.compile(rf"({_NUMBER})(?: +at +| *@ *)(-?{_NUMBER})")
_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2},[0-9]{3}")


class DayAheadGuide(Guide):
    def __init__(self, welcome: Welcome) -> None:
        self._auction = welcome.auction
        self._products = [str(product["name"]) for product in welcome.auction.products]
        blocks = parse_as(Brief, welcome.brief).blocks if welcome.brief else []
        self._costs = [(block.cost, block.quantity) for block in blocks]

    def introduction(self) -> list[str]:
        paid = _PAID.get(self._auction.terms.get("price_rule", ""), "the marginal step")
        unit = f"{self._auction.currency}/MWh"
        lines = [
            "There is one sealed round. If you miss it, you offer nothing.",
            f"The cheapest steps are accepted first. All are paid the price of {paid}.",
            f"Type MWh at {unit}, such as `40 at 50; 20 at 62.5`, or `none`.",
        ]
        if len(self._products) > 1:
            lines.append(f"End with `{FOR_THE_REST}` to offer the same in every later product.")
        if self._costs:
            lines.append(f"Your private costs: {spelt(self._costs, len(self._costs))}.")
        return lines

    def situation(self, call: Fields, rewound: bool) -> list[str]:
        called, width = parse_as(Call, call), max(map(len, self._products))
        lines = [
            f"  {product:<{width}}  demand "
            + (
                spelt([(bid.price, bid.quantity) for bid in demand])
                if isinstance(demand, list)
                else figure(demand)
            )
            for product, demand in itertools.islice(called.demand.items(), MOST_PRODUCTS_SHOWN)
        ]
        if (rest := len(called.demand) - len(lines)) > 0:
            lines.append(f"  and {rest:,} more")
        if called.capacity is not None:
            lines.append(f"  You may offer up to {figure(called.capacity)} MWh in each product.")
        return lines

    async def interview(self, call: Fields, offer: Fields | None, ask: Ask) -> Fields:
        answers: dict[str, Steps] = {}
        steps, for_the_rest = self._costs, False
        for product in self._products:
            if not for_the_rest:
                default = _steps_in(offer, product) if offer else steps
                steps, for_the_rest = await _ask_steps(ask, product, default)
            answers[product] = steps
        return {
            "steps": {
                product: [{"price": price, "quantity": quantity} for price, quantity in steps]
                for product, steps in answers.items()
                if steps
            }
        }

    def describe(self, offer: Fields) -> str:
        offered = {p: steps for p in self._products if (steps := _steps_in(offer, p))}
        alike = all(steps == _steps_in(offer, self._products[0]) for steps in offered.values())
        if alike and len(offered) == len(self._products) > 1:
            return f"{spelt(offered[self._products[0]])} in every product"
        parts = (f"{spelt(steps)} in {product}" for product, steps in offered.items())
        return listed(parts, most=6) or "nothing"

    def outlook(self, call: Fields, offer: Fields) -> tuple[str, bool]:
        """The round may close on this bid, so offering nothing needs a second thought."""
        total = added(size for product in self._products for _, size in _steps_in(offer, product))
        if not total:
            return "This bid offers nothing, so you would sell nothing.", True
        return f"This bid offers {figure(total)} MWh in all.", False


def _steps_in(offer: Fields, product: str) -> Steps:
    return [(step["price"], step["quantity"]) for step in offer["steps"].get(product, [])]


async def _ask_steps(ask: Ask, product: str, default: Steps) -> tuple[Steps, bool]:
    """The steps, and whether they hold for the later products too."""

    def read(text: str) -> tuple[Steps, bool]:
        text = text.casefold().strip()
        steps = text.removesuffix(FOR_THE_REST).strip(" ;")
        return default if steps in ("", KEEP) else read_steps(steps), text.endswith(FOR_THE_REST)

    text = "; ".join(f"{typed(size)} at {typed(price)}" for price, size in default) or "none"
    return await ask(f"Steps for {product}", text if len(text) <= 60 else KEEP, read)


def typed(number: float) -> str:
    return f"{Decimal(repr(round(number, 15))).normalize():f}"


def read_steps(text: str) -> Steps:
    steps = []
    for part in text.split(";") if text != "none" else ():
        if not (found := _STEP.fullmatch(part.strip())):
            raise ValueError(
                f"{shown(part.strip())} is not a quantity at a price; "
                "type steps such as `40 at 50; 20 at 62.5`, or `none`"
            )
        for number in filter(_THOUSANDS.fullmatch, found.groups()):
            raise ValueError(f"{number} could have decimals or thousands; use a point, or no mark")
        quantity, price = (float(number.replace(",", ".")) for number in found.groups())
        steps.append((price, quantity))
    return steps
