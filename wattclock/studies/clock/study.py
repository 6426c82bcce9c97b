"""The study of a clock: the risk that each WSC seat takes with its contracts."""

import logging
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import Field

from auctioneer.folder import JOURNAL
from auctioneer.formats import start_rules
from auctioneer.formats.clock.settings import ClockCase
from bidder.strategies import load_strategies
from bidder.strategies.wsc.analysis import Analysis, Risk
from bidder.strategies.wsc.strategy import Wsc
from protocol.messages import Fields
from scenarios.clock.blocks import mean_prices
from scenarios.errors import InputError, suggest
from scenarios.settings import Settings
from scenarios.tables import Floats
from wattclock.cases import bidder_files
from wattclock.studies.clock import portfolios
from wattclock.studies.parts import check_folder, read_options

log = logging.getLogger("wattclock.study")

RESAMPLES = 40
RESAMPLE_SEED = 1
MOST_SEATS = 50


class RiskOptions(Settings):
    seat: str | None = None
    portfolio: str | None = None
    level: Annotated[float, Field(ge=0.5, le=0.9999)] = 0.95
    target: Annotated[float, Field(gt=0, le=1e18)] | None = None


@dataclass(frozen=True)
class SeatRisk:
    seat: str
    attitude: str
    analysis: Analysis
    products: list[str]
    prices: dict[str, float]  # of those on offer
    lots: Floats
    target: float | None
    with_contracts: Risk
    without: Risk
    by_aversion: dict[float, Floats]
    resampled: Floats  # resamples x products


def study(path: Path, case: ClockCase, out: Path, decimal_comma: bool, given: Fields) -> Path:
    from wattclock.studies.clock.files import OFFERS, REVENUES, write_study

    options = read_options(RiskOptions, given, case.format)
    check_folder(out, (REVENUES, OFFERS))
    files = bidder_files(path, case)
    source = (
        Path(options.portfolio) if options.portfolio else out if (out / JOURNAL).exists() else None
    )
    if options.seat is not None and options.seat not in files:
        hint = suggest(options.seat, files)
        raise InputError(f"{path.parent}: has no bidder file for a seat {options.seat!r}; {hint}")
    needed = [file for seat, file in files.items() if not source or options.seat in (None, seat)]
    strategies = list(load_strategies(needed))
    studied = [s for s in strategies if isinstance(s, Wsc) and options.seat in (None, s.seat)]
    if not studied:
        raise InputError(
            f"{path.parent}: a risk study needs a seat whose strategy is wsc, with its scenarios"
        )
    if len(studied) > MOST_SEATS:
        raise InputError(f"{path.parent}: has over {MOST_SEATS} wsc seats; choose one with --seat")
    if source is None:
        log.info("Playing the auction.")
        held = portfolios.played(case, strategies)
    else:
        held = (
            portfolios.of_run(source, case)
            if source.is_dir()
            else portfolios.proposed(source, case)
        )
    risks = [_seat_risk(case, bidder, held, options) for bidder in studied]
    return write_study(out, case, held.origin, options.level, risks, decimal_comma)


def _seat_risk(
    case: ClockCase, bidder: Wsc, held: portfolios.Portfolios, options: RiskOptions
) -> SeatRisk:
    log.info("Studying %s.", bidder.seat)
    bidder.prepare(case.format, start_rules(case, seed=0).public_products())
    analysis = Analysis(bidder, next(s.eligibility for s in case.seats if s.name == bidder.seat))
    names, utility = bidder.product_names, bidder.settings.utility
    paid, sold = mean_prices(held.of(bidder.seat))
    on_offer = held.prices | paid
    prices = np.array([on_offer.get(name, 0.0) for name in names])
    barred = [n for n, name in enumerate(names) if name not in on_offer]
    lots = np.array([sold.get(name, 0) for name in names], float)
    target = options.target or (utility.target if utility else None)
    return SeatRisk(
        bidder.seat,
        bidder.attitude(),
        analysis,
        names,
        on_offer,
        lots,
        target,
        analysis.risk(prices, lots, options.level, target),
        analysis.risk(prices, 0 * lots, options.level, target),
        {
            amount: analysis.offers(model, [prices], barred)[0]
            for amount, model in analysis.aversions()
        },
        np.vstack(
            [
                analysis.offers(m, [prices], barred)
                for m in analysis.resamples(RESAMPLES, RESAMPLE_SEED)
            ]
        ),
    )
