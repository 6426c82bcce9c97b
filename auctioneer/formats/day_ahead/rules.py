"""The day-ahead auction's rules: one sealed round."""

from collections.abc import Mapping

from auctioneer.formats.base import Refusal, Rules
from auctioneer.formats.day_ahead import market
from auctioneer.formats.day_ahead.bids import Bid, read_bid
from auctioneer.formats.day_ahead.settings import DayAheadCase
from protocol.messages import Fields, Source
from scenarios.steps.amounts import added, plain


class DayAhead(Rules[Bid]):
    def __init__(self, case: DayAheadCase, seed: int) -> None:
        self._case = case
        self._seats = {seat.name: seat for seat in case.seats}
        self._demand = {p.name: p.model_dump()["demand"] for p in case.products}

    def public_products(self) -> list[Fields]:
        return [
            {"name": name, "demand": None if isinstance(demand, list) else demand}
            for name, demand in self._demand.items()
        ]

    def public_terms(self) -> Fields:
        return {"price_rule": self._case.rules.price_rule}

    def public_call(self) -> Fields:
        return {"demand": self._demand, **self.public_terms()}

    def call(self, seat: str) -> Fields:
        capacity = self._seats[seat].capacity
        return self.public_call() | ({} if capacity is None else {"capacity": capacity})

    def brief(self, seat: str) -> Fields | None:
        blocks = [{"quantity": size, "cost": cost} for cost, size in self._seats[seat].costs]
        return {"blocks": blocks} if blocks else None

    def robot_offer(self, seat: str) -> Fields:
        """Each block at its cost."""
        steps = [{"price": cost, "quantity": size} for cost, size in self._seats[seat].costs]
        return {"steps": dict.fromkeys(self._demand, steps) if steps else {}}

    def must_bid(self, seat: str) -> bool:
        return True

    def check(self, seat: str, offer: Fields) -> Bid:
        bid = read_bid(offer, self._demand)
        if (capacity := self._seats[seat].capacity) is not None:
            for product, steps in bid.items():
                if (offered := added(quantity for _, quantity in steps)) > capacity:
                    raise Refusal(
                        "bad_quantity",
                        f"the steps in {product!r} add up to {plain(offered):,}, "
                        f"but your capacity is {plain(capacity):,}",
                    )
        return bid

    def unsent_offer(self, seat: str) -> tuple[Fields, Source]:
        return {"steps": {}}, "default"

    def close_round(self, offers: Mapping[str, Bid], number: int) -> list[Fields]:
        tally, self.outcome = market.settle(self._case, offers)
        return tally

    def stop(self, award: bool) -> None:
        self.outcome = market.outcome_of("cancelled", [], [])
