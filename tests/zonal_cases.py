"""A zonal case small enough to work out by hand.

A seller at N has a marginal cost of 10 + x/10, and one at S of 20 + x/10. Each zone asks 200 lots.
The line of 30 MW is full, so they sell 230 at 33 and 170 at 37.
"""

import tomllib

from auctioneer.formats import parse_case
from tests.cases import write_bidder

AUCTION = """
version = 1
name = "Two zones"
format = "zonal"
[rules]
[profiles]
flat = [1, 1]
[[lines]]
name = "N-S"
limit = 30
factors = { N = 1, S = 0 }
[[products]]
name = "N"
zone = "N"
profile = "flat"
demand = 200
start_price = 50
[[products]]
name = "S"
zone = "S"
profile = "flat"
demand = 200
start_price = 50
[[seats]]
name = "north"
[[seats]]
name = "south"
"""
COSTS = {"north": ("N", 10), "south": ("S", 20)}
AWARDS = [("north", "N", 230), ("south", "S", 170)]


def auction_text(rules="", *changes):
    text = AUCTION.replace("[rules]", f"[rules]\n{rules}")
    for old, new in changes:
        assert old in text, old
        text = text.replace(old, new, 1)
    return text


def zonal_case(rules="", *changes):
    return parse_case(tomllib.loads(auction_text(rules, *changes)), "test")


def write_zonal(folder, rules="", *changes, bidders=COSTS, capacity=1000):
    folder.mkdir(exist_ok=True)
    (folder / "auction.toml").write_text(auction_text(rules, *changes), "utf-8")
    for seat in bidders:
        product, linear = COSTS[seat]
        costs = f"linear = [{linear}]\nquadratic = [[0.1]]\ncapacity = {capacity}"
        write_bidder(folder, seat, f'kind = "convex"\nproducts = ["{product}"]\n{costs}')
    return folder


def sincere(seat, call):
    product, linear = COSTS[seat]
    return {"quantities": {product: max(round((call["prices"][product] - linear) * 10), 0)}}


def play_round(auction, offer=sincere):
    for seat in auction.seats:
        auction.bid(seat, auction.round, offer(seat, auction.rules.call(seat)), seq=None)
    auction.close_round()


def lots_of(awards):
    return [(award["bidder"], award["product"], award["quantity"]) for award in awards]
