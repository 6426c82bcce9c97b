"""What the spot market puts in the envelope."""

from typing import Annotated

from pydantic import Field

from protocol.day_ahead import Step
from protocol.messages import Message

KW = 1000  # in a MW. Quantities are whole kW, since offers compared as floats never settle.
MOST_UNITS = 1000  # of a seat
MOST_STEPS = 20_000  # a seat's units times the products in which it has offered them
MOST_MW = 1_000_000_000

_Sum = Annotated[float, Field(ge=-1e30, le=1e30)]
_Size = Annotated[float, Field(ge=0, le=1e30)]

Units = dict[str, dict[str, Step]]  # by unit and product


class Product(Message):
    name: str
    hours: float
    demand: float  # MW; with a slope, at a price of 0
    slope: float | None = None
    period: str | None = None


class Call(Message):
    prices: dict[str, float]  # in round 1, the opening price
    decrement: float
    opening_price: float
    final: bool  # the market has settled once, and waits no more for provisional offers
    accepted: dict[str, dict[str, float]]  # MW by unit and product, the forced ones included
    forced: dict[str, dict[str, float]]
    previous: Units
    loads: dict[str, float]


class UnitBooks(Message):
    cost: _Sum = 0
    minimum: _Size = 0
    no_load_cost: _Size = 0
    start_cost: _Size = 0
    starts_on: bool = False
    capacity_payment: _Size = 0  # in all
    qualifying_mwh: _Size = 0  # with less output, the payment falls in proportion


class Contract(Message):
    quantity: _Size
    price: _Sum


class Books(Message):
    """What a seat tells the auctioneer for the report. It has no say in the clearing."""

    units: dict[str, UnitBooks]
    contracts: dict[str, Contract] = {}  # for differences, by product


class Offer(Message):
    """The rules read an offer themselves, to give each refusal its code."""

    units: Units
    loads: dict[str, float] = {}  # MW that a unit buys in every product, and may offer back
    provisional: bool = False
    books: Books | None = None
