"""The revealed-preference activity rule: a seller does not move towards what has become cheaper."""

from collections.abc import Mapping
from typing import NamedTuple

from auctioneer.formats.base import Refusal


class Choice(NamedTuple):
    round: int
    price_cents: Mapping[str, int]
    lots: Mapping[str, int]


def contradicted(
    earlier: list[Choice], price_cents: Mapping[str, int], lots: Mapping[str, int]
) -> Choice | None:
    """The latest choice against which (p - p') . (x - x') is below 0."""
    for then in reversed(earlier):
        if sum((price_cents[p] - then.price_cents[p]) * (lots[p] - then.lots[p]) for p in lots) < 0:
            return then
    return None


def refusal(then: Choice, nearest: Mapping[str, int]) -> Refusal:
    return Refusal(
        "revealed_preference",
        f"the bid contradicts yours of round {then.round}: it offers more of what has since "
        "become cheaper, or less of what has become dearer",
        {"quantities": dict(nearest)},
    )
