"""The zonal auction's rules. Whatever needs a solver comes to them as a `Decision`."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, cast

from auctioneer.formats import revealed_preference
from auctioneer.formats.base import Refusal, SolvedRules
from auctioneer.formats.money import cents
from auctioneer.formats.zonal import outcome
from auctioneer.formats.zonal.book import Book, Lots, Page
from auctioneer.formats.zonal.cover import Packages
from auctioneer.formats.zonal.decisions import Decision, Step
from auctioneer.formats.zonal.desks import Desks
from auctioneer.formats.zonal.offers import Offer, Package, all_packages, read_lots, read_packages
from auctioneer.formats.zonal.settings import ZonalCase
from protocol import zonal as wire
from protocol.messages import Fields, Source

if TYPE_CHECKING:
    from auctioneer.formats.zonal.solvers.chair import Chair

SEARCHES_PER_ROUND = 10  # for one seat's refusals: they run on the auctioneer's loop


class Zonal(SolvedRules[Offer]):
    def __init__(self, case: ZonalCase, seed: int) -> None:
        self._case, self._book, self._desks = case, Book(case), Desks(case)
        self._seats = [seat.name for seat in case.seats]
        self._price_cents = {p.name: cents(p.start_price) for p in case.products}
        self._step: Step | None = None  # that called this round
        self._decision = Decision()
        self._ending: Decision | None = None  # the clock's, once the proxy phase is open
        self._searches = Counter[str]()

    @cached_property
    def _chair(self) -> "Chair":
        from auctioneer.formats.zonal.solvers.chair import Chair

        return Chair(self._case)

    def public_products(self) -> list[Fields]:
        profiles = self._case.profiles
        return [
            vars(
                wire.Product(
                    name=p.name, zone=p.zone, profile=p.profile, weights=profiles[p.profile]
                )
            )
            for p in self._case.products
        ]

    def public_terms(self) -> Fields:
        case = self._case
        limits = {"price_cap": case.price_cap, "max_rounds": case.rules.last_round}
        return {
            "missed_bid": "repeat",
            "revealed_preference": True,
            "proxy": case.rules.proxy,
        } | limits

    def public_call(self) -> Fields:
        prices = {product: price / 100 for product, price in self._price_cents.items()}
        return {"prices": prices, "phase": 2} if self._ending else {"prices": prices}

    def call(self, seat: str) -> Fields:
        return self.public_call() | self._desks.call(seat)

    def brief(self, seat: str) -> Fields | None:
        return self._desks.brief(seat)

    def robot_offer(self, seat: str) -> Fields:
        return self._desks.robot_offer(seat, self.call(seat))

    def statement(self, seat: str) -> dict[str, float] | None:
        ended = self.outcome or {}
        if "payments" in ended:
            return {"payment": ended["payments"][seat]} if seat in ended["payments"] else None
        return {"make_whole": owed} if (owed := ended["make_whole"][seat]) else None

    def must_bid(self, seat: str) -> bool:
        return True

    def check(self, seat: str, offer: Fields) -> Offer:
        if self._ending:
            return read_packages(offer, self._price_cents)
        if offer.get("packages"):
            raise Refusal("bad_packages", "packages are for the proxy phase; send `quantities`")
        lots = read_lots(offer, self._price_cents)
        then = revealed_preference.contradicted(self._book.choices(seat), self._price_cents, lots)
        if then is None or lots == self._decision.defaults.get(seat):
            return lots
        leeway = self._book.leeway(seat, self._price_cents)
        self._searches[seat] += 1
        searches = self._searches[seat] <= SEARCHES_PER_ROUND
        nearest = leeway.nearest(lots) if searches else leeway.nearest_earlier(lots)
        nearest = nearest or self._desks.standby(seat, leeway)
        if nearest == lots:  # no whole-lot bid is valid, so the last one may stand again
            return lots
        raise revealed_preference.refusal(then, nearest)

    def unsent_offer(self, seat: str) -> tuple[Fields, Source]:
        if self._ending:
            return {"packages": []}, "default"
        return {"quantities": self._decision.defaults[seat]}, "default"

    def decide(self, sent: Mapping[str, Offer] | None) -> Fields:
        book, price_cents, step = self._book, self._price_cents, self._step
        if sent is None:
            decision = self._ending or self._chair.ending(book)
            if not decision.allocation:
                problem = "no mix of the bids so far balances every zone within the lines' limits"
                raise Refusal("out_of_order", f"{problem}; go on, or end with no awards")
        elif self._ending:
            decision = Decision(cover=self._chair.cover(self._packages(sent)))
        else:
            absent = (seat for seat in self._seats if seat not in sent)
            defaults = {seat: book.leeway(seat, price_cents).standby() for seat in absent}
            decision = self._chair.after_round(self._with({**sent, **defaults}), step)
            decision = decision.model_copy(update={"defaults": defaults})
        return decision.model_dump(mode="json", exclude_defaults=True)

    def audit(self, sent: Mapping[str, Offer] | None, decision: Fields) -> None:
        for fault in self._faults(sent, Decision.model_validate(decision)):
            raise Refusal("bad_decision", fault)

    def adopt(self, decision: Fields) -> None:
        self._decision = Decision.model_validate(decision)

    def close_round(self, offers: Mapping[str, Offer], number: int) -> list[Fields]:
        decision, phase, planned = self._decision, 2 if self._ending else 1, self._step
        if self._ending:
            if not decision.cover:
                raise Refusal("bad_decision", "the proxy phase has no winners")
            ending, packages = self._ending, self._packages(offers)
            self.outcome = outcome.of_proxy(
                self._book, _status(ending), ending, packages, decision.cover
            )
        else:
            self._book = self._with(offers, number)
            self._desks.note(self._book.pages[-1])
            if step := decision.step:
                self._step = step
                self._price_cents = dict(zip(self._price_cents, step.price_cents, strict=True))
            elif self._case.rules.proxy:
                self._ending = decision
                self._desks.open_proxy(outcome.of_clock(self._book, "", decision)["awards"])
            else:
                self.outcome = outcome.of_clock(self._book, _status(decision), decision)
        self._decision, self._searches = Decision(), Counter()
        return list(self._tally(planned, phase))

    def can_award(self) -> bool:
        return bool(self._book.pages)

    def stop(self, award: bool) -> None:
        if self._book.pages:  # back to where the lots were last offered
            self._price_cents = self._book.pages[-1].price_cents
        prices = list(self.public_call()["prices"].values())
        self.outcome = (
            outcome.of_clock(self._book, "stopped", self._decision)
            if award
            else outcome.of_nothing(self._case, "cancelled", prices)
        )

    def _with(self, offers: Mapping[str, Offer], number: int = 0) -> Book:
        bids = {seat: cast(Lots, offers[seat]) for seat in self._seats}  # however they arrived
        return self._book.plus(Page(number, self._price_cents, bids))

    def _packages(self, offers: Mapping[str, Offer]) -> Packages:
        added = cast(Mapping[str, list[Package]], offers)
        return {seat: all_packages(self._book, seat, added.get(seat, [])) for seat in self._seats}

    def _faults(self, sent: Mapping[str, Offer] | None, decision: Decision) -> Iterator[str]:
        if sent is None:
            yield from self._chair.ending_faults(self._book, decision)
        elif not self._ending:
            if decision.defaults.keys() != set(self._seats) - sent.keys():
                yield "the default bids are not for the seats that sent none"
            for seat, lots in decision.defaults.items():
                if not self._book.leeway(seat, self._price_cents).is_standby(lots):
                    yield f"{seat}'s default bid is not the valid one nearest to its last"
            book = self._with({**sent, **decision.defaults})
            yield from self._chair.round_faults(book, self._step, decision)
        elif decision.cover:
            yield from self._chair.cover_faults(self._packages(sent), decision.cover)

    def _tally(self, planned: Step | None, phase: int) -> Iterator[Fields]:
        """`net_export` is the one that the prices were meant for, and at the end the awards'."""
        page, ended = self._book.pages[-1], self.outcome or {"awards": []}
        for index, (product, supply) in enumerate(
            zip(self._case.products, page.supply, strict=True)
        ):
            export = round(planned.exports[index], 2) + 0 if planned else 0
            won = sum(a["quantity"] for a in ended["awards"] if a["product"] == product.name)
            yield {
                "product": product.name,
                "price": page.price_cents[product.name] / 100,
                "supply": won if phase == 2 else supply,
                "demand": product.demand,
                "zone": product.zone,
                "net_export": ended["net_exports"][product.name] if ended["awards"] else export,
                "awarded": won if ended["awards"] else None,
                "phase": phase,
            }


def _status(ending: Decision) -> str:
    return "closed" if ending.converged else "round_limit"
