"""A seat whose offers a person types, in any format."""

from typing import Literal

from bidder.formats import FORMATS
from bidder.strategies.base import Origin, Strategy
from scenarios.settings import Settings


class HumanSettings(Settings):
    kind: Literal["human"]


class Human(Strategy):
    formats = tuple(FORMATS)
    settings_model = HumanSettings
    advises = False

    def __init__(self, table: object, origin: Origin) -> None:
        super().__init__(table, origin)
        origin.validate(HumanSettings, table)

    def describe(self) -> list[str]:
        return ["human, at the prompt of `wattclock bid` or on the seat's page"]
