"""What the final dispatch earns and costs. A cost is known only from the seat's own books."""

import math
from collections.abc import Mapping, Sequence

from auctioneer.formats.spot.bids import mw
from auctioneer.formats.spot.settings import Product
from protocol.messages import Fields
from protocol.spot import KW, Books, UnitBooks


def of_unit(
    products: Sequence[Product],
    prices: Mapping[str, float],
    net: Mapping[str, int],
    forced: Mapping[str, int],
    books: UnitBooks | None,
) -> Fields:
    """`net` is kW by product, below 0 where the unit pumps."""
    revenue = math.fsum(p.hours * prices[p.name] * net[p.name] for p in products) / KW
    figures: Fields = {
        "output": {name: mw(kw) for name, kw in net.items() if kw},
        "forced": {name: mw(kw) for name, kw in forced.items()},
        "energy": round(_mwh(products, net), 3),
        "forced_energy": round(_mwh(products, forced), 3),
        "revenue": _money(revenue),
    }
    if books is None:
        return figures | {
            "below_minimum": [],
            "cost": None,
            "capacity_payment": None,
            "profit": None,
        }
    generated = _mwh(products, {name: kw for name, kw in net.items() if kw > 0})
    cost = books.cost * generated + _fixed_cost(products, net, books)
    qualified = min(generated / books.qualifying_mwh, 1) if books.qualifying_mwh else 1
    payment = books.capacity_payment * qualified
    return figures | {
        "below_minimum": [name for name, kw in net.items() if 0 < kw < round(books.minimum * KW)],
        "cost": _money(cost),
        "capacity_payment": _money(payment),
        "profit": _money(revenue + payment - cost),
    }


def of_firm(
    products: Sequence[Product],
    prices: Mapping[str, float],
    units: list[Fields],
    books: Books | None,
) -> Fields:
    def total(key: str) -> float:
        return math.fsum(unit[key] or 0 for unit in units)

    figures: Fields = {
        "energy": round(total("energy"), 3),
        "forced_energy": round(total("forced_energy"), 3),
        "revenue": _money(total("revenue")),
    }
    if books is None or any(unit["cost"] is None and unit["output"] for unit in units):
        return figures | dict.fromkeys(("cost", "capacity_payment", "contract_payment", "profit"))
    differences = math.fsum(
        p.hours * (contract.price - prices[p.name]) * contract.quantity
        for p in products
        if (contract := books.contracts.get(p.name))
    )
    income = total("revenue") + total("capacity_payment") + differences
    return figures | {
        "cost": _money(total("cost")),
        "capacity_payment": _money(total("capacity_payment")),
        "contract_payment": _money(differences),
        "profit": _money(income - total("cost")),
    }


def _fixed_cost(products: Sequence[Product], net: Mapping[str, int], books: UnitBooks) -> float:
    """A unit is on wherever it has output. One with no minimum may idle, if a start costs more."""
    cost, idling = 0.0, 0.0 if books.starts_on else math.inf
    for product in products:
        no_load = books.no_load_cost * product.hours
        if net[product.name] > 0:
            cost, idling = cost + no_load + min(idling, books.start_cost), 0.0
        else:
            idling += math.inf if books.minimum else no_load
    return cost


def _mwh(products: Sequence[Product], kw: Mapping[str, int]) -> float:
    return math.fsum(product.hours * kw.get(product.name, 0) for product in products) / KW


def _money(amount: float) -> float:
    return round(amount, 2) + 0.0
