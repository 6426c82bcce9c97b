"""Small sealed-bid cases, and the paper's market with its reference values."""

import json
from pathlib import Path

from auctioneer.formats import read_case
from bidder.strategies import load_strategy
from bidder.strategies.bayes.equilibrium import Equilibrium
from bidder.strategies.bayes.market import Market
from tests.cases import write_bidder

# From an independent quadrature.
REFERENCE = json.loads((Path(__file__).parent / "bidder/sealed_examples.json").read_text())
BAYES = 'kind = "bayes"\nmean = 60.17\nsd = 5\nnoise = 0.15\nbidders = 3\n'
REPEATS = "reserve_price = 60\nreserve_step = 2.1\nmax_rounds = 3\n"
CONTRACT = {"name": "supply", "start": "2007-01", "months": 2, "quantity": 10}
HOURS = 24 * (31 + 28)


def game_of(example):
    market = Market(**REFERENCE["parameters"], bidders=example["bidders"])
    return Equilibrium(market, example["model"], example["reserve"])


def write_sealed(folder, rules="", seats=("a", "b", "c"), more="", **strategies):
    """Writes the case, and returns it as read."""
    folder.mkdir(exist_ok=True)
    (folder / "auction.toml").write_text(
        f'version = 1\nname = "Sealed"\nformat = "sealed"\n[rules]\n{rules}\n'
        '[[products]]\nname = "supply"\nstart = "2007-01"\nmonths = 2\ndemand = 10\n'
        + "".join(f'[[seats]]\nname = "{seat}"\n' for seat in seats)
        + more,
        "utf-8",
    )
    for seat, strategy in strategies.items():
        write_bidder(folder, seat, strategy)
    return read_case(folder / "auction.toml")


def sealed_bidder(folder, strategy, seat="a"):
    bidder = load_strategy(write_bidder(folder, seat, strategy), {})
    bidder.prepare("sealed", [CONTRACT])
    return bidder


def call(payment="first", reserve=None, failed=()):
    fields = {"payment": payment, "reserve_price": reserve, "failed_reserves": list(failed)}
    return {**fields, "quantity": CONTRACT["quantity"]}
