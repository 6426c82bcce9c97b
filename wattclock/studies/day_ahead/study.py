"""Chooses the seats and the product to study."""

import logging
from pathlib import Path
from typing import Annotated

from pydantic import Field

from auctioneer.formats import start_rules
from auctioneer.formats.day_ahead.settings import DayAheadCase
from bidder.strategies import load_strategy, read_bidder_file
from bidder.strategies.robust.problem import Problem
from bidder.strategies.robust.settings import Rival, Unit
from bidder.strategies.robust.strategy import Robust
from protocol.messages import Fields
from scenarios.errors import InputError, suggest
from scenarios.settings import Settings
from wattclock.cases import bidder_files
from wattclock.studies.day_ahead.files import FILES, Studied, write_study
from wattclock.studies.day_ahead.robustness import analyse
from wattclock.studies.parts import check_folder, read_options

log = logging.getLogger("wattclock.study")

GAMMAS = [0.0, 0.5, 1.0, 2.0, 3.0]
MOST_SEATS = 10

# The paper's own: one unit with no cost, which chooses only its quantity, against known offers.
SMALL_EXAMPLE = Problem(
    [Unit(cost=0, max_price=0, max_quantity=100)],
    [Rival(price=50, quantity=40), Rival(price=100, quantity=40), Rival(price=1000, quantity=100)],
    gamma=0.0,
    demand=100,
)


class RobustnessOptions(Settings):
    seat: str | None = None
    product: str | None = None
    seconds: Annotated[float, Field(gt=0, le=86_400)] = 15.0


def study(path: Path, case: DayAheadCase, out: Path, decimal_comma: bool, given: Fields) -> Path:
    options = read_options(RobustnessOptions, given, case.format)
    check_folder(out, FILES)
    names = [product.name for product in case.products]
    if options.product is not None and options.product not in names:
        raise InputError(
            f"{path}: has no product {options.product!r}; {suggest(options.product, names)}"
        )
    studied = []
    for bidder in _robust_bidders(path, case, options.seat):
        product = options.product or max(names, key=lambda name: bidder.problems[name].demand)
        log.info("Studying %s in %s. CCG may take %g s.", bidder.seat, product, options.seconds)
        found = analyse(bidder.problems[product], GAMMAS, case.rules.price_rule, options.seconds)
        studied.append(Studied(bidder.seat, product, found))
    example = analyse(SMALL_EXAMPLE, [], "last-accepted", RobustnessOptions().seconds)
    return write_study(out, case, studied, example, decimal_comma)


def _robust_bidders(path: Path, case: DayAheadCase, only: str | None) -> list[Robust]:
    files = {
        seat: file
        for seat, file in bidder_files(path, case).items()
        if read_bidder_file(file).strategy.get("kind") == "robust"
    }
    if not files:
        raise InputError(f"{path.parent}: a day-ahead study needs a seat whose strategy is robust")
    if only is not None and only not in files:
        raise InputError(f"{path.parent}: has no robust seat {only!r}; {suggest(only, files)}")
    if only is None and len(files) > MOST_SEATS:
        raise InputError(
            f"{path.parent}: has over {MOST_SEATS} robust seats; choose one with --seat"
        )
    loaded = (load_strategy(file, {}) for seat, file in files.items() if only in (None, seat))
    bidders = [bidder for bidder in loaded if isinstance(bidder, Robust)]
    for bidder in bidders:
        bidder.prepare(case.format, start_rules(case, seed=0).public_products())
    return bidders
