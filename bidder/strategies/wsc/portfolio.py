"""A generator's tables and contracts, checked against each other and against the products."""

import numpy as np

from bidder.strategies.base import Origin
from bidder.strategies.wsc.model import Model
from bidder.strategies.wsc.settings import Contract, Unit, WscSettings
from protocol.clock import Product
from scenarios.errors import InputError
from scenarios.months import hours_in, parse_month, span_name
from scenarios.sources import Shelf, TableSource
from scenarios.tables import Floats, Table

HOURS_A_YEAR = 8760
MOST_KINKS = 20_000_000


class Portfolio:
    def __init__(self, settings: WscSettings, origin: Origin, shelf: Shelf) -> None:
        self._settings = settings
        self._origin = origin
        self._shelf = shelf
        self.notes: list[str] = []
        self._spot = self._load("spot", settings.spot)
        self._months = np.arange(self._spot.months) + self._spot.first_month
        self._probabilities = self._scenario_probabilities()
        if settings.utility and self._spot.values.size * len(settings.utility.slopes) > MOST_KINKS:
            raise origin.fault("utility", f"months x scenarios x slopes is over {MOST_KINKS:,}")
        self._revenue_an_hour = np.zeros_like(self._spot.values)
        for number, unit in enumerate(settings.units, 1):
            self._revenue_an_hour += self._unit_margin(f"units[{number}]", unit)
        for number, contract in enumerate(settings.contracts, 1):
            self._revenue_an_hour += self._contract_margin(f"contracts[{number}]", contract)

    def model(self, products: list[Product]) -> Model:
        utility = self._settings.utility
        hours = np.array([float(hours_in(month)) for month in self._months.tolist()])
        if utility and utility.period == "year":
            starts = np.unique(self._months // 12, return_index=True)[1]
            years_ahead = np.arange(1.0, len(starts) + 1)
        else:
            starts = np.arange(len(hours))
            years_ahead = (starts + 1) / 12
        discounts = (1 + self._settings.discount_rate) ** -years_ahead
        yearly_thresholds = np.multiply(utility.breakpoints, utility.target) if utility else []
        return Model(
            spot=self._spot.values,
            hours=hours,
            base_revenue=self._revenue_an_hour * hours[:, None],
            delivers=np.column_stack([self._delivery(product) for product in products]),
            period_starts=starts,
            weights=np.outer(discounts, self._probabilities),
            thresholds=np.outer(np.add.reduceat(hours, starts) / HOURS_A_YEAR, yearly_thresholds),
            slopes=np.array(utility.slopes if utility else [1.0]),
        )

    def _load(self, key: str, source: TableSource) -> Table:
        try:
            table = self._shelf.load(source, self._origin.path.parent)
        except InputError as error:
            raise self._origin.fault(key, str(error)) from None
        self.notes.append(f"{key}: {table.describe()}")
        return table

    def _load_like_spot(self, key: str, source: TableSource, *, or_one: bool = False) -> Floats:
        table, spot = self._load(key, source), self._spot
        same_months = (table.first_month, table.months) == (spot.first_month, spot.months)
        if not same_months or table.scenarios not in (spot.scenarios, 1 if or_one else None):
            raise self._origin.fault(
                key,
                f"{table.name} has {table.extent}, but {spot.name} has {spot.extent}; "
                "they need the same months and scenarios",
            )
        if table.labels != spot.labels and sorted(table.labels) == sorted(spot.labels):
            raise self._origin.fault(
                key,
                f"{table.name} has the scenarios of {spot.name} in another order; "
                "they are paired by position, so order the columns alike",
            )
        return table.values

    def _scenario_probabilities(self) -> Floats:
        given, scenarios = self._settings.probabilities, self._spot.scenarios
        if given is None:
            return np.full(scenarios, 1 / scenarios)
        if len(given) != scenarios:
            raise self._origin.fault(
                "probabilities", f"has {len(given)} entries, but there are {scenarios} scenarios"
            )
        return np.array(given, dtype=np.float64) / float(sum(given))

    def _unit_margin(self, key: str, unit: Unit) -> Floats:
        generation = self._load_like_spot(f"{key}.generation", unit.generation)
        if isinstance(unit.cost, TableSource):
            cost = self._load_like_spot(f"{key}.cost", unit.cost, or_one=True)
            return generation * (self._spot.values - cost)
        return generation * (self._spot.values - unit.cost)

    def _contract_margin(self, key: str, contract: Contract) -> Floats:
        # An older contract may begin before the tables or outlast them; the rest of it counts.
        delivers = self._within(contract.start, contract.months)
        if not delivers.any():
            span = span_name(parse_month(contract.start), contract.months)
            raise self._origin.fault(
                key, f"runs from {span}, wholly outside the tables ({self._spot.extent})"
            )
        return delivers[:, None] * contract.quantity * (contract.price - self._spot.values)

    def _delivery(self, product: Product) -> Floats:
        if product.start is None or product.months is None:
            raise self._origin.fault(
                "kind", f"wsc needs product {product.name!r} to have a start and months"
            )
        delivers = self._within(product.start, product.months)
        if delivers.sum() < product.months:
            span = span_name(parse_month(product.start), product.months)
            raise self._origin.fault(
                "spot",
                f"product {product.name!r} runs from {span}, but {self._spot.name} has "
                f"{self._spot.extent}; the tables must cover every product",
            )
        return delivers

    def _within(self, start: str, months: int) -> Floats:
        first = parse_month(start)
        return ((first <= self._months) & (self._months < first + months)).astype(np.float64)
