"""The descending clock, explained at a prompt."""

import re
from functools import partial

from bidder.formats.base import Ask, Guide
from protocol.clock import Brief, Call
from protocol.messages import Fields, Welcome, parse_as
from scenarios.clock.allowance import Allowance
from scenarios.clock.answers import Span, priceable
from scenarios.clock.blocks import Block, profit
from scenarios.errors import counted, shown

_RULES = [
    "You sell lots of 1 average MW. Each round, say how many you would sell at the prices called.",
    "A price falls while too many lots are on offer. You sell what stands at the final prices.",
    "Lots in an open product are free to move or withdraw. In a closed one they must stay.",
]
_FALLING_TOTAL = "Your total can never rise: lots that you leave out are gone for good."
_TERMS = {
    "revealed_preference": "No bid may move you towards what has since become cheaper.",
    "protect_demand": "A lot that demand needs may not leave. It gets at least its last price.",
    "exit_prices": "For lots that you take out, you may name the lowest price you would accept.",
    "phase_two": "A sealed round follows the clock. The cheapest lots win, each at its own price.",
    "suspension": "The auction is suspended if round 1 shows too little competition.",
}
_MISSED = {
    "withdraw": "If you miss a round, you lose your free lots.",
    "repeat": "If you miss a round, your last offer is repeated.",
}
_STEP = re.compile(r"(?:([0-9]{1,15}) +at +)?(-?[0-9]{1,10}(?:[.,][0-9]{1,2})?)")


class ClockGuide(Guide):
    def __init__(self, welcome: Welcome) -> None:
        self._auction = welcome.auction
        self._products = [str(product["name"]) for product in welcome.auction.products]
        blocks = parse_as(Brief, welcome.brief).blocks if welcome.brief else []
        self._blocks = [Block(lots=block.lots, cost=block.cost) for block in blocks]
        self._prices_before = welcome.history[-1]["call"]["prices"] if welcome.history else {}

    def introduction(self) -> list[str]:
        terms = self._auction.terms
        lines = [*_RULES, "" if terms.get("revealed_preference") else _FALLING_TOTAL]
        lines += (words for term, words in _TERMS.items() if terms.get(term))
        lines.append(_MISSED.get(terms.get("missed_bid", ""), ""))
        if self._blocks:
            costs = (f"{counted(block.lots, 'lot')} at {block.cost:,.2f}" for block in self._blocks)
            lines.append(
                f"Your private costs, in {self._auction.currency}/MWh: {', '.join(costs)}."
            )
        return lines

    def situation(self, call: Fields, rewound: bool) -> list[str]:
        called, width = parse_as(Call, call), max(map(len, self._products))
        before, self._prices_before = {} if rewound else self._prices_before, called.prices
        if called.phase == 2:
            return ["  Phase 2: name one or two prices for the lots that you hold in each product."]
        lines = []
        for product, price in called.prices.items():
            fall = round(before.get(product, price) - price, 2)
            movement = f"down {fall:,.2f}" if fall > 0 else ""
            lines.append(
                f"  {product:<{width}}  {price:>7,.2f}  {movement:<10}"
                f"  {'open' if product in called.open else 'closed':<6}"
                f"  you had {counted(called.previous[product], 'lot')}{_remarks(called, product)}"
            )
        restricted = called.eligibility - called.free_lots
        totals = f"{called.free_lots:,} free, {restricted:,} restricted"
        if called.switch_limit is not None:
            totals += f". You may switch {called.switch_limit:,}"
        return [*lines, f"  Your eligibility is {counted(called.eligibility, 'lot')}: {totals}."]

    async def interview(self, call: Fields, offer: Fields | None, ask: Ask) -> Fields:
        called = parse_as(Call, call)
        lots = called.previous if called.phase == 2 else await self._ask_lots(called, offer, ask)
        key, verb = ("steps", "Price") if called.phase == 2 else ("exits", "Exit price")
        priced = {}
        for product, span in priceable(called, lots).items():
            steps = (offer or {}).get(key, {}).get(product, [])
            fits = sum(step["lots"] for step in steps) == span.lots
            priced[product] = await ask(
                f"{verb} for {counted(span.lots, 'lot')} of {product}, "
                f"from {span.lowest:.2f} to {span.highest:.2f}",
                _spell(steps) if fits else f"{span.highest:.2f}",
                partial(_read_steps, span),
            )
        return {"quantities": lots, key: priced} if priced else {"quantities": lots}

    async def _ask_lots(self, call: Call, offer: Fields | None, ask: Ask) -> dict[str, int]:
        lots = {p: had - call.denied.get(p, 0) for p, had in call.previous.items()}
        if len(self._products) == 1 and not (call.earlier or any(call.previous.values())):
            lots = dict.fromkeys(lots, call.eligibility)  # Enter must not give everything up
        lots = offer["quantities"] if offer else Allowance.of(call).nearest(lots)
        answers = {}
        for product in self._products:
            least = f", at least {call.restricted[product]:,}" * bool(call.restricted[product])
            default = str(int(lots.get(product, 0)))
            answers[product] = await ask(f"Lots of {product}{least}", default, _read_lots)
        return answers

    def describe(self, offer: Fields) -> str:
        parts = []
        for product, lots in offer["quantities"].items():
            steps, exits = (offer.get(key, {}).get(product) for key in ("steps", "exits"))
            prices = (
                f" ({_spell(steps)})" if steps else f" (leaving: {_spell(exits)})" if exits else ""
            )
            if lots or prices:
                parts.append(f"{counted(int(lots), 'lot')} of {product}{prices}")
        return ", ".join(parts) or "no lots"

    def outlook(self, call: Fields, offer: Fields) -> tuple[str, bool]:
        called, lots = parse_as(Call, call), offer["quantities"]
        given_up = called.eligibility - sum(lots.values())
        if given_up < 0 or any(lots.get(p, 0) < held for p, held in called.restricted.items()):
            return "", False  # the auctioneer will name the limit
        if called.phase == 2:
            return "Each lot that wins is paid the price that you named.", False
        lost = f"{counted(given_up, 'lot')} for good" if given_up else "no lots"
        text = f"This bid gives up {lost}."
        if self._auction.terms.get("revealed_preference"):
            text = f"This bid leaves out {counted(given_up, 'lot')}."
        if self._blocks:
            earned = profit(self._blocks, called.prices, lots)
            amount = f"{self._auction.currency} {abs(earned):,.2f}"
            text += (
                f" At these prices it would {'lose' if earned < 0 else 'earn'} {amount} an hour."
            )
        return text, given_up > 0


