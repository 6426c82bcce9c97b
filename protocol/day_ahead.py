"""What the day-ahead auction puts in the envelope."""

from typing import Literal

from pydantic import NonNegativeFloat

from protocol import limits
from protocol.messages import Message

MOST_STEPS = limits.FRAME_LIST_ITEMS  # of an offer, and of the demand, over all products

PriceRule = Literal["last-accepted", "first-rejected"]


class Step(Message):
    price: float
    quantity: NonNegativeFloat


class Product(Message):
    name: str
    demand: float | None = None  # if it is fixed; steps come with the call


class Call(Message):
    demand: dict[str, float | list[Step]]
    price_rule: PriceRule
    capacity: float | None = None  # in each product; sent only to a seat that has a brief


class Offer(Message):
    """The rules read an offer themselves, to give each refusal its code."""

    steps: dict[str, list[Step]]


class BriefBlock(Message):
    quantity: float
    cost: float


class Brief(Message):
    """A seat's capacity and costs in each product, cheapest first, if the case gives it some."""

    blocks: list[BriefBlock]
