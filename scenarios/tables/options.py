"""What a user can say about a table: the keys of a bidder file, and the flags of `table`."""

import re
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from scenarios.cells import DecimalMark
from scenarios.settings import Money, Month, Settings


class TableOptions(Settings):
    # To settle doubts:
    start: Month | None = None
    decimal: DecimalMark | None = None
    dates: Literal["day-first", "month-first"] | None = None
    months_in: Literal["rows", "columns"] | None = None
    sheet: str | None = None
    agent: str | None = None
    blocks: Literal["sum", "mean"] | None = None
    durations: str | None = None
    # To select, and then to convert, in this order:
    first: Month | None = None
    last: Month | None = None
    scenarios: str | None = None
    unit: Literal["MW", "MWh", "GWh"] | None = None
    scale: Annotated[float, Field(ge=-1e9, le=1e9)] = 1.0
    floor: Money | None = None
    cap: Money | None = None

    @field_validator("scenarios", "sheet", "agent", mode="before")
    @classmethod
    def _as_text(cls, value: object) -> object:
        return str(value) if type(value) is int else value

    @field_validator("scenarios")
    @classmethod
    def _a_range(cls, text: str | None) -> str | None:
        if text is not None and not (_span(text) and 1 <= _span(text)[0] <= _span(text)[1]):
            raise ValueError(
                f'must be how many to keep, like 200, or which, like "201-400", not {text!r}'
            )
        return text

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.floor is not None and self.cap is not None and self.floor > self.cap:
            raise ValueError(f"floor ({self.floor:g}) must not be above cap ({self.cap:g})")
        if self.first and self.last and self.first > self.last:
            raise ValueError(f"first ({self.first}) must not be after last ({self.last})")
        if self.blocks and self.durations:
            raise ValueError("give either blocks or durations, not both")
        return self

    @property
    def scenario_span(self) -> tuple[int, ...]:
        """The first and the last to keep, counted from 1; or nothing."""
        return _span(self.scenarios or "")


def _span(text: str) -> tuple[int, ...]:
    found = re.fullmatch(r"(?:(\d{1,9})-)?(\d{1,9})", text, re.ASCII)
    return (int(found[1] or 1), int(found[2])) if found else ()
