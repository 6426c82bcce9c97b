"""What the descending clock puts in the envelope."""

from pydantic import NonNegativeInt

from protocol.messages import Message


class Product(Message):
    """A product's public details. Its demand and reserve price never travel."""

    name: str
    start: str | None = None
    months: int | None = None


class EarlierRound(Message):
    round: int
    prices: dict[str, float]
    quantities: dict[str, int]


class Call(Message):
    prices: dict[str, float]
    open: list[str]
    restricted: dict[str, int]
    previous: dict[str, int]
    eligibility: int
    # Each of the rest is sent only under the rule that needs it.
    denied: dict[str, int] = {}
    last_prices: dict[str, float] | None = None
    excess: dict[str, list[int] | None] = {}
    load_caps: dict[str, int] = {}
    switch_limit: int | None = None
    earlier: list[EarlierRound] = []
    phase: int = 1
    price_floor: float | None = None

    @property
    def free_lots(self) -> int:
        """The lots that the seat may move or withdraw."""
        return self.eligibility - sum(self.restricted.values())


class Step(Message):
    lots: NonNegativeInt
    price: float


class Offer(Message):
    """The rules read an offer themselves, to give each refusal its code."""

    quantities: dict[str, NonNegativeInt]
    exits: dict[str, list[Step]] = {}
    steps: dict[str, list[Step]] = {}


class BriefBlock(Message):
    lots: int
    cost: float


class Brief(Message):
    """A seat's capacity and costs, cheapest first, in a case that gives it some."""

    blocks: list[BriefBlock]
