"""What is private to each seat: its earlier bids, its brief and its robot."""

from auctioneer.formats.zonal.book import Lots, Page
from auctioneer.formats.zonal.settings import ZonalCase
from protocol import zonal as wire
from protocol.messages import Fields
from scenarios.zonal.activity import Leeway

MOST_CALL_BYTES = 400_000  # about; and so far within a frame's values too


class Desks:
    def __init__(self, case: ZonalCase) -> None:
        self._case = case
        self._costs = {seat.name: seat.costs for seat in case.seats if seat.costs}
        self._told: dict[str, list[Fields]] = {seat.name: [] for seat in case.seats}
        round_bytes = 40 + sum(2 * len(p.name.encode()) + 16 for p in case.products)
        self._most_told = MOST_CALL_BYTES // round_bytes
        self._provisional: dict[str, Lots] | None = None
        self._standby: dict[str, Lots] = {}

    def call(self, seat: str) -> Fields:
        call: Fields = {"earlier": self._told[seat][-self._most_told :]}
        return (
            call if self._provisional is None else call | {"provisional": self._provisional[seat]}
        )

    def note(self, page: Page) -> None:
        prices = dict(zip(page.price_cents, page.prices, strict=True))
        for seat, lots in page.bids.items():
            self._told[seat].append({"round": page.round, "prices": prices, "quantities": lots})
        self._standby = {}

    def open_proxy(self, awards: list[Fields]) -> None:
        self._provisional = {seat: {} for seat in self._told}
        for award in awards:
            self._provisional[award["bidder"]][award["product"]] = award["quantity"]

    def standby(self, seat: str, leeway: Leeway) -> Lots:
        """Searched for once in a round."""
        if seat not in self._standby:
            self._standby[seat] = leeway.standby()
        return self._standby[seat]

    def brief(self, seat: str) -> Fields | None:
        return self._costs[seat].model_dump() if seat in self._costs else None

    def robot_offer(self, seat: str, call: Fields) -> Fields:
        from scenarios.zonal.seller import Seller

        weights = {p.name: self._case.profiles[p.profile] for p in self._case.products}
        return Seller(self._costs[seat], weights).offer(wire.Call(**call))
