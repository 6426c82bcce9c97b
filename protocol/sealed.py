"""What a sealed-bid auction puts in the envelope."""

from typing import Literal

from protocol.messages import Message

Payment = Literal["first", "second"]


class Product(Message):
    name: str
    start: str | None = None
    months: int | None = None
    quantity: int | None = None  # lots, all of which the winner must deliver


class Call(Message):
    payment: Payment
    reserve_price: float | None
    failed_reserves: list[float]  # of the rounds in which nobody bid, oldest first
    quantity: int | None = None


class Offer(Message):
    """The rules read an offer themselves, to give each refusal its code."""

    price: float | None  # nil abstains
