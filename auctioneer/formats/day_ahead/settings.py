"""The `auction.toml` of a day-ahead auction."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Discriminator, Field, Tag, model_validator

from auctioneer.formats import merit_order
from auctioneer.formats.case import MOST_SEATS, Named, Seat, Timing
from auctioneer.formats.side_files import CaseWithFiles
from protocol.day_ahead import MOST_STEPS, PriceRule
from protocol.messages import Fields
from scenarios.cells import is_number
from scenarios.errors import InputError
from scenarios.settings import Money, Settings, validate
from scenarios.steps.amounts import Steps, added
from scenarios.steps.settings import Quantity, Step, StepFile, names_a_file
from scenarios.steps.shelf import StepShelf, by_product

MOST_PRODUCTS = 1000
MOST_BRIEF_BLOCKS = 20


class DayAheadRules(Timing):
    price_rule: PriceRule = "last-accepted"


def _or_a_file(schema: dict[str, Any]) -> None:
    """Its steps stand in its place by the time that the model sees them."""
    schema["oneOf"].append(StepFile.model_json_schema())


class Product(Named):
    demand: Annotated[
        Annotated[Quantity, Tag("number")]
        | Annotated[list[Step], Field(min_length=1, max_length=MOST_STEPS), Tag("steps")],
        Discriminator(lambda value: "steps" if isinstance(value, list | dict) else "number"),
        Field(json_schema_extra=_or_a_file),
    ]

    @property
    def bids(self) -> Steps:
        """None if the demand is fixed."""
        return [(s.price, s.quantity) for s in self.demand] if isinstance(self.demand, list) else []

    def wanted(self) -> merit_order.Demand:
        if isinstance(self.demand, list):
            return merit_order.stepped_demand(self.bids)
        return merit_order.fixed_demand(self.demand)


class BriefBlock(Settings):
    quantity: Quantity
    cost: Money


class DayAheadSeat(Seat):
    blocks: (
        Annotated[list[BriefBlock], Field(min_length=1, max_length=MOST_BRIEF_BLOCKS)] | None
    ) = None

    @property
    def costs(self) -> Steps:
        return sorted((block.cost, block.quantity) for block in self.blocks or [])

    @property
    def capacity(self) -> float | None:
        return added(block.quantity for block in self.blocks) if self.blocks else None


class DayAheadCase(CaseWithFiles):
    rules: DayAheadRules = Field(default_factory=DayAheadRules)
    products: Annotated[list[Product], Field(min_length=1, max_length=MOST_PRODUCTS)]
    seats: Annotated[list[DayAheadSeat], Field(min_length=1, max_length=MOST_SEATS)]

    @classmethod
    def with_files_read(cls, data: Fields, path: Path) -> Fields:
        products = data.get("products")
        if not isinstance(products, list) or len(products) > MOST_PRODUCTS:
            return data
        shelf, read, steps = StepShelf(path.parent, "buy"), [], 0
        for number, product in enumerate(products, 1):
            if isinstance(product, dict) and _is_a_file(product.get("demand")):
                key, name = f"products[{number}].demand", str(product.get("name"))
                table = shelf.load(validate(StepFile, product["demand"], path, under=key))
                bids = by_product(table, [name], others=True)[name]
                if (steps := steps + len(bids)) > MOST_STEPS:
                    raise InputError(f"{path}: {key}: takes the demand past {MOST_STEPS:,} steps")
                product = product | {"demand": [{"price": p, "quantity": q} for p, q in bids]}
            read.append(product)
        return data | {"products": read}

    @model_validator(mode="after")
    def _fits_in_a_call(self) -> Self:
        if (steps := sum(len(product.bids) for product in self.products)) > MOST_STEPS:
            raise ValueError(f"products: demand has {steps:,} steps; the limit is {MOST_STEPS:,}")
        return self


def _is_a_file(demand: object) -> bool:
    """A number in quotes is a slip, and the model's message says so better."""
    return names_a_file(demand) and not (isinstance(demand, str) and is_number(demand))
