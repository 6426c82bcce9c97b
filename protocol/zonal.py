"""What the zonal auction puts in the envelope."""

from pydantic import NonNegativeFloat, NonNegativeInt

from protocol.clock import EarlierRound
from protocol.messages import Message


class Product(Message):
    """A load profile, delivered in a zone. Its demand never travels."""

    name: str
    zone: str
    profile: str
    weights: list[float]  # the MW of one lot, in each hour


class Call(Message):
    prices: dict[str, float]
    earlier: list[EarlierRound] = []  # the seat's own bids, oldest first
    phase: int = 1  # 2 is the proxy phase
    provisional: dict[str, int] = {}  # in the proxy phase: what the clock would have awarded


class Package(Message):
    quantities: dict[str, NonNegativeInt]
    cost: NonNegativeFloat  # an hour, for the whole of it


class Offer(Message):
    """`quantities` in the clock, and `packages` in the proxy phase."""

    quantities: dict[str, NonNegativeInt] = {}
    packages: list[Package] = []


class Brief(Message):
    """A seat's cost an hour, linear . x + x . quadratic . x / 2, in a case that gives it one."""

    products: list[str]
    linear: list[float]
    quadratic: list[list[float]]
    capacity: float
