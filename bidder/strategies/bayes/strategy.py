"""A seat that bids the equilibrium price for its private signal of the spot price."""

import random
from statistics import NormalDist

import numpy as np

from bidder.strategies.base import Origin
from bidder.strategies.bayes.equilibrium import Equilibrium
from bidder.strategies.bayes.forecast import MonthlyTables
from bidder.strategies.bayes.market import OUTLANDISH, Market
from bidder.strategies.bayes.settings import BayesSettings, Forecast
from bidder.strategies.sealed import SealedStrategy
from protocol.messages import Fields
from protocol.sealed import Call, Product
from scenarios.settings import HIGHEST_PRICE

LEAST_SD, MOST_SD = 0.0001, 10  # times the mean


class Bayes(SealedStrategy):
    settings_model = BayesSettings

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        self.settings = settings = origin.validate(BayesSettings, table)
        mean = settings.mean
        self._mean = MonthlyTables(mean, origin) if isinstance(mean, Forecast) else mean
        self._market: Market | None = None
        if not isinstance(mean, Forecast):
            self._market = self._market_for(Product(name=""))

    @property
    def market(self) -> Market:
        assert self._market, "a mean by month needs the contract's dates"
        return self._market

    def meet(self, products: list[Fields]) -> None:
        super().meet(products)
        self._market = self._market_for(self.contract)

    def describe(self) -> list[str]:
        settings, market = self.settings, self._market
        spot = f"mean {market.mean:,.2f}, sd {market.sd:,.2f}" if market else "from its tables"
        signal = f"{settings.signal:,.2f}" if settings.signal else "drawn from the seed"
        return [
            f"bayes, the {settings.model} model for {settings.bidders} bidders",
            f"Spot price: {spot}. Signals are within {100 * settings.noise:g}% of it; "
            f"this seat's is {signal}.",
            *(self._mean.describe() if isinstance(self._mean, MonthlyTables) else ()),
        ]

    def bid(self, call: Call) -> Fields:
        reserve = call.reserve_price
        game = Equilibrium.after(self.market, self.settings.model, reserve, call.failed_reserves)
        price = game.bid(self.signal(), call.payment)
        highest = HIGHEST_PRICE if reserve is None else reserve
        return {"price": None if price is None else min(round(price, 2), highest)}

    def cost(self) -> float:
        """The drawn spot price, which shows the winner's curse; or else the seat's view."""
        if self.settings.signal is None:
            return self.drawn_spot()
        game = Equilibrium(self.market, self.settings.model)
        return float(game.cost(np.array([self.settings.signal]))[0])

    def signal(self) -> float:
        if self.settings.signal is not None:
            return self.settings.signal
        error = 2 * random.Random(f"signal {self.run_seed} {self.seat}").random() - 1
        return self.drawn_spot() * (1 + self.market.noise * error)

    def drawn_spot(self) -> float:
        """Only random() is used, as Python keeps no other stream across versions."""
        spots = NormalDist(self.market.mean, self.market.sd)
        negative, draw = spots.cdf(0), random.Random(f"spot {self.common_seed}").random()
        return spots.inv_cdf(negative + (1 - negative) * draw)

    def _market_for(self, contract: Product) -> Market:
        settings, fault = self.settings, self.origin.fault
        mean, sd = self._mean, settings.sd
        if isinstance(mean, MonthlyTables):
            levels = mean.level_prices(contract)
            mean, sd = float(levels.mean()), sd or float(levels.std())
            if not 0.01 <= mean <= HIGHEST_PRICE:
                raise fault("mean", f"comes to {mean:g}; it must be from 0.01 to {HIGHEST_PRICE:,}")
        if not sd:
            raise fault("sd", "is missing, and the prices have no scenarios that differ to give it")
        if not LEAST_SD * mean <= sd <= MOST_SD * mean:
            raise fault(
                "sd", f"must be from {LEAST_SD} to {MOST_SD} times the mean of {mean:g}, not {sd:g}"
            )
        market = Market(mean, sd, settings.noise, settings.bidders)
        if (settings.signal or 0) > (most := OUTLANDISH * market.signal_span[1]):
            raise fault(
                "signal",
                f"{settings.signal:g} is too far from the mean; the limit is {most:,.0f}",
            )
        return market
