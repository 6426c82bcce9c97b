"""The bundled auction, played without a network."""

import re
import tempfile
from contextlib import contextmanager

import numpy as np

import wattclock
from auctioneer.formats import read_case, start_rules
from bidder.strategies import load_strategies


@contextmanager
def variant(**system):
    """A copy of the case, with other values for top-level keys of its power system."""
    with tempfile.TemporaryDirectory() as folder:
        case = wattclock.new(folder)
        text = (case / "system.toml").read_text("utf-8")
        for key, value in system.items():
            text = re.sub(rf"(?m)^{key} = \S+", f"{key} = {value}", text)
        (case / "system.toml").write_text(text, "utf-8")
        yield case


def play(case):
    """The outcome, the number of rounds, and every bid's problem: (model, prices, lower, most)."""
    rules = start_rules(read_case(case / "auction.toml"), seed=0)
    strategies = list(load_strategies(sorted(case.glob("bidders/*.toml"))))
    for strategy in strategies:
        strategy.prepare("clock", rules.public_products())
    rounds, problems = 0, []
    while not rules.outcome:
        rounds, offers = rounds + 1, {}
        for strategy in strategies:
            call = rules.call(strategy.seat)
            if rules.must_bid(strategy.seat):
                vectors = (
                    np.array([*call[key].values()], float) for key in ("prices", "restricted")
                )
                problems.append((strategy.model, *vectors, call["eligibility"]))
            offers[strategy.seat] = rules.check(strategy.seat, strategy.offer(rounds, call))
        rules.close_round(offers, rounds)
    return rules.outcome, rounds, problems
