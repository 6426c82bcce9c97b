"""The clock's rules. Prices are whole cents inside, so they never drift."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from auctioneer.formats.base import Format, Refusal
from auctioneer.formats.clock import account, awards, briefs, wording
from auctioneer.formats.clock.settings import ClockCase, cents, exact
from auctioneer.formats.exhibits import Account, Appraisal, Summary, Tallies
from protocol import clock as wire
from protocol.messages import Fields, Source
from scenarios.blocks import straightforward
from scenarios.errors import counted, listed, shown

Lots = dict[str, int]

MOST_APPRAISAL_BIDS = 50_000  # about a second's work, at the close


@dataclass
class Dial:
    """One product's clock."""

    price_cents: int
    reserve_cents: int
    demand: int
    supply: int = 0
    open: bool = True

    @property
    def price(self) -> float:
        return self.price_cents / 100

    @property
    def above_reserve(self) -> bool:
        return self.price_cents > self.reserve_cents


class Clock(Format[Lots]):
    case_model = ClockCase
    wire_models = {
        "product": wire.Product,
        "call": wire.Call,
        "offer": wire.Offer,
        "brief": wire.Brief,
    }
    bid_columns = ("product", "quantity")
    tally_columns = (*Format.tally_columns, "demand_after")
    page_folder = Path(__file__).parent / "page"

    def __init__(self, case: ClockCase, seed: int) -> None:
        self._case = case
        self._rules = case.rules
        self._dials = {
            product.name: Dial(
                cents(product.start_price), cents(product.reserve_price), product.demand
            )
            for product in case.products
        }
        self._eligibility = {seat.name: seat.eligibility for seat in case.seats}
        self._previous = {seat.name: dict.fromkeys(self._dials, 0) for seat in case.seats}
        self._costs = {s.name: briefs.draw_costs(s, seed) for s in case.seats if s.blocks}
        self._announce()
        self._previous_prices = self._prices

    def public_products(self) -> list[Fields]:
        return [
            wire.Product(name=p.name, start=p.start, months=p.months).model_dump()
            for p in self._case.products
        ]

    def public_terms(self) -> Fields:
        return {"missed_bid": self._rules.missed_bid, "surplus": self._rules.surplus}

    def public_call(self) -> Fields:
        return {"prices": self._prices, "open": self._open}

    def call(self, seat: str) -> Fields:
        # The fields of `wire.Call`, without the cost of a model for each seat in each round.
        return {
            "prices": self._prices,
            "open": self._open,
            "restricted": self._restricted(seat),
            "previous": self._previous[seat],
            "eligibility": self._eligibility[seat],
        }

    def brief(self, seat: str) -> Fields | None:
        blocks = [{"lots": lots, "cost": cost} for cost, lots in self._costs.get(seat, [])]
        return {"blocks": blocks} if blocks else None

    def robot_offer(self, seat: str) -> Fields:
        blocks, restricted = briefs.as_blocks(self._costs[seat]), self._restricted(seat)
        return {
            "quantities": straightforward(blocks, self._prices, restricted, self._eligibility[seat])
        }

    def must_bid(self, seat: str) -> bool:
        return self._eligibility[seat] > sum(map(self._previous[seat].__getitem__, self._closed))

    def check(self, seat: str, offer: Fields) -> Lots:
        lots = self._read(offer)
        total, eligibility = sum(lots.values()), self._eligibility[seat]
        if total > eligibility:
            raise Refusal(
                "over_eligibility",
                f"the bid has {total:,.16g} lots in all, but your eligibility is {eligibility:,}",
            )
        for product in self._closed:
            held = self._previous[seat][product]
            if lots[product] < held:
                raise Refusal(
                    "restricted_lots",
                    f"{product!r} is closed, so you must keep your {counted(held, 'lot')} in it",
                )
        return lots

    def unsent_offer(self, seat: str) -> tuple[Fields, Source]:
        lots = (
            self._previous[seat] if self._rules.missed_bid == "repeat" else self._restricted(seat)
        )
        return {"quantities": lots}, "default" if self.must_bid(seat) else "carried"

    def close_round(self, offers: Mapping[str, Lots]) -> list[Fields]:
        self._previous = {seat: offers[seat] for seat in self._eligibility}
        self._previous_prices = self._prices
        self._eligibility = {seat: sum(lots.values()) for seat, lots in self._previous.items()}
        for product, dial in self._dials.items():
            dial.supply = sum(lots[product] for lots in offers.values())
        tally = [
            {"product": product, "price": dial.price, "supply": dial.supply, "demand": dial.demand}
            for product, dial in self._dials.items()
        ]
        if self._balanced() and not self._reduce_demand():
            self._end("closed")
        elif not self._lower_prices():
            self._end("floor")
        self._announce()
        return [{**row, "demand_after": self._dials[str(row["product"])].demand} for row in tally]

    def can_award(self) -> bool:
        return any(
            min(dial.supply, dial.demand) > 0
            and cents(self._previous_prices[product]) <= dial.reserve_cents
            for product, dial in self._dials.items()
        )

    def stop(self, award: bool) -> None:
        for product, dial in self._dials.items():  # back to where the lots were last offered
            dial.price_cents = cents(self._previous_prices[product])
        self._announce()
        self._end("stopped" if award else "cancelled")

    def _balanced(self) -> bool:
        excess = [dial.supply - dial.demand for dial in self._dials.values()]
        return (sum(excess) if self._rules.closing == "total" else max(excess)) <= 0

    def _reduce_demand(self) -> bool:
        """Keeps prices falling where lots would be bought above the reserve. False if nowhere."""
        too_dear = [dial for dial in self._dials.values() if dial.supply and dial.above_reserve]
        for dial in too_dear:
            cut = math.floor(dial.supply * (1 - exact(self._rules.demand_cut)))
            dial.demand = min(dial.demand, dial.supply - 1, cut)
        return bool(too_dear)

    def _lower_prices(self) -> bool:
        """Opens the oversupplied products and closes the rest. False if no price can fall."""
        floor_cents, fell = cents(self._rules.price_floor), False
        for dial in self._dials.values():
            dial.open = dial.supply > dial.demand
            if dial.open and dial.price_cents > floor_cents:
                decrement = self._rules.decrement.cents(dial.supply, dial.demand)
                dial.price_cents = max(floor_cents, dial.price_cents - decrement)
                fell = True
        return fell

    def _end(self, status: str) -> None:
        rationed = status != "closed" or self._rules.surplus == "ration"
        most_lots = dict.fromkeys(self._dials, 0)
        for product, dial in self._dials.items():
            if status != "cancelled" and not dial.above_reserve:
                most_lots[product] = dial.demand if rationed else dial.supply
        self.outcome = awards.outcome(self._case, status, self._prices, self._previous, most_lots)

    def _announce(self) -> None:
        self._prices = {product: dial.price for product, dial in self._dials.items()}
        self._open = [product for product, dial in self._dials.items() if dial.open]
        self._closed = [product for product, dial in self._dials.items() if not dial.open]

    def _restricted(self, seat: str) -> Lots:
        restricted = self._previous[seat].copy()
        for product in self._open:
            restricted[product] = 0
        return restricted

    def _read(self, offer: Fields) -> Lots:
        quantities = offer.get("quantities")
        if not isinstance(quantities, dict):
            raise Refusal("bad_offer", "an offer needs `quantities`: a map from product to lots")
        lots = dict.fromkeys(self._dials, 0)
        for product in quantities:
            if product not in lots:
                raise Refusal(
                    "unknown_product",
                    f"{shown(product)} is not on sale; the products are {listed(lots, most=12)}",
                )
        for product, quantity in quantities.items():
            # JavaScript has only floats, so 5.0 is a whole number. True is not.
            whole = type(quantity) is int or (type(quantity) is float and quantity.is_integer())
            if not whole or quantity < 0:
                raise Refusal(
                    "bad_quantity",
                    f"lots of {product!r} must be a whole number, 0 or more, not {shown(quantity)}",
                )
            lots[product] = int(min(quantity, 2**64))
        return lots

    @classmethod
    def bid_rows(cls, case: ClockCase, offer: Fields) -> Iterator[tuple[object, ...]]:
        for product in case.products:
            yield product.name, int(offer["quantities"].get(product.name, 0))

    @classmethod
    def describe(cls, case: ClockCase) -> list[str]:
        return wording.describe(case)

    @classmethod
    def summarise(cls, case: ClockCase, outcome: Fields, labels: Mapping[str, str]) -> Summary:
        return wording.summarise(case, outcome, labels)

    @classmethod
    def recount(cls, case: ClockCase, tallies: Tallies) -> Account:
        return account.recount(case, tallies)

    @classmethod
    def appraise(cls, case: ClockCase, seed: int, outcome: Fields) -> Appraisal | None:
        if outcome["status"] == "cancelled" or not all(seat.blocks for seat in case.seats):
            return None
        robots = cls(case, seed)
        for _ in range(MOST_APPRAISAL_BIDS // len(case.seats)):
            robots.close_round(
                {s.name: robots.robot_offer(s.name)["quantities"] for s in case.seats}
            )
            if robots.outcome:
                return briefs.appraise(case, robots._costs, outcome, robots.outcome)
        return None