def _remarks(call: Call, product: str) -> str:
    remarks = f", {denied:,} of them denied" if (denied := call.denied.get(product)) else ""
    if product in call.load_caps:
        remarks += f"; at most {call.load_caps[product]:,}"
    if product in call.excess:
        excess = dict.fromkeys(call.excess[product] or ())
        remarks += f"; excess supply {' to '.join(f'{n:,}' for n in excess) or 'withheld'}"
    return remarks


def _read_lots(text: str) -> int:
    if not re.fullmatch("[0-9]{1,15}", text):
        raise ValueError(f"{shown(text)} is not a whole number of lots; type digits only")
    return int(text)


def _spell(steps: list[Fields]) -> str:
    return "; ".join(f"{int(step['lots'])} at {step['price']:.2f}" for step in steps)


def _read_steps(span: Span, text: str) -> list[Fields]:
    steps: list[Fields] = []
    for part in text.split(";"):
        if not (found := _STEP.fullmatch(part.strip())):
            raise ValueError(
                f"{shown(text)} is not a price with at most two decimals; type one, or steps "
                f"such as `1 at {span.lowest:.2f}; {span.lots - 1} at {span.highest:.2f}`"
            )
        steps.append(
            {"lots": int(found[1] or span.lots), "price": float(found[2].replace(",", "."))}
        )
    if (lots := sum(step["lots"] for step in steps)) != span.lots:
        raise ValueError(f"the steps have {counted(lots, 'lot')}, and need {span.lots:,}")
    return steps
