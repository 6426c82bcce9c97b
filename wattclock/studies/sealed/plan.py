"""The designs that a study compares: from the options, or else as the paper chose its own."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import Field

from auctioneer.formats import start_rules
from auctioneer.formats.sealed.settings import SealedCase
from bidder.strategies import load_strategy, read_bidder_file
from bidder.strategies.bayes.equilibrium import Model
from bidder.strategies.bayes.market import Market
from bidder.strategies.bayes.settings import MOST_BIDDERS, Bidders
from bidder.strategies.bayes.strategy import Bayes
from protocol.messages import Fields
from scenarios.errors import InputError, suggest
from scenarios.settings import Money, Settings
from wattclock.cases import bidder_files
from wattclock.studies.parts import read_options

MOST_RESERVES = 6
MOST_TRIALS = 10_000_000
# In standard deviations above the mean. For the paper's market: 77, 73, 69 and 65.
RESERVE_SDS = (3.4, 2.6, 1.8, 1.0)
NO_BID_SDS = 5


class SealedOptions(Settings):
    seat: str | None = None
    reserves: (
        Annotated[
            list[Annotated[Money, Field(gt=0)]], Field(min_length=1, max_length=MOST_RESERVES)
        ]
        | None
    ) = None
    bidders: Bidders | None = None
    no_bid_cost: Money | None = None
    trials: Annotated[int, Field(ge=100, le=MOST_TRIALS)] = 1_000_000
    seed: Annotated[int, Field(ge=0)] = 1


@dataclass(frozen=True)
class Plan:
    seat: str
    market: Market
    model: Model
    reserves: list[float | None]  # none first, then falling
    bidders: tuple[int, int]  # the fewer first
    no_bid_cost: float
    no_bid_cost_given: bool
    trials: int
    seed: int


def make_plan(path: Path, case: SealedCase, given: Fields) -> Plan:
    options = read_options(SealedOptions, given, case.format)
    bidder = _bidder(path, case, options.seat)
    market = bidder.market
    reserves = options.reserves or [
        *(_round_price(market, sds) for sds in RESERVE_SDS),
        *filter(None, [case.rules.reserve_price]),
    ]
    cost = options.no_bid_cost
    if cost is not None and cost < max(reserves):
        raise InputError(
            f"the options: no_bid_cost: {cost:g} must be at least the highest reserve studied, "
            f"{max(reserves):g}, since a later round costs more; raise it, or give lower reserves"
        )
    own = market.bidders
    other = options.bidders or (2 * own if 2 * own <= MOST_BIDDERS else own // 2)
    if other == own:
        raise InputError(f"the options: bidders: the case has {own}; name a number to compare with")
    return Plan(
        bidder.seat,
        market,
        bidder.settings.model,
        [None, *sorted(set(reserves), reverse=True)],
        (min(own, other), max(own, other)),
        cost or max(_round_price(market, NO_BID_SDS), *reserves),
        cost is not None,
        options.trials,
        options.seed,
    )


def _bidder(path: Path, case: SealedCase, seat: str | None) -> Bayes:
    """No other kind of strategy is loaded, so no script is run."""
    files = {
        name: file
        for name, file in bidder_files(path, case).items()
        if read_bidder_file(file).strategy.get("kind") == "bayes"
    }
    if not files:
        raise InputError(
            f"{path.parent}: a sealed study needs a seat whose strategy is bayes, for its view of "
            "the spot price; `wattclock new DIR --from chile-sealed` shows one"
        )
    if seat is not None and seat not in files:
        raise InputError(f"{path.parent}: has no bayes seat {seat!r}; {suggest(seat, files)}")
    bidder = load_strategy(files[seat or next(iter(files))], {})
    assert isinstance(bidder, Bayes)
    bidder.prepare(case.format, start_rules(case, seed=0).public_products())
    return bidder


def _round_price(market: Market, sds: float) -> float:
    digits = -math.floor(math.log10(market.sd / 2))
    return max(round(market.mean + sds * market.sd, min(digits, 2)), 0.01)
