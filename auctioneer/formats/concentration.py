"""How far the awards of an auction went to a few sellers."""

from collections import Counter

from protocol.messages import Fields


def herfindahl(awards: list[Fields]) -> float | None:
    """The sum of the sellers' squared shares, in percent: 10,000 if one has sold everything."""
    sold = Counter[str]()
    for award in awards:
        sold[award["bidder"]] += award["quantity"]
    total = sold.total()
    return round(sum((100 * lots / total) ** 2 for lots in sold.values()), 2) if total else None
