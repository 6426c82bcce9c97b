"""The descending clock, explained at a prompt."""

import re

from bidder.formats.base import Guide, Question
from protocol.clock import Brief, Call
from protocol.messages import Fields, Welcome, parse_as
from scenarios.blocks import Block, profit
from scenarios.errors import counted, shown

_RULES = [
    "You sell lots of 1 average MW. Each round, say how many you would sell at the prices called.",
    "A price falls while too many lots are on offer. You sell what stands at the final prices.",
    "Your total can never rise: lots that you leave out are gone for good.",
    "Lots in an open product are free to move or withdraw. In a closed one they must stay.",
]
_MISSED = {
    "withdraw": "If you miss a round, you lose your free lots.",
    "repeat": "If you miss a round, your last offer is repeated.",
}


class ClockGuide(Guide):
    def __init__(self, welcome: Welcome) -> None:
        self._auction = welcome.auction
        self._products = [str(product["name"]) for product in welcome.auction.products]
        blocks = parse_as(Brief, welcome.brief).blocks if welcome.brief else []
        self._blocks = [Block(lots=block.lots, cost=block.cost) for block in blocks]
        self._prices_before = welcome.history[-1]["call"]["prices"] if welcome.history else {}

    def introduction(self) -> list[str]:
        lines = [*_RULES, _MISSED.get(self._auction.terms.get("missed_bid", ""), "")]
        if self._blocks:
            costs = (f"{counted(block.lots, 'lot')} at {block.cost:,.2f}" for block in self._blocks)
            lines.append(
                f"Your private costs, in {self._auction.currency}/MWh: {', '.join(costs)}."
            )
        return lines

    def situation(self, call: Fields, rewound: bool) -> list[str]:
        called, width = parse_as(Call, call), max(map(len, self._products))
        before, self._prices_before = {} if rewound else self._prices_before, called.prices
        lines = []
        for product, price in called.prices.items():
            fall = round(before.get(product, price) - price, 2)
            movement = f"down {fall:,.2f}" if fall > 0 else ""
            lines.append(
                f"  {product:<{width}}  {price:>7,.2f}  {movement:<10}"
                f"  {'open' if product in called.open else 'closed':<6}"
                f"  you had {counted(called.previous[product], 'lot')}"
            )
        restricted = called.eligibility - called.free_lots
        totals = f"{called.free_lots:,} free, {restricted:,} restricted"
        return [*lines, f"  Your eligibility is {counted(called.eligibility, 'lot')}: {totals}."]

    def questions(self, call: Fields, offer: Fields | None) -> list[Question]:
        called = parse_as(Call, call)
        lots = offer["quantities"] if offer else called.previous
        if not offer and len(self._products) == 1:  # Enter in round 1 must not give everything up
            lots = {self._products[0]: called.eligibility}
        return [
            Question(
                f"Lots of {product}" + (f", at least {least:,}" if least else ""),
                str(int(lots.get(product, 0))),
            )
            for product in self._products
            for least in [called.restricted[product]]
        ]

    def check_answer(self, text: str) -> None:
        if not re.fullmatch("[0-9]{1,15}", text):
            raise ValueError(f"{shown(text)} is not a whole number of lots; type digits only")

    def read(self, answers: list[str]) -> Fields:
        return {"quantities": dict(zip(self._products, map(int, answers), strict=True))}

    def describe(self, offer: Fields) -> str:
        offered = [(product, int(lots)) for product, lots in offer["quantities"].items() if lots]
        return ", ".join(f"{counted(lots, 'lot')} of {name}" for name, lots in offered) or "no lots"

    def outlook(self, call: Fields, offer: Fields) -> tuple[str, bool]:
        called, lots = parse_as(Call, call), offer["quantities"]
        given_up = called.eligibility - sum(lots.values())
        if given_up < 0 or any(
            lots.get(name, 0) < held for name, held in called.restricted.items()
        ):
            return "", False  # the auctioneer will name the limit
        lost = f"{counted(given_up, 'lot')} for good" if given_up else "no lots"
        text = f"This bid gives up {lost}."
        if self._blocks:
            earned = profit(self._blocks, called.prices, lots)
            amount = (
                f"{'lose' if earned < 0 else 'earn'} {self._auction.currency} {abs(earned):,.2f}"
            )
            text += f" At these prices it would {amount} an hour."
        return text, given_up > 0
