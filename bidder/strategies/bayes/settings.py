"""The `[strategy]` table of a Bayesian bidder."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from bidder.strategies.bayes.equilibrium import Model
from scenarios.settings import HIGHEST_PRICE, Settings
from scenarios.sources import TableSource

MOST_BIDDERS = 100
LEAST_NOISE = 0.0001

Bidders = Annotated[int, Field(ge=2, le=MOST_BIDDERS)]
_Positive = Annotated[float, Field(ge=0.01, le=HIGHEST_PRICE)]


def _check_noise(noise: float) -> float:
    if not LEAST_NOISE <= noise <= 1 - LEAST_NOISE:
        raise ValueError(
            f"must be a share between 0 and 1 (from {LEAST_NOISE} to {1 - LEAST_NOISE}), "
            f"like 0.15 for 15%, not {noise:g}"
        )
    return noise


class Forecast(Settings):
    """Monthly figures, from which the mean is worked out."""

    prices: TableSource
    demand: TableSource | None = None  # in average MW; level if left out
    discount_rate: Annotated[float, Field(ge=0, le=1)] = 0.10  # a year, as in the paper


class BayesSettings(Settings):
    kind: Literal["bayes"]
    mean: Annotated[
        Annotated[_Positive, Tag("number")] | Annotated[Forecast, Tag("by month")],
        Discriminator(lambda value: "by month" if isinstance(value, dict | Forecast) else "number"),
    ]
    sd: Annotated[float, Field(gt=0, le=HIGHEST_PRICE)] | None = None
    noise: Annotated[float, AfterValidator(_check_noise)]
    bidders: Bidders
    signal: _Positive | None = None
    model: Model = "paper"

    @model_validator(mode="after")
    def _has_a_spread(self) -> Self:
        if self.sd is None and not isinstance(self.mean, Forecast):
            raise ValueError("needs an sd: the standard deviation of the spot price, such as 5")
        return self
