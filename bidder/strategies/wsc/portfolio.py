"""A generator's tables and contracts, checked against each other and against the products."""

import numpy as np

from bidder.strategies.base import Origin
from bidder.strategies.wsc.model import Cvar, Model
from bidder.strategies.wsc.region import Limits
from bidder.strategies.wsc.settings import Contract, CvarSettings, Unit, Utility, WscSettings
from protocol.clock import Product
from scenarios.errors import InputError
from scenarios.months import hours_in, parse_month, span_name
from scenarios.sources import Shelf, TableSource
from scenarios.tables import Floats, Table

HOURS_A_YEAR = 8760
MOST_KINKS = 20_000_000
MOST_MONTHLY_CVAR = 120_000_000  # at worst, a threshold for each month meets every kink


class Portfolio:
    def __init__(self, settings: WscSettings, origin: Origin, shelf: Shelf) -> None:
        self._settings = settings
        self._origin = origin
        self._shelf = shelf
        self.notes: list[str] = []
        self._padded: list[tuple[str, Table]] = []
        self._spot = self._load("spot", settings.spot)
        self.months = np.arange(self._spot.months) + self._spot.first_month
        self._probabilities = self._scenario_probabilities()
        if settings.utility and self._spot.values.size * len(settings.utility.slopes) > MOST_KINKS:
            raise origin.fault("utility", f"months x scenarios x slopes is over {MOST_KINKS:,}")
        if (
            settings.cvar
            and settings.cvar.period == "month"
            and len(self.months) * self._spot.values.size > MOST_MONTHLY_CVAR
        ):
            problem = f"months x months x scenarios is over {MOST_MONTHLY_CVAR:,}"
            raise origin.fault("cvar", f'{problem}; use period = "year", or fewer scenarios')
        self._revenue_an_hour = np.zeros_like(self._spot.values)
        for number, unit in enumerate(settings.units, 1):
            self._revenue_an_hour += self._unit_margin(f"units[{number}]", unit)
        for number, contract in enumerate(settings.contracts, 1):
            self._revenue_an_hour += self._contract_margin(f"contracts[{number}]", contract)
        self._unsold = self._unsold_firm_energy()

    def model(self, products: list[Product], attitude: Utility | CvarSettings | None) -> Model:
        utility = attitude if isinstance(attitude, Utility) else None
        cvar = attitude if isinstance(attitude, CvarSettings) and attitude.weight else None
        hours = np.array([float(hours_in(month)) for month in self.months.tolist()])
        if attitude and attitude.period == "year":
            starts = np.unique(self.months // 12, return_index=True)[1]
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
            cvar=Cvar(cvar.level, cvar.weight) if cvar else None,
        )

    def firm_energy_limits(self, model: Model) -> Limits:
        """For each set of products that deliver together, the least unsold in their months."""
        if self._unsold is None:
            return Limits(model.delivers[:0], np.zeros(0))
        rows, group = np.unique(model.delivers, axis=0, return_inverse=True)
        return Limits(
            rows, np.array([self._unsold[group.ravel() == n].min() for n in range(len(rows))])
        )

    def _unsold_firm_energy(self) -> Floats | None:
        firm = self._settings.firm_energy
        if firm is None:
            return None
        by_month = np.full(len(self.months), 0.0 if isinstance(firm, TableSource) else firm)
        if isinstance(firm, TableSource):
            values = self._load_like_spot("firm_energy", firm, or_one=True)
            if values.shape[1] > 1:
                raise self._origin.fault(
                    "firm_energy", "needs one value for each month, not scenarios"
                )
            by_month += values[:, 0]
        for contract in self._settings.contracts:
            by_month -= contract.quantity * self._within(contract.start, contract.months)
        self.notes.append(
            f"firm energy, less contracts: from {by_month.min():,.2f} to {by_month.max():,.2f}"
        )
        return by_month

    def _load(self, key: str, source: TableSource) -> Table:
        try:
            table = self._shelf.load(source, self._origin.path.parent)
        except InputError as error:
            raise self._origin.fault(key, str(error)) from None
        self.notes.append(f"{key}: {table.describe()}")
        self.notes += (f"    {note}" for note in (*table.notes, table.padding) if note)
        if table.padded_months:
            self._padded.append((key, table))
        return table

    def _load_like_spot(self, key: str, source: TableSource, *, or_one: bool = False) -> Floats:
        table, spot = self._load(key, source), self._spot
        same_months = (table.first_month, table.months) == (spot.first_month, spot.months)
        if not same_months or table.scenarios not in (spot.scenarios, 1 if or_one else None):
            raise self._origin.fault(
                key,
                f"{table.name} has {table.extent}, but {spot.name} has {spot.extent}; "
                "they need the same months and scenarios, which first, last and scenarios select",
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
        for key, table in self._padded:
            if delivers[: table.padded_months].any():
                raise self._origin.fault(
                    key, f"product {product.name!r} delivers in doubtful months. {table.padding}"
                )
        return delivers

    def _within(self, start: str, months: int) -> Floats:
        first = parse_month(start)
        return ((first <= self.months) & (self.months < first + months)).astype(np.float64)
