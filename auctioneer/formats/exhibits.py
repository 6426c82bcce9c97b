"""What a format has to show, as plain data. The terminal, the console and the report draw it."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from protocol.messages import Fields

Tallies = dict[int, list[Fields]]  # by round, for the rounds that count


@dataclass(frozen=True)
class Exhibit:
    """A table. Its first `text_columns` are text, and the others are figures."""

    columns: list[str]
    rows: list[list[str]]
    title: str = ""
    note: str = ""
    text_columns: int = 1
    has_total: bool = False  # in its last row

    def shortened(self, most_rows: int) -> "Exhibit":
        """Says how many rows it leaves out, and keeps the last."""
        if len(self.rows) <= most_rows:
            return self
        gap = [f"({len(self.rows) - most_rows + 1:,} more rows)", *[""] * (len(self.columns) - 1)]
        return replace(self, rows=[*self.rows[: most_rows - 2], gap, self.rows[-1]])


class Point(NamedTuple):
    x: float
    y: float


@dataclass(frozen=True)
class Line:
    name: str
    points: list[Point]
    dashed: bool = False


@dataclass(frozen=True)
class Plot:
    title: str
    unit: str
    lines: list[Line]
    marks: list[Point] = field(default_factory=list)
    marks_name: str = ""
    from_zero: bool = False
    wide: bool = False
    x_title: str = ""  # none for rounds, where a dot shows how far each line has come
    x_names: list[str] = field(default_factory=list)  # to stand for x = 1, 2, 3...


@dataclass(frozen=True)
class Summary:
    reason: str  # completes "The auction ended because ..."
    exhibits: list[Exhibit]


@dataclass(frozen=True)
class Account:
    """The course of the rounds, for an outsider."""

    paragraphs: list[str]
    plots: list[Plot]
    exhibits: list[Exhibit]


@dataclass(frozen=True)
class Appraisal:
    """An outcome beside what the seats' true costs allowed."""

    profits: dict[str, float]
    straightforward_profits: dict[str, float]  # had every seat bid straightforwardly
    competitive_price: float
    efficiency: float
