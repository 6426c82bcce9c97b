"""Plays the four cases and the scenarios on the sweep's engine."""

import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from pydantic import Field

from auctioneer.formats import start_rules
from auctioneer.formats.spot.measures import MOST_FIRMS_MEASURED
from auctioneer.formats.spot.settings import SpotCase
from bidder.strategies import build_strategy
from bidder.strategies.firm.strategy import Firm
from protocol.messages import Fields
from scenarios.errors import InputError, RunError, counted
from wattclock.studies.parts import check_folder, read_options
from wattclock.studies.spot.conducts import CONDUCTS, setting
from wattclock.studies.spot.draws import Uncertainty, scenarios_of
from wattclock.studies.spot.files import FILES, write_study
from wattclock.studies.spot.findings import Findings
from wattclock.studies.spot.sections import caveats
from wattclock.sweeps import engine
from wattclock.sweeps.dossier import Dossier, Trial, bidder_of
from wattclock.sweeps.run import Run

log = logging.getLogger("wattclock.study")

MOST_SCENARIOS = 10_000
SCENARIOS, SCENARIOS_IF_LARGE = 100, 20
LARGE_STEPS = 1000  # units times products
REPORTS = 10  # of progress


class SpotOptions(Uncertainty):
    scenarios: Annotated[int, Field(ge=0, le=MOST_SCENARIOS)] | None = None
    level: Annotated[float, Field(ge=0.5, lt=1)] = 0.95
    workers: int | None = None
    scheduler: str | None = None
    run_seconds: float = engine.RUN_SECONDS


def study(path: Path, case: SpotCase, out: Path, decimal_comma: bool, given: Fields) -> Path:
    options = read_options(SpotOptions, given, case.format)
    workforce = engine.Workforce(options.workers, options.scheduler, options.run_seconds)
    check_folder(out, FILES)
    firms = _firms(dossier := Dossier(path), case)
    steps = sum(firm.fleet.capacity.size for firm in firms.values())
    count = SCENARIOS_IF_LARGE if steps > LARGE_STEPS else SCENARIOS
    count = count if options.scenarios is None else options.scenarios
    books = [setting(seat, "open_books", True) for seat in firms]
    drawn: list[dict[str, float]] = []

    def trials() -> Iterator[Trial]:
        """One at a time, since each scenario holds all of the case's units."""
        for conduct in CONDUCTS:
            yield Trial([*conduct.changes(firms), *books], in_detail=True)
        fleets = {seat: firm.fleet for seat, firm in firms.items()}
        for scenario in scenarios_of(case, fleets, options, count):
            drawn.append(scenario.drawn)
            yield Trial([*scenario.changes, *books])

    log.info("Playing the four cases and %s.", counted(count, "scenario"))
    runs = _played(dossier, workforce, trials(), len(CONDUCTS) + count)
    conducts = {conduct.name: run for conduct, run in zip(CONDUCTS, runs, strict=False)}
    found = Findings(case, conducts, drawn, runs[len(CONDUCTS) :], options.level)
    if found.runs and all(run.failed for run in found.runs):
        raise RunError(f"every scenario failed. The first: {found.runs[0].reason}")
    for caveat in caveats(found) if found.runs else ():
        log.info("%s", caveat)
    return write_study(out, found, options, decimal_comma)


def _firms(dossier: Dossier, case: SpotCase) -> dict[str, Firm]:
    if len(case.seats) > MOST_FIRMS_MEASURED:
        raise InputError(f"{case.name}: a spot study has at most {MOST_FIRMS_MEASURED} seats")
    products, firms = start_rules(case, seed=0).public_products(), {}
    for seat in dossier.seats:
        strategy = build_strategy(dossier.data[bidder_of(seat)], dossier.paths[bidder_of(seat)], {})
        strategy.prepare(case.format, products)
        if isinstance(strategy, Firm):
            firms[seat] = strategy
        strategy.release()
    if not firms:
        raise InputError(f"{case.name}: a spot study needs a seat whose strategy is firm")
    return firms


def _played(
    dossier: Dossier, workforce: engine.Workforce, trials: Iterator[Trial], count: int
) -> list[Run]:
    runs: dict[int, Run] = {}
    with engine.started(dossier, workforce) as started:
        for number, run in started.play(enumerate(trials)):
            if run.failed and number < len(CONDUCTS):
                raise RunError(f"case {CONDUCTS[number].name}: {run.reason}")
            runs[number] = run
            if len(runs) % -(-count // REPORTS) == 0:
                log.info("%d of %d markets are played.", len(runs), count)
    return [runs[number] for number in range(count)]
