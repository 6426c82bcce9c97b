"""The constant price that is worth as much as a forecast by month: the paper's equation (8)."""

import numpy as np

from bidder.strategies.base import Origin
from bidder.strategies.bayes.market import Floats
from bidder.strategies.bayes.settings import Forecast
from protocol.sealed import Product
from scenarios.errors import InputError
from scenarios.months import hours_in, month_name, parse_month, span_name
from scenarios.sources import Shelf, TableSource
from scenarios.tables import Table


class MonthlyTables:
    def __init__(self, forecast: Forecast, origin: Origin) -> None:
        self._origin = origin
        self._yearly_rate = forecast.discount_rate
        self._tables = {"prices": self._load("prices", forecast.prices)}
        if forecast.demand:
            self._tables["demand"] = demand = self._load("demand", forecast.demand)
            prices = self._tables["prices"]
            if np.array_equal(prices.values, demand.values):
                raise origin.fault(
                    "mean.demand",
                    "has the same figures as the prices; if one file holds both, name each "
                    'one\'s column, as in { file = ..., agent = "demand" }',
                )
            if demand.scenarios not in (1, prices.scenarios):
                raise origin.fault(
                    "mean.demand",
                    f"{demand.name} has {demand.scenarios:,} columns of figures; it needs one, "
                    'or one for each scenario of the prices. `agent = "NAME"` picks a column',
                )

    def describe(self) -> list[str]:
        lines = []
        for key, table in self._tables.items():
            lines.append(f"mean.{key}: {table.name}: {table.describe()}")
            lines += (f"    {note}" for note in (*table.notes, table.padding) if note)
        return lines

    def level_prices(self, contract: Product) -> Floats:
        """One for each scenario. A contract with no dates lasts as long as the prices do."""
        table = self._tables["prices"]
        first = parse_month(contract.start) if contract.start else table.first_month
        months = range(first, first + (contract.months or table.months))
        prices = self._during("prices", months)
        demand = self._during("demand", months) if "demand" in self._tables else np.ones((1, 1))
        if demand.min() < 0:
            month = month_name(first + int(demand.min(axis=1).argmin()))
            raise self._origin.fault("mean.demand", f"is negative in {month}: {demand.min():g}")
        if not demand.any(axis=0).all():
            raise self._origin.fault("mean.demand", "is 0 in every month of the contract")
        discount = (1 + self._yearly_rate) ** (-np.arange(len(months)) / 12)
        energy = demand * (discount * [hours_in(month) for month in months])[:, None]
        level: Floats = (prices * energy).sum(axis=0) / energy.sum(axis=0)
        return level

    def _load(self, key: str, source: TableSource) -> Table:
        try:
            return self._origin.shared(Shelf).load(source, self._origin.path.parent)
        except InputError as error:
            raise self._origin.fault(f"mean.{key}", str(error)) from None

    def _during(self, key: str, months: range) -> Floats:
        table = self._tables[key]
        skipped = months.start - table.first_month
        if skipped < 0 or skipped + len(months) > table.months:
            raise self._origin.fault(
                f"mean.{key}",
                f"{table.name} covers {span_name(table.first_month, table.months)}, "
                f"but the contract runs from {span_name(months.start, len(months))}",
            )
        if skipped < table.padded_months:
            raise self._origin.fault(
                f"mean.{key}", f"the contract delivers in doubtful months. {table.padding}"
            )
        return table.values[skipped : skipped + len(months)]
