"""A day-ahead bidder that offers the steps that it is given, in its file or in tables."""

import json
from typing import Annotated, Literal

from pydantic import Discriminator, Field, Tag

from bidder.strategies.base import Origin, Strategy
from protocol import limits
from protocol.day_ahead import MOST_STEPS
from protocol.messages import Fields
from scenarios.errors import counted, listed, suggest
from scenarios.settings import Name, Settings
from scenarios.steps.amounts import Steps, cost_of, plain, spelt
from scenarios.steps.settings import Step, StepFile, names_a_file
from scenarios.steps.shelf import StepShelf, by_product

MOST_FILES = 1000
ENVELOPE_BYTES = 100  # the journal's, around an offer


class OwnStep(Step):
    product: Name | None = None  # or else every product


_Entry = Annotated[
    Annotated[OwnStep, Tag("a step")] | Annotated[StepFile, Tag("a file")],
    Discriminator(lambda value: "a file" if names_a_file(value) else "a step"),
]


class OffersSettings(Settings):
    kind: Literal["offers"]
    offers: Annotated[
        Annotated[list[_Entry], Field(max_length=MOST_STEPS), Tag("a list")]
        | Annotated[StepFile, Tag("a file")],
        Discriminator(lambda value: "a file" if names_a_file(value) else "a list"),
    ]


class Offers(Strategy):
    formats = ("day-ahead",)
    settings_model = OffersSettings
    reusable = True

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        given = origin.validate(OffersSettings, table).offers
        entries = given if isinstance(given, list) else [given]
        if (files := sum(isinstance(entry, StepFile) for entry in entries)) > MOST_FILES:
            raise origin.fault("offers", f"names {files:,} files; the limit is {MOST_FILES:,}")
        shelf = StepShelf(origin.path.parent, "sell", origin.seat)
        self._entries = [shelf.load(e) if isinstance(e, StepFile) else e for e in entries]
        self._steps: dict[str, Steps] = {}

    def describe(self) -> list[str]:
        notes = [entry.note for entry in self._entries if not isinstance(entry, OwnStep)]
        if not self._steps:
            typed = len(self._entries) - len(notes)
            return [f"offers, {counted(typed, 'step')} and {counted(len(notes), 'file')}", *notes]
        first, *others = self._steps.values()
        if all(steps == first for steps in others):
            return [f"offers, {spelt(first)}" + " in every product" * bool(others), *notes]
        count = sum(map(len, self._steps.values()))
        each = (f"{product}: {spelt(steps)}" for product, steps in self._steps.items())
        return [f"offers, {counted(count, 'step')} in all", *notes, *each]

    def meet(self, products: list[Fields]) -> None:
        names = [product["name"] for product in products]
        steps: dict[str, Steps] = {name: [] for name in names}
        count, from_omie = 0, set[str]()
        for number, entry in enumerate(self._entries, 1):
            if not isinstance(entry, OwnStep):
                found = by_product(entry, names, others=entry.is_omie)
                from_omie.update(found if entry.is_omie else ())
            elif entry.product is None or entry.product in steps:
                where = names if entry.product is None else [entry.product]
                found = {name: [(entry.price, entry.quantity)] for name in where}
            else:
                problem = f"{entry.product!r} is not on sale; {suggest(entry.product, names)}"
                raise self.origin.fault(f"offers[{number}].product", problem)
            if (count := count + sum(map(len, found.values()))) > MOST_STEPS:
                raise self._too_large(f"{MOST_STEPS:,} steps over all products")
            for name, more in found.items():
                steps[name] += more
        if from_omie and (missed := [name for name in names if not steps[name]]):
            raise self.origin.fault("offers", f"OMIE's files have no period for {listed(missed)}")
        self._steps = steps
        text = json.dumps(self.offer(1, {}), separators=(",", ":"), ensure_ascii=False)
        if len(text.encode()) + ENVELOPE_BYTES > limits.OFFER_BYTES:
            raise self._too_large(f"{limits.OFFER_BYTES:,} bytes as JSON")

    def offer(self, round_number: int, call: Fields) -> Fields:
        return {
            "steps": {
                product: [{"price": plain(price), "quantity": plain(size)} for price, size in steps]
                for product, steps in self._steps.items()
            }
        }

    def worth(self, awards: list[Fields]) -> float:
        """A step's cost is taken to be its price."""
        return float(
            sum(
                won["quantity"] * won["price"]
                - cost_of(self._steps[won["product"]], won["quantity"])
                for won in awards
            )
        )

    def _too_large(self, limit: str) -> Exception:
        remedy = "share them among more seats, or auction fewer products at once"
        return self.origin.fault("offers", f"an offer has at most {limit}; {remedy}")
