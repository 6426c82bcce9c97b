"""What a job hands back about an auction."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from auctioneer.auction import Auction


@dataclass(frozen=True)
class Result:
    """As in `result.json`. The status is "open", with no prices or awards, before the close."""

    status: str
    rounds: int
    prices: dict[str, float]
    awards: list[dict[str, Any]]
    folder: Path
    digest: str


def result_of(auction: Auction, folder: Path, digest: str) -> Result:
    outcome = auction.outcome or {"status": "open", "prices": {}, "awards": []}
    return Result(
        outcome["status"],
        auction.closed_rounds,
        outcome["prices"],
        outcome["awards"],
        folder,
        digest,
    )
