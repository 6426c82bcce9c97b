"""Small made-up cases, and a way to play one with no network."""

from pathlib import Path

from auctioneer.auction import Auction, Charter
from auctioneer.formats import parse_case
from bidder.strategies import load_strategy

AUCTION = """\
version = 1
name = "Small"
format = "clock"

[rules]
round_seconds = 60
decrement = { kind = "fixed", amount = 10 }

[[products]]
name = "A"
start = "2005-01"
months = 2
demand = 77
start_price = 100
reserve_price = 93.17

[[seats]]
name = "north"
eligibility = 60

[[seats]]
name = "south"
eligibility = 50

[[buyers]]
name = "City"
demand = { A = 2 }

[[buyers]]
name = "Town"
demand = { A = 1 }
"""
# By hand: supply is 110 at 100, 90 and 80. At 70, south's dearer block leaves, and 60 + 15 <= 77.
BLOCKS = {
    "north": "[{ lots = 60, cost = 40 }]",
    "south": "[{ lots = 15, cost = 30 }, { lots = 35, cost = 75 }]",
}
AWARDS = [
    {"bidder": "north", "product": "A", "quantity": 60, "price": 70.0},
    {"bidder": "south", "product": "A", "quantity": 15, "price": 70.0},
]


def write_bidder(folder, seat, strategy):
    path = Path(folder, "bidders", f"{seat}.toml")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'version = 1\nname = "{seat}"\n[strategy]\n{strategy}\n', encoding="utf-8")
    return path


def write_script(folder, seat, source):
    path = write_bidder(folder, seat, f'kind = "script"\nfile = "{seat}.py"')
    path.with_suffix(".py").write_text(source, encoding="utf-8")
    return path


def write_case(folder, auction=AUCTION):
    for seat, blocks in BLOCKS.items():
        write_bidder(folder, seat, f'kind = "straightforward"\nblocks = {blocks}')
    (folder / "auction.toml").write_text(auction, encoding="utf-8")
    return folder


def clock_case(products=None, seats=None, buyers=(), **rules):
    return parse_case(
        {
            "version": 1,
            "name": "Test",
            "format": "clock",
            "rules": {"decrement": {"kind": "fixed", "amount": 10}, **rules},
            "products": products
            or [{"name": "A", "demand": 77, "start_price": 100, "reserve_price": 93.17}],
            "seats": seats
            or [{"name": "north", "eligibility": 60}, {"name": "south", "eligibility": 50}],
            "buyers": list(buyers),
        },
        "test",
    )


# Two like seats with no spread. By hand, straightforward supply is 40 down to 70, and 20 at 60.
CLASS = """\
version = 1
name = "Class"
format = "clock"

[rules]
round_seconds = 600
deadline = "hold"
decrement = { kind = "fixed", amount = 10 }

[[products]]
name = "Power"
demand = 25
start_price = 90
reserve_price = 90

[[seats]]
name = "student"
count = 2
walk_in = true
eligibility = 20
blocks = [{ lots = 10, cost = 65 }, { lots = 10, cost = 30 }]
"""


def charter_of(case):
    return Charter("test", case, seed=424242, seed_chosen=False)


def strategy_for(path, products):
    strategy = load_strategy(path, {})
    strategy.prepare("clock", products)
    return strategy


def play(case, strategies, record=lambda entry: None):
    auction = Auction(charter_of(case), record)
    for strategy in strategies:
        strategy.prepare("clock", auction.rules.public_products())
    auction.start()
    while not auction.outcome:
        for strategy in strategies:
            if strategy.seat in auction.missing:
                offer = strategy.offer(auction.round, auction.rules.call(strategy.seat))
                auction.bid(strategy.seat, auction.round, offer, seq=1)
        auction.close_round()
    return auction
