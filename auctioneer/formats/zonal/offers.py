"""Reads an offer as it came over the wire."""

from collections.abc import Collection
from typing import NamedTuple

from auctioneer.formats.base import Refusal
from auctioneer.formats.clock.bids import read_bid
from auctioneer.formats.zonal.book import Book, Lots
from protocol.messages import Fields
from scenarios.errors import shown
from scenarios.zonal.activity import HIGHEST_COST, MOST_LOTS, MOST_PACKAGES


class Package(NamedTuple):
    lots: Lots
    cost: float  # an hour


Offer = Lots | list[Package]


def read_lots(offer: Fields, products: Collection[str]) -> Lots:
    lots = read_bid({"quantities": offer.get("quantities")}, products).lots
    for product, quantity in lots.items():
        if quantity > MOST_LOTS:
            raise Refusal("bad_quantity", f"a bid has at most {MOST_LOTS:,} lots of {product!r}")
    return lots


def read_packages(offer: Fields, products: Collection[str]) -> list[Package]:
    listed = offer.get("packages")
    if not isinstance(listed, list) or not all(isinstance(entry, dict) for entry in listed):
        raise Refusal(
            "bad_packages",
            "this is the proxy phase, so an offer needs `packages`: a list, which may be empty, "
            "of `quantities` and `cost`",
        )
    if len(listed) > MOST_PACKAGES:
        raise Refusal("bad_packages", f"an offer has at most {MOST_PACKAGES} packages")
    packages = []
    for number, entry in enumerate(listed, 1):
        lots, cost = read_lots(entry, products), entry.get("cost")
        if not any(lots.values()):
            raise Refusal("bad_packages", f"package {number} has no lots")
        if type(cost) not in (int, float) or not 0 <= cost <= HIGHEST_COST:
            raise Refusal(
                "bad_packages",
                f"the cost of package {number} must be from 0 to {HIGHEST_COST:,.0f}, "
                f"not {shown(cost)}",
            )
        packages.append(Package(lots, float(cost)))
    return packages


def all_packages(book: Book, seat: str, added: list[Package]) -> list[Package]:
    """The seat's clock bids at their rounds' prices, and then those that it added."""
    bids = (Package(page.bids[seat], book.worth(seat, k)) for k, page in enumerate(book.pages))
    return [*bids, *added]
