"""The `firm` strategy. Its offer follows from the call alone, so a restart loses nothing."""

import numpy as np

from bidder.strategies.base import Origin, Strategy
from bidder.strategies.firm import reach
from bidder.strategies.firm.fleet import Fleet
from bidder.strategies.firm.horizon import Horizon
from bidder.strategies.firm.planner import Plan, Planner
from bidder.strategies.firm.position import read_position, write_books, write_offer
from bidder.strategies.firm.settings import FirmSettings
from bidder.strategies.firm.wording import dearer_than, describe
from protocol.messages import Fields


class Firm(Strategy):
    formats = ("spot",)
    settings_model = FirmSettings
    reusable = True

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self.settings = origin.validate(FirmSettings, table)
        reach.check_names(self.settings, origin)
        self._planner: Planner | None = None

    def meet(self, products: list[Fields]) -> None:
        horizon = Horizon(products, self.origin)
        reach.check_size(self.settings, horizon.names, self.origin)
        self.fleet, self._planner = Fleet(self.settings, horizon, self.origin), None
        reach.check_reach(self.fleet, self.origin)

    def describe(self) -> list[str]:
        return describe(self.settings)

    def cautions(self, terms: Fields) -> list[str]:
        return dearer_than(terms["opening_price"], self.settings)

    def capacities(self) -> dict[str, float]:
        most = self.fleet.most_output(np.ones(len(self.fleet.units), bool))
        return dict(zip(self.fleet.horizon.names, most.tolist(), strict=True))

    def offer(self, round_number: int, call: Fields) -> Fields:
        position = read_position(call, self.fleet)
        if position.opens:
            self._planner = None  # no auction may inherit another's warm start
            plan = Plan(self.fleet.opening(), provisional=False)
        else:
            if self._planner is None or self._planner.decrement != position.decrement:
                self._planner = Planner(self.fleet, position.decrement)
            plan = self._planner.plan(position)
        offer = write_offer(plan.quantities, position, self.fleet)
        if plan.provisional:
            offer["provisional"] = True
        if self.settings.open_books:
            offer["books"] = write_books(self.fleet, position.prices)
        return offer
