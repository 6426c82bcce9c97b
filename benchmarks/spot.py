"""The market of `spain-spot`, beside a fresh MILP for every firm in every round."""

import time

import psutil

from auctioneer.formats import read_case
from bidder.strategies import build_strategy
from bidder.strategies.firm.strategy import Firm
from scenarios.settings import read_toml
from wattclock import offline
from wattclock.cases import files_beside, locate

SAMPLE_EVERY = 20


class Watched(Firm):
    def offer(self, round_number, call):
        began = time.process_time()
        offer = super().offer(round_number, call)
        self.seconds += time.process_time() - began
        self.peak_bytes = max(self.peak_bytes, psutil.Process().memory_info().rss)
        if round_number % SAMPLE_EVERY == SAMPLE_EVERY // 2:
            self.calls.append(call)
        return offer


def firms(path, commitment):
    for file in files_beside(path):
        data = read_toml(file)
        data["strategy"]["commitment"] = commitment
        firm = Watched(data["strategy"], build_strategy(data, file, {}).origin)
        firm.seconds, firm.peak_bytes, firm.calls = 0.0, 0, []
        yield firm


def play(path):
    case, seats = read_case(path), list(firms(path, "relaxed-first"))
    began = time.process_time()
    auction = offline.play(case, seats)
    seconds, figures = time.process_time() - began, auction.format.measure(case, auction.outcome)
    print(
        f"{auction.outcome['status']} after {auction.round} rounds, {seconds:.1f} s "
        f"({sum(seat.seconds for seat in seats):.1f} s in the firms), "
        f"{max(seat.peak_bytes for seat in seats) / 1e6:.0f} MB; "
        f"mean price {figures['mean_price']:.2f}, "
        f"production cost {figures['production_cost']:,.0f}, "
        f"forced {figures['forced_energy']:,.0f} MWh",
        flush=True,
    )
    return auction, seats, seconds


def main():
    path = locate("spain-spot")
    auction, seats, ours = play(path)
    plain = ours - sum(seat.seconds for seat in seats)
    for seat, exact in zip(seats, firms(path, "milp"), strict=True):
        exact.prepare("spot", auction.rules.public_products())
        for call in seat.calls:
            exact.offer(0, call)
        plain += exact.seconds / len(seat.calls) * auction.round
    print(f"milp, estimated from every {SAMPLE_EVERY}th round of that market: {plain:.0f} s")
    print(f"{plain / ours:.1f} times faster, in processor time")


if __name__ == "__main__":
    main()
