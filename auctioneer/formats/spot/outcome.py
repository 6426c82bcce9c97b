"""A round's clearing as a tally, and the last one as the outcome."""

from collections import Counter
from collections.abc import Mapping

from auctioneer.formats.apportion import apportion
from auctioneer.formats.spot import ledger
from auctioneer.formats.spot.bids import Bid, mw
from auctioneer.formats.spot.market import Block, Cleared, Owner
from auctioneer.formats.spot.settings import Product, SpotCase
from protocol.messages import Fields
from scenarios.steps.amounts import plain

BySeat = dict[str, dict[str, dict[str, int]]]  # kW by seat, unit and product


def by_seat(blocks: Mapping[str, list[Block]]) -> BySeat:
    found: BySeat = {}
    for product, own in blocks.items():
        for _, kw, (seat, unit) in own:
            steps = found.setdefault(seat, {}).setdefault(unit, {})
            steps[product] = steps.get(product, 0) + kw
    return found


def tally_row(product: Product, cleared: Cleared, load: int) -> Fields:
    """Supply and volume are net of the loads, so that they compare with the demand."""
    return {
        "product": product.name,
        "price": cleared.price,
        "supply": mw(max(cleared.supply - load, 0)),
        "demand": plain(product.demand),
        "volume": mw(max(cleared.volume - load, 0)),
        "shortage": mw(cleared.shortage),
        "forced": mw(sum(kw for _, kw, _ in cleared.forced)),
    }


def cancelled() -> Fields:
    empty: Fields = {key: {} for key in ("prices", "volumes", "shortages")}
    return {"status": "cancelled", "awards": [], **empty, "firms": [], "units": []}


def outcome_of(
    status: str, case: SpotCase, bids: Mapping[str, Bid], cleared: Mapping[str, Cleared]
) -> Fields:
    prices = {name: one.price for name, one in cleared.items()}
    accepted = by_seat({name: one.sold + one.forced for name, one in cleared.items()})
    forced = by_seat({name: one.forced for name, one in cleared.items()})
    loads = _served_loads(bids, cleared)
    units, firms, sold = [], [], Counter[tuple[str, str]]()
    for seat, bid in bids.items():
        own = []
        for unit in bid.units:
            steps, load = accepted.get(seat, {}).get(unit, {}), loads.get((seat, unit), {})
            net = {name: steps.get(name, 0) - load.get(name, 0) for name in prices}
            sold.update({(seat, name): kw for name, kw in net.items()})
            costs = bid.books.units.get(unit) if bid.books else None
            unwanted = forced.get(seat, {}).get(unit, {})
            figures = ledger.of_unit(case.products, prices, net, unwanted, costs)
            own.append({"bidder": seat, "unit": unit, **figures})
        units += own
        firms.append({"bidder": seat, **ledger.of_firm(case.products, prices, own, bid.books)})
    energy = sum(firm["energy"] for firm in firms)
    volumes = {name: sum(sold[seat, name] for seat in bids) for name in prices}
    return {
        "status": status,
        "prices": prices,
        "awards": [
            {"bidder": seat, "product": name, "quantity": mw(kw), "price": price}
            for name, price in prices.items()
            for seat in bids
            if (kw := sold[seat, name])
        ],
        "volumes": {name: mw(kw) for name, kw in volumes.items()},
        "shortages": {name: mw(one.shortage) for name, one in cleared.items()},
        "firms": [f | {"share": round(f["energy"] / energy, 6) if energy else 0} for f in firms],
        "units": units,
    }


def _served_loads(
    bids: Mapping[str, Bid], cleared: Mapping[str, Cleared]
) -> dict[Owner, dict[str, int]]:
    """In full, unless less was sold than the loads alone would take."""
    loads = {(seat, unit): kw for seat, bid in bids.items() for unit, kw in bid.loads.items()}
    served: dict[Owner, dict[str, int]] = {owner: {} for owner in loads}
    sizes = list(loads.values())
    for name, one in cleared.items() if loads else ():
        for owner, kw in zip(loads, apportion(min(one.volume, sum(sizes)), sizes), strict=True):
            served[owner][name] = kw
    return served
