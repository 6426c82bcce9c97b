"""What the descending clock puts in the envelope."""

from pydantic import NonNegativeInt

from protocol.messages import Message


class Product(Message):
    """A product's public details. Its demand and reserve price never travel."""

    name: str
    start: str | None = None
    months: int | None = None


class Call(Message):
    prices: dict[str, float]
    open: list[str]
    restricted: dict[str, int]
    previous: dict[str, int]
    eligibility: int

    @property
    def free_lots(self) -> int:
        """The lots that the seat may move or withdraw."""
        return self.eligibility - sum(self.restricted.values())


class Offer(Message):
    """For the schema. The rules read an offer themselves, to give each refusal its code."""

    quantities: dict[str, NonNegativeInt]


class BriefBlock(Message):
    lots: int
    cost: float


class Brief(Message):
    """A seat's capacity and costs, cheapest first, in a case that gives it some."""

    blocks: list[BriefBlock]
