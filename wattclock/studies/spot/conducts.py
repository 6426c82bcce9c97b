"""The paper's four cases, as changes to the firms' settings."""

from collections.abc import Mapping
from typing import NamedTuple

from bidder.strategies.firm.strategy import Firm
from wattclock.sweeps.dossier import Change, Place, bidder_of


class Conduct(NamedTuple):
    name: str
    coordinated: bool
    fuel_minimums: bool = False
    stranded_costs: bool = False

    def changes(self, firms: Mapping[str, Firm]) -> list[Change]:
        """A contract for a share of demand is a stranded cost. Any other holds in every case."""
        changes: list[Change] = []
        for seat, firm in firms.items():
            settings = firm.settings
            contracts = [c for c in settings.contracts if c.share is None or self.stranded_costs]
            table = {
                "coordinated": self.coordinated and bool(settings.slope),
                "fuel_minimums": settings.fuel_minimums if self.fuel_minimums else {},
                "contracts": [contract.model_dump(exclude_none=True) for contract in contracts],
            }
            changes += (setting(seat, key, value) for key, value in table.items())
        return changes


CONDUCTS = (
    Conduct("1. Price takers", coordinated=False),
    Conduct("2. Coordinated", coordinated=True),
    Conduct("3. Fuel minimums", coordinated=True, fuel_minimums=True),
    Conduct("4. Stranded costs", coordinated=True, stranded_costs=True),
)


def setting(seat: str, key: str, value: object) -> Change:
    return Change(Place(bidder_of(seat), ("strategy", key)), value)
