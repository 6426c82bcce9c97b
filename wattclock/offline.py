"""A whole auction by the same rules, with no socket, clock or journal."""

from collections.abc import Sequence

from auctioneer.auction import Auction, Charter
from auctioneer.formats.base import Refusal
from auctioneer.formats.case import Case
from bidder.formats import FORMATS
from bidder.strategies.base import Strategy, StrategyFailed
from scenarios.errors import RunError

MOST_ROUNDS = 100_000


def play(case: Case, strategies: Sequence[Strategy], seed: int | None = None) -> Auction:
    """Every seat but the walk-in ones needs a strategy. One that fails stops the auction."""
    charter = Charter("offline", case, seed or 0, seed_chosen=seed is not None)
    auction = Auction(charter, lambda entry: None)
    products = auction.rules.public_products()
    for strategy in strategies:
        strategy.prepare(case.format, products)
        strategy.run_seed = charter.seed_of(strategy.seat)
        strategy.common_seed = charter.common_seed
    auction.start()
    while not auction.outcome:
        if auction.round > MOST_ROUNDS:
            raise RunError(f"the auction has not closed after {MOST_ROUNDS:,} rounds")
        auction.play_robots()
        for strategy in strategies:
            if strategy.seat in auction.missing:
                _bid(auction, strategy)
        auction.close_round()
    return auction


def _bid(auction: Auction, strategy: Strategy) -> None:
    call = auction.rules.call(strategy.seat)
    auction_format = FORMATS[auction.charter.case.format]
    try:
        offer = auction_format.restrain(
            strategy.offer(auction.round, call), call, strategy.origin.safeguards
        )
        auction.bid(strategy.seat, auction.round, offer, seq=None)
    except (StrategyFailed, Refusal) as failure:
        raise RunError(f"{strategy.seat}: round {auction.round}: {failure}") from None
