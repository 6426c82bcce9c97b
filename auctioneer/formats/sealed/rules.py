"""The lowest price wins the whole contract. Silence repeats the auction with a higher reserve."""

import math
import random
from collections.abc import Mapping

from auctioneer.formats.base import Refusal, Rules
from auctioneer.formats.buyers import split
from auctioneer.formats.money import cents
from auctioneer.formats.sealed.settings import SealedCase
from protocol import sealed as wire
from protocol.messages import Fields, Source
from scenarios.errors import shown
from scenarios.settings import HIGHEST_PRICE


def read_price(offer: Fields) -> float | None:
    """Free of any float residue. None abstains."""
    if "price" not in offer:
        raise Refusal("bad_price", "an offer needs a `price`, which is nil to abstain")
    if (price := offer["price"]) is None:
        return None
    if type(price) not in (int, float) or not 0 <= price <= HIGHEST_PRICE:
        raise Refusal(
            "bad_price", f"a price is a number from 0 to {HIGHEST_PRICE:,}, not {shown(price)}"
        )
    if not math.isclose(price * 100, cents(price), rel_tol=1e-14, abs_tol=1e-7):
        raise Refusal("bad_price", f"a price must be a multiple of 0.01, not {shown(price)}")
    return cents(price) / 100


class SealedBids(Rules[float | None]):
    def __init__(self, case: SealedCase, seed: int) -> None:
        self._case, self._rules, self._seed = case, case.rules, seed
        self._contract = case.contract
        self._silent_rounds = 0

    @property
    def _reserve(self) -> float | None:
        return self._rules.reserve_after(self._silent_rounds)

    def public_products(self) -> list[Fields]:
        details = self._contract.model_dump(exclude={"demand"})
        return [wire.Product(**details, quantity=self._contract.demand).model_dump()]

    def public_terms(self) -> Fields:
        # Not the step or the number of rounds, which would tell seats what their silence earns.
        return {"payment": self._rules.payment, "may_repeat": self._rules.max_rounds > 1}

    def public_call(self) -> Fields:
        return {
            "payment": self._rules.payment,
            "reserve_price": self._reserve,
            "failed_reserves": list(map(self._rules.reserve_after, range(self._silent_rounds))),
            "quantity": self._contract.demand,
        }

    def call(self, seat: str) -> Fields:
        return self.public_call()

    def must_bid(self, seat: str) -> bool:
        return True

    def check(self, seat: str, offer: Fields) -> float | None:
        price, reserve = read_price(offer), self._reserve
        if price is not None and reserve is not None and price > reserve:
            raise Refusal(
                "over_reserve",
                f"{price:,.2f} is above the reserve price of {reserve:,.2f}; "
                "bid at most that, or abstain",
            )
        return price

    def unsent_offer(self, seat: str) -> tuple[Fields, Source]:
        return {"price": None}, "default"

    def close_round(self, offers: Mapping[str, float | None], number: int) -> list[Fields]:
        reserve, contract = self._reserve, self._contract
        bids = self._ranked(offers)
        paid = self._payment([bid["price"] for bid in bids]) if bids else None
        if paid is not None:
            self._end("closed", bids, paid)
        elif self._silent_rounds + 1 == self._rules.max_rounds:
            self._end("no_bids", [], None)
        else:
            self._silent_rounds += 1
        return [
            {
                "product": contract.name,
                "price": reserve if paid is None else paid,
                "supply": len(bids) * contract.demand,
                "demand": contract.demand,
                "reserve_price": reserve,
                "bids": len(bids),
            }
        ]

    def stop(self, award: bool) -> None:
        """There is never anything to award: a round with a bid ends the auction by itself."""
        self._end("cancelled", [], None)

    def _ranked(self, offers: Mapping[str, float | None]) -> list[Fields]:
        """Cheapest first. Lots are drawn in the case's order of seats, not in that of arrival."""
        draw = random.Random(f"{self._seed} tie").random
        lots = [(offers[seat.name], draw(), seat.name) for seat in self._case.seats]
        ranking = sorted(lot for lot in lots if lot[0] is not None)
        return [{"bidder": seat, "price": price} for price, _, seat in ranking]

    def _payment(self, prices: list[float]) -> float:
        if self._rules.payment == "first":
            return prices[0]
        if len(prices) > 1:
            return prices[1]
        return prices[0] if self._reserve is None else self._reserve

    def _end(self, status: str, bids: list[Fields], paid: float | None) -> None:
        name, lots = self._contract.name, self._contract.demand
        awards = [
            {"bidder": bid["bidder"], "product": name, "quantity": lots, "price": paid}
            for bid in bids[:1]
        ]
        prices = {name: paid} if awards else {}
        self.outcome = {"status": status, "prices": prices, "awards": awards, "bids": bids}
        if buyers := self._case.buyers:
            self.outcome["contracts"] = list(split(buyers, name, awards))
