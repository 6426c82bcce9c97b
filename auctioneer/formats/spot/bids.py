"""Reads an offer as it came over the wire, beside the seat's previous one."""

from collections.abc import Collection
from dataclasses import dataclass, field

from auctioneer.formats.base import Refusal
from protocol.messages import Fields, WireError, parse_as
from protocol.spot import KW, MOST_MW, MOST_STEPS, MOST_UNITS, Books
from scenarios.errors import listed, shown
from scenarios.settings import HIGHEST_PRICE, NAME_LETTERS
from scenarios.steps.amounts import figure

Step = tuple[float, int]  # a price, and kW

_SHAPE = "`units`: by unit and product, a `price` and a `quantity`"
_NUMBERS = (int, float)  # by `type`, which leaves out bool
_RESIDUE_KW = 1e-3  # of a sum in floats, which a script should not have to round away


@dataclass(frozen=True)
class Bid:
    # A step that is left out stays, with no quantity: its price still binds the next one.
    units: dict[str, dict[str, Step]] = field(default_factory=dict)
    loads: dict[str, int] = field(default_factory=dict)
    provisional: bool = False
    books: Books | None = None
    undercuts: bool = False  # some price is below the step's last one

    def steps(self) -> Fields:
        return {
            unit: {product: {"price": p, "quantity": mw(kw)} for product, (p, kw) in steps.items()}
            for unit, steps in self.units.items()
        }

    def loads_mw(self) -> Fields:
        return {unit: mw(kw) for unit, kw in self.loads.items()}


def mw(kw: int) -> float:
    return kw / KW if kw % KW else kw // KW


def read_bid(offer: Fields, last: Bid, products: Collection[str], opening_price: float) -> Bid:
    offered, loads = offer.get("units"), offer.get("loads", {})
    provisional = offer.get("provisional", False)
    if not isinstance(offered, dict) or not all(isinstance(s, dict) for s in offered.values()):
        raise Refusal("bad_offer", f"an offer needs {_SHAPE}")
    if not isinstance(loads, dict) or not isinstance(provisional, bool):
        raise Refusal("bad_offer", "`loads` is MW by unit, and `provisional` is true or false")
    names = {*last.units, *offered, *loads}
    if len(names) > MOST_UNITS:
        raise Refusal("too_large", f"a seat has at most {MOST_UNITS:,} units, over all rounds")
    for name in names - last.units.keys():
        if not (isinstance(name, str) and 0 < len(name) <= NAME_LETTERS and name.isprintable()):
            raise Refusal("bad_offer", f"a unit's name has 1 to {NAME_LETTERS} printable letters")
    units, undercuts = {}, False
    for name in sorted(names):  # so that the order of the keys decides nothing
        steps, before = offered.get(name, {}), last.units.get(name, {})
        units[name], fell = _read_unit(name, steps, before, products, opening_price)
        undercuts |= fell
    if sum(map(len, units.values())) > MOST_STEPS:
        raise Refusal(
            "too_large", f"a seat has at most {MOST_STEPS:,} pairs of unit and product, in all"
        )
    bought = {name: _kw(loads[name], name, "its load") for name in sorted(loads)}
    books = _read_books(offer["books"], products) if offer.get("books") is not None else last.books
    return Bid(
        units, {name: kw for name, kw in bought.items() if kw}, provisional, books, undercuts
    )


def _read_unit(
    unit: str, offered: Fields, before: dict[str, Step], products: Collection[str], opening: float
) -> tuple[dict[str, Step], bool]:
    steps, fell = {product: (price, 0) for product, (price, _) in before.items()}, False
    for product, step in offered.items():
        if product in before:
            ceiling = before[product][0]
        else:
            _require_on_sale(product, products)
            ceiling = opening
        if not isinstance(step, dict):
            raise Refusal("bad_offer", f"{unit!r} has {shown(step)}; an offer needs {_SHAPE}")
        price = step.get("price")
        if price is None or type(price) not in _NUMBERS or not abs(price) <= HIGHEST_PRICE:
            raise Refusal(
                "bad_price",
                f"{unit!r}, {product}: a price is a number within {HIGHEST_PRICE:,} of 0, "
                f"not {shown(price)}",
            )
        if price > ceiling:
            limit = "its last price" if product in before else "the opening price"
            raise Refusal(
                "price_raised",
                f"{unit!r}, {product}: {price} is above {limit}, {figure(ceiling, 2)}; "
                "prices may only fall",
            )
        fell |= price < ceiling
        steps[product] = (price + 0.0, _kw(step.get("quantity"), unit, product))
    return steps, fell


def _kw(quantity: object, unit: str, where: str) -> int:
    if type(quantity) in _NUMBERS and isinstance(quantity, _NUMBERS) and 0 <= quantity <= MOST_MW:
        kw = round(quantity * KW)
        if abs(quantity * KW - kw) <= _RESIDUE_KW:
            return kw
    raise Refusal(
        "bad_quantity",
        f"{unit!r}, {where}: a quantity is a multiple of 0.001 MW, from 0 to {MOST_MW:,}, "
        f"not {shown(quantity)}",
    )


def _read_books(fields: Fields, products: Collection[str]) -> Books:
    try:
        books = parse_as(Books, fields)
    except WireError as error:
        raise Refusal("bad_offer", str(error)) from None
    if len(books.units) > MOST_UNITS:
        raise Refusal("too_large", f"the books have at most {MOST_UNITS:,} units")
    for product in books.contracts:
        _require_on_sale(product, products)
    return books


def _require_on_sale(product: str, products: Collection[str]) -> None:
    if product not in products:
        raise Refusal(
            "unknown_product",
            f"{shown(product)} is not on sale; the products are {listed(products, most=12)}",
        )
