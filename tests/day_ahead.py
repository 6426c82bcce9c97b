"""Small made-up day-ahead cases."""

from auctioneer.auction import Auction
from auctioneer.formats import parse_case, start_rules
from bidder.strategies import load_strategy
from tests.cases import charter_of, write_bidder

AUCTION = """\
version = 1
name = "Two hours"
format = "day-ahead"

[[products]]
name = "hour-1"
demand = 50

[[products]]
name = "hour-2"
demand = 100

[[seats]]
name = "north"

[[seats]]
name = "south"
"""


def case_of(demand, seats=("north", "south"), **rules):
    """`demand` is by product, and a seat is a name or a table."""
    data = {
        "version": 1,
        "name": "Test",
        "format": "day-ahead",
        "rules": rules,
        "products": [{"name": name, "demand": wanted} for name, wanted in demand.items()],
        "seats": [{"name": seat} if isinstance(seat, str) else seat for seat in seats],
    }
    return parse_case(data, "test")


def steps(*pairs):
    return [{"price": price, "quantity": quantity} for price, quantity in pairs]


def closed(case, **offers):
    """The outcome and the tally, given each seat's steps by product."""
    auction = Auction(charter_of(case), lambda entry: None)
    auction.start()
    for seat, offer in offers.items():
        auction.bid(seat, 1, {"steps": offer}, seq=None)
    tally = auction.close_round()
    return auction.outcome, tally


def write_case(folder, auction=AUCTION, **strategies):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "auction.toml").write_text(auction, "utf-8")
    for seat, strategy in strategies.items():
        write_bidder(folder, seat, strategy)
    return folder


def prepared(folder, strategy, demand):
    bidder = load_strategy(write_bidder(folder, "north", strategy), {})
    bidder.prepare("day-ahead", start_rules(case_of(demand), 0).public_products())
    return bidder
