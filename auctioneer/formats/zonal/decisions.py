"""What the solver decides, as the journal holds it. Lists go by product, in the case's order."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, NonNegativeFloat, NonNegativeInt

from auctioneer.formats.zonal.network import Toll

Figure = Annotated[float, Field(ge=-1e18, le=1e18)]


class Decided(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Step(Decided):
    """The next call, and all that the update must remember."""

    price_cents: list[int]
    exports: list[Figure]  # that are expected at those prices
    settled: bool  # whether the round that closed may be the last
    memory: dict[str, list[Figure]]


class Allocation(Decided):
    mixes: dict[str, list[tuple[NonNegativeInt, NonNegativeFloat]]]  # bids from 0, and weights
    shortfall: list[NonNegativeInt]


class Cover(Decided):
    """The proxy phase's winners."""

    winners: dict[str, NonNegativeInt]  # each one's package, among all of its own
    shortfall: list[NonNegativeInt]  # left to the reserve supplier
    exports: list[Figure]
    vickrey: dict[str, Figure]
    payments: dict[str, Figure]
    proven: bool  # false if the solver's time ran out


class Decision(Decided):
    defaults: dict[str, dict[str, NonNegativeInt]] = {}  # for the seats that sent no bid
    step: Step | None = None
    converged: bool = False
    # Once the clock ends:
    tolls: list[Toll] = []
    allocation: Allocation | None = None
    cover: Cover | None = None
