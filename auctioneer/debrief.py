"""How the seats fared against straightforward bidding, in a case that knows their costs."""

import bisect
from dataclasses import dataclass

from auctioneer.auction import Charter
from auctioneer.formats import FORMATS
from auctioneer.formats.exhibits import Appraisal, Exhibit
from auctioneer.proceedings import Proceedings
from protocol.messages import Fields


@dataclass(frozen=True)
class Debrief:
    appraisal: Appraisal
    ranks: dict[str, int]  # best first; robots only if nobody else played
    labels: dict[str, str]
    currency: str
    prices: dict[str, float]

    def for_seat(self, seat: str) -> Fields:
        """It tells nothing of any other seat."""
        return {
            "profit": self.appraisal.profits[seat],
            "straightforward_profit": self.appraisal.straightforward_profits[seat],
            "rank": self.ranks.get(seat),
            "ranked": len(self.ranks),
            "competitive_price": self.appraisal.competitive_price,
            "efficiency": self.appraisal.efficiency,
        }

    def figures(self) -> dict[str, str]:
        final = ", ".join(f"{price:,.2f}" for price in self.prices.values())
        return {
            "Final price": final,
            "Competitive price": f"{self.appraisal.competitive_price:,.2f}",
            "Efficiency": f"{self.appraisal.efficiency:.1%}",
        }

    def exhibit(self) -> Exhibit:
        rows = []
        for seat, rank in self.ranks.items():
            earned = self.appraisal.profits[seat], self.appraisal.straightforward_profits[seat]
            gain = _gain(self.appraisal, seat)
            figures = (*(f"{money:,.2f}" for money in earned), f"{gain:+,.2f}" if gain else "0.00")
            rows.append([str(rank), self.labels[seat], *figures])
        return Exhibit(
            ["Rank", "Seat", "Profit", "Straightforward", "Difference"],
            rows,
            "Profits against straightforward bidding",
            f"In {self.currency} an hour. Straightforward is the seat's profit had every seat "
            "offered just the lots whose cost the price covered. The rank goes by the difference, "
            "since costs differ from seat to seat. The competitive price is where true costs meet "
            "demand. Efficiency is the share of the possible gains from trade that was realised.",
            text_columns=2,
        )


def debrief(charter: Charter, proceedings: Proceedings, outcome: Fields) -> Debrief | None:
    case = charter.case
    appraisal = FORMATS[case.format].appraise(case, charter.seed, outcome)
    if appraisal is None:
        return None
    robots = set(proceedings.vacant)
    seats = [seat for seat in appraisal.profits if seat not in robots] or list(appraisal.profits)
    seats.sort(key=lambda seat: (-_gain(appraisal, seat), -appraisal.profits[seat]))
    shortfalls = [-_gain(appraisal, seat) for seat in seats]
    ranks = {seat: bisect.bisect_left(shortfalls, -_gain(appraisal, seat)) + 1 for seat in seats}
    return Debrief(appraisal, ranks, proceedings.labels(), case.currency, outcome["prices"])


def _gain(appraisal: Appraisal, seat: str) -> float:
    return round(appraisal.profits[seat] - appraisal.straightforward_profits[seat], 2)
