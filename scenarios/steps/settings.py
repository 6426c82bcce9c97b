"""How a settings file gives a step, or names a file of them."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from scenarios.cells import DecimalMark
from scenarios.paths import NamedFile
from scenarios.settings import MOST_LOTS, Money, Name, Settings

Quantity = Annotated[float, Field(ge=0, le=MOST_LOTS)]
Period = Annotated[Name, BeforeValidator(lambda value: str(value) if type(value) is int else value)]


class Step(Settings):
    price: Money
    quantity: Quantity


class StepFile(NamedFile):
    """A path, or `{ file }` and options."""

    file: Annotated[str, Field(min_length=1)]
    sheet: str | None = None
    decimal: DecimalMark | None = None
    scale: Annotated[float, Field(gt=0, le=1e6)] = 1.0  # of the prices
    period: Annotated[Period, Field(json_schema_extra={"type": ["string", "integer"]})] | None = (
        None
    )
    # Of OMIE's files alone:
    rows: Literal["offered", "matched"] | None = None
    zone: Literal["ES", "PT", "MI"] | None = None


def names_a_file(value: object) -> bool:
    """True also if its `file` is misspelt, so that the error suggests the right key."""
    if isinstance(value, dict):
        return "file" in value or not value.keys() & Step.model_fields.keys()
    return isinstance(value, str | StepFile)
