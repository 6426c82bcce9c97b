"""The spot market, explained at a prompt."""

import itertools
from collections.abc import Iterator

from bidder.formats.base import Ask, Guide
from bidder.formats.day_ahead.guide import read_steps, typed
from protocol.messages import Fields, Welcome, parse_as
from protocol.spot import Call
from scenarios.errors import counted, listed
from scenarios.settings import NAME_LETTERS
from scenarios.steps.amounts import added, figure

MOST_SHOWN = 24
MOST_ASKED = 24  # steps, beyond which a person is first asked whether to go through them
CUT, FOR_THE_REST = "cut", "all"


class SpotGuide(Guide):
    def __init__(self, welcome: Welcome) -> None:
        self._auction = welcome.auction
        self._products = {str(product["name"]): product for product in welcome.auction.products}

    def introduction(self) -> list[str]:
        return [
            "Offer a price and a quantity for each of your units in each product. The cheapest "
            "are accepted first, and all are paid the price of the dearest that is.",
            "A price may only fall. Accepted MW stay on offer until somebody replaces them.",
            "If you miss a round, your offer repeats. The market ends when nothing changes.",
            f"Type MW at {self._auction.currency}/MWh, such as `40 at 50`; `{CUT}` to undercut the "
            f"market; or `none`. End with `{FOR_THE_REST}` for the unit's later products too.",
        ]

    def situation(self, call: Fields, rewound: bool) -> list[str]:
        called, width = parse_as(Call, call), max(map(len, self._products))
        lines = []
        for name, product in itertools.islice(self._products.items(), MOST_SHOWN):
            sold = added(own.get(name, 0) for own in called.accepted.values())
            forced = added(own.get(name, 0) for own in called.forced.values())
            slope = f" less price / {product['slope']:g}" if product.get("slope") else ""
            lines.append(
                f"  {name:<{width}}  price {figure(called.prices[name], 2)}, "
                f"demand {figure(product['demand'])} MW{slope}"
                + f"; you sell {figure(sold)}" * bool(called.previous)
                + f", of which {figure(forced)} are forced" * bool(forced)
            )
        if (rest := len(self._products) - len(lines)) > 0:
            lines.append(f"  and {rest:,} more")
        return lines

    async def interview(self, call: Fields, offer: Fields | None, ask: Ask) -> Fields:
        start = offer or {"units": call["previous"], "loads": call["loads"]}
        units = dict(start["units"])
        if len(units) * len(self._products) > MOST_ASKED:
            names = await ask("Units to change, or add, between commas", "none", _read_names)
        elif units:
            names = [*units, *await ask("New units, between commas", "none", _read_names)]
        else:
            names = await ask("Your units, between commas", "plant", _read_names)
        for unit in dict.fromkeys(names):
            units[unit] = await self._ask_unit(unit, units.get(unit, {}), call, ask)
        # An inherited pump with nothing on offer would buy its whole load, at any price.
        active = {unit for unit, _, _ in _steps({"units": units})}
        loads = {unit: mw for unit, mw in start.get("loads", {}).items() if unit in active}
        return start | {"units": units, "loads": loads}

    async def _ask_unit(self, unit: str, steps: Fields, call: Fields, ask: Ask) -> Fields:
        answers, products = dict(steps), list(self._products)
        while products:

            def read(text: str) -> Fields:
                text = text.casefold().strip()
                wish = text.removesuffix(FOR_THE_REST).strip()
                meant = products if text.endswith(FOR_THE_REST) else products[:1]
                return {p: _read_step(wish, steps.get(p), call, unit, p) for p in meant}

            last = steps.get(products[0])
            default = _spelt(last) if last and last["quantity"] else "none"
            answered = await ask(f"{unit} in {products[0]}", default, read)
            answers |= answered
            del products[: len(answered)]
        return {product: step for product, step in answers.items() if step}

    def describe(self, offer: Fields) -> str:
        return in_words(offer)

    def outlook(self, call: Fields, offer: Fields) -> tuple[str, bool]:
        """A cut below the market's next step cannot be taken back, and may be a slip."""
        offered = {(unit, product): step for unit, product, step in _steps(offer)}
        withdrawn = sum(
            mw > offered.get((unit, product), {}).get("quantity", 0)
            for unit, own in call["accepted"].items()
            for product, mw in own.items()
        )
        deep = sum(
            step["price"] < min(_undercut(call, product), ceiling(call, unit, product))
            for (unit, product), step in offered.items()
        )
        words = f"This bid has {counted(len(offered), 'offer')}."
        if deep:
            words += f" It cuts {counted(deep, 'price')} by more than the decrement, for good."
        if withdrawn:
            words += " What it withdraws of your accepted MW stays on offer until it is replaced."
        return words, bool(deep)


def in_words(offer: Fields) -> str:
    parts = (f"{unit} {_spelt(step)} in {product}" for unit, product, step in _steps(offer))
    return listed(parts, most=6) or "nothing"


def _steps(offer: Fields) -> Iterator[tuple[str, str, Fields]]:
    for unit, own in offer["units"].items():
        yield from ((unit, product, step) for product, step in own.items() if step["quantity"])


def _spelt(step: Fields) -> str:
    return f"{typed(step['quantity'])} at {typed(step['price'])}"


def _undercut(call: Fields, product: str) -> float:
    return float(round(call["prices"][product] - call["decrement"], 6))


def ceiling(call: Fields, unit: str, product: str) -> float:
    last = call["previous"].get(unit, {}).get(product)
    return float(last["price"] if last else call["opening_price"])


def _read_names(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",") if text.strip().casefold() != "none"]
    if not all(0 < len(name) <= NAME_LETTERS and name.isprintable() for name in names):
        raise ValueError("type names such as `coal, gas`, or `none`")
    return names


def _read_step(
    wish: str, last: Fields | None, call: Fields, unit: str, product: str
) -> Fields | None:
    highest = ceiling(call, unit, product)
    if not wish:
        return last
    if wish == "none":
        return last and last | {"quantity": 0}
    if wish == CUT:
        return last and last | {"price": min(highest, _undercut(call, product))}
    try:
        [(price, quantity)] = read_steps(wish)
    except ValueError:
        raise ValueError(
            f"type one quantity at a price, such as `1200 at 49.5`, with no mark between the "
            f"thousands; or `{CUT}`, or `none`"
        ) from None
    if price > highest:
        raise ValueError(f"prices may only fall, and in {product} yours is {figure(highest, 2)}")
    if round(quantity, 3) != quantity:
        raise ValueError("a quantity is a multiple of 0.001 MW")
    return {"price": price, "quantity": quantity}
