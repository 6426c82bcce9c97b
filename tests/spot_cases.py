"""Small spot markets, as tables and as folders."""

from pathlib import Path

import tomlkit

from auctioneer.formats import parse_case
from bidder.strategies import build_strategy
from wattclock import offline

DAY = [
    {"name": "night", "hours": 8, "demand": 700},
    {"name": "day", "hours": 12, "demand": 1300},
    {"name": "peak", "hours": 4, "demand": 1750},
]


def unit(name, capacity, cost, **more):
    return {"name": name, "capacity": capacity, "cost": cost, **more}


def three_firms(**shared):
    """The `DAY` clears at 18, 26 and 32; or, with a slope of 0.02, at 22, 38 and 43."""
    return {
        "A": {"units": [unit("a1", 500, 10), unit("a2", 500, 26, fuel="coal")], **shared},
        "B": {"units": [unit("b1", 400, 18), unit("b2", 500, 40)], **shared},
        "C": {"units": [unit("c1", 500, 32), unit("c2", 400, 50)], **shared},
    }


def auction_table(products, seats, **rules):
    return {
        "version": 1,
        "name": "A test",
        "format": "spot",
        "rules": {"opening_price": 80, **rules},
        "products": products,
        "seats": [{"name": seat} for seat in seats],
    }


def bidder_table(seat, firm):
    return {"version": 1, "name": seat, "strategy": {"kind": "firm", **firm}}


def case_of(products, seats, **rules):
    return parse_case(auction_table(products, seats, **rules), "auction.toml")


def firm_of(firm, seat="A"):
    return build_strategy(bidder_table(seat, firm), Path(f"{seat}.toml"), {})


def play(products, firms, **rules):
    strategies = [firm_of(firm, seat) for seat, firm in firms.items()]
    return offline.play(case_of(products, firms, **rules), strategies).outcome


def write_spot(folder, products, firms, **rules):
    """A seat whose firm is None gets no bidder file."""
    (folder / "bidders").mkdir(parents=True, exist_ok=True)
    files = {f"bidders/{seat}.toml": bidder_table(seat, f) for seat, f in firms.items() if f}
    for name, table in (files | {"auction.toml": auction_table(products, firms, **rules)}).items():
        (folder / name).write_text(tomlkit.dumps(table), "utf-8")
    return folder


def prices_of(outcome):
    return list(outcome["prices"].values())


def output_of(outcome, seat):
    sold = {a["product"]: a["quantity"] for a in outcome["awards"] if a["bidder"] == seat}
    return [sold.get(product, 0) for product in outcome["prices"]]


def dispatch_of(outcome, name):
    [found] = [one for one in outcome["units"] if one["unit"] == name]
    return [found["output"].get(product, 0) for product in outcome["prices"]]
