"""The clock's rules. `close_round` is the paper's; whatever goes beyond it is in `options`."""

import math
from collections.abc import Mapping
from functools import partial

from auctioneer.formats.base import Refusal, Rules
from auctioneer.formats.clock import awards, briefs
from auctioneer.formats.clock.bids import Bid, read_bid
from auctioneer.formats.clock.book import Book
from auctioneer.formats.clock.options import Options
from auctioneer.formats.clock.settings import ClockCase
from auctioneer.formats.money import cents, exact
from protocol import clock as wire
from protocol.messages import Fields, Source
from scenarios.clock.answers import answer
from scenarios.clock.blocks import straightforward
from scenarios.errors import counted


class Clock(Rules[Bid]):
    def __init__(self, case: ClockCase, seed: int) -> None:
        self._case, self._rules, self._seed = case, case.rules, seed
        self._book = Book(case)
        self._options = Options(case, self._book, seed)
        self.costs = {s.name: briefs.draw_costs(s, seed) for s in case.seats if s.blocks}

    def public_products(self) -> list[Fields]:
        return [
            wire.Product(name=p.name, start=p.start, months=p.months).model_dump()
            for p in self._case.products
        ]

    def public_terms(self) -> Fields:
        terms = {"missed_bid": self._rules.missed_bid, "surplus": self._rules.surplus}
        return terms | self._options.terms()

    def public_call(self) -> Fields:
        return self._options.add_to_public({"prices": self._book.prices, "open": self._book.open})

    def call(self, seat: str) -> Fields:
        return self._options.add_to(self._book.call(seat), seat)

    def brief(self, seat: str) -> Fields | None:
        blocks = [{"lots": lots, "cost": cost} for cost, lots in self.costs.get(seat, [])]
        return {"blocks": blocks} if blocks else None

    def robot_offer(self, seat: str) -> Fields:
        blocks = briefs.as_blocks(self.costs[seat])
        return answer(wire.Call(**self.call(seat)), partial(straightforward, blocks))

    def must_bid(self, seat: str) -> bool:
        book = self._book
        if self._options.phase_two:
            return book.eligibility[seat] > 0
        if self._options.activity:
            return self._options.activity.leaves_a_choice(seat)
        return book.eligibility[seat] > sum(map(book.held[seat].__getitem__, book.closed))

    def check(self, seat: str, offer: Fields) -> Bid:
        book = self._book
        bid = read_bid(offer, book.dials)
        total, eligibility = sum(bid.lots.values()), book.eligibility[seat]
        if total > eligibility:
            raise Refusal(
                "over_eligibility",
                f"the bid has {total:,.16g} lots in all, but your eligibility is {eligibility:,}",
            )
        for product in book.closed:
            if bid.lots[product] < (held := book.held[seat][product]):
                raise Refusal(
                    "restricted_lots",
                    f"{product!r} is closed, so you must keep your {counted(held, 'lot')} in it",
                )
        self._options.check(seat, bid)
        return bid

    def unsent_offer(self, seat: str) -> tuple[Fields, Source]:
        if self._rules.missed_bid == "repeat":
            lots = self._options.last_offer(seat)
        else:
            lots = self._book.restricted(seat)
        return {"quantities": lots}, "default" if self.must_bid(seat) else "carried"

    def close_round(self, offers: Mapping[str, Bid], number: int) -> list[Fields]:
        book, options = self._book, self._options
        bids = {seat: offers[seat] for seat in book.held}  # however they arrived
        opened = {p: (book.prices[p], dial.demand) for p, dial in book.dials.items()}
        sealed = options.phase_two
        options.hold(bids, number)
        if sealed:
            self._end("closed", sealed.wins(bids), clock_prices=book.prices)
        elif options.suspend():
            self._end("suspended", {})
        elif self._balanced() and not self._reduce_demand():
            if not options.stop_clock():
                self._end("closed", awards.standing(book, self._rules.surplus == "ration"))
        elif not self._lower_prices():
            self._end("floor", awards.standing(book, rationed=True))
        book.announce()
        return [
            {
                "product": product,
                "price": price,
                "supply": book.dials[product].supply,
                "demand": demand,
                "demand_after": min(demand, book.dials[product].most_demand),
                **options.tally(product, was_sealed=bool(sealed)),
            }
            for product, (price, demand) in opened.items()
        ]

    def can_award(self) -> bool:
        return any(
            min(dial.supply, dial.demand_at(dial.last_cents)) > 0
            and dial.last_cents <= dial.reserve_cents
            for dial in self._book.dials.values()
        )

    def stop(self, award: bool) -> None:
        for dial in self._book.dials.values():  # back to where the lots were last offered
            dial.price_cents = dial.last_cents
        self._book.announce()
        if award:
            self._end("stopped", awards.standing(self._book, rationed=True))
        else:
            self._end("cancelled", {})

    def _balanced(self) -> bool:
        excess = [dial.excess for dial in self._book.dials.values()]
        return (max(excess) if self._rules.closes_each_product else sum(excess)) <= 0

    def _reduce_demand(self) -> bool:
        """Keeps prices falling where lots would be bought above the reserve. False if nowhere."""
        too_dear = [
            dial for dial in self._book.dials.values() if dial.supply and dial.above_reserve
        ]
        for dial in too_dear:
            cut = math.floor(dial.supply * (1 - exact(self._rules.demand_cut)))
            dial.reduce_reference(min(dial.supply - 1, cut))
        return bool(too_dear)

    def _lower_prices(self) -> bool:
        """Opens the oversupplied products and closes the rest. False if no price can fall."""
        floor_cents, fell = cents(self._rules.price_floor), False
        for product, dial in self._book.dials.items():
            dial.last_excess = excess = dial.excess
            dial.open = excess > 0
            if dial.open and dial.price_cents > floor_cents:
                key = f"{self._seed} fall {self._book.closed_rounds} {product}"
                decrement = self._rules.decrement.cents(excess, dial.supply - excess, key)
                dial.price_cents = max(floor_cents, dial.price_cents - decrement)
                fell = True
        return fell

    def _end(self, status: str, wins: Mapping[str, list[awards.Win]], **more: object) -> None:
        self.outcome = awards.outcome(self._case, self._book, status, wins) | more
