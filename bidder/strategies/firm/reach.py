"""Names what a firm's settings ask for and its units cannot give, before any solver runs."""

import numpy as np

from bidder.strategies.base import Origin
from bidder.strategies.firm.fleet import Fleet
from bidder.strategies.firm.settings import FirmSettings
from protocol import limits
from protocol.spot import MOST_STEPS
from scenarios.errors import suggest

STEP_BYTES = 46  # as JSON, beside the product's name
BOOK_BYTES = 250  # of a unit, or of a product's contracts
RESIDUE = 1e-6


def check_names(settings: FirmSettings, origin: Origin) -> None:
    """A misspelt name would leave a unit outside its limit."""
    fuels = sorted({unit.fuel for unit in settings.units if unit.fuel})
    areas = [area.name for area in settings.areas]
    for fuel in settings.fuel_minimums:
        if fuel not in fuels:
            hint = suggest(fuel, fuels) if fuels else "give its units a fuel"
            raise origin.fault(f"fuel_minimums.{fuel}", f"no unit burns {fuel!r}; {hint}")
    for number, unit in enumerate(settings.units, 1):
        if unit.area and unit.area not in areas:
            hint = suggest(unit.area, areas) if areas else "list it under areas"
            raise origin.fault(f"units[{number}].area", f"{unit.area!r} is unknown; {hint}")
    for number, area in enumerate(areas, 1):
        if all(unit.area != area for unit in settings.units):
            raise origin.fault(f"areas[{number}]", f"has no unit; give some area = {area!r}")


def check_size(settings: FirmSettings, products: list[str], origin: Origin) -> None:
    units = [unit.name for unit in settings.units]
    if (steps := len(units) * len(products)) > MOST_STEPS:
        raise origin.fault(
            "units", f"times the products make {steps:,} offers; the limit is {MOST_STEPS:,}"
        )
    product_bytes, unit_bytes = (len("".join(names).encode()) for names in (products, units))
    size = steps * STEP_BYTES + (len(units) + 1) * product_bytes + 3 * unit_bytes
    if (size := size + BOOK_BYTES * (len(units) + len(products))) > limits.OFFER_BYTES:
        raise origin.fault(
            "units",
            f"their offer could take {size:,} bytes, and the limit is {limits.OFFER_BYTES:,}; "
            "merge units, or shorten the products' names",
        )


def check_reach(fleet: Fleet, origin: Origin) -> None:
    _check_water(fleet, origin)
    horizon = fleet.horizon
    room = horizon.most_sold + fleet.pump.sum()
    for number, area in enumerate(fleet.areas, 1):
        most = np.minimum(fleet.most_output(area.units), room)
        for step in np.flatnonzero(area.least > most + RESIDUE):
            raise origin.fault(
                f"areas[{number}].minimum",
                f"{area.least[step]:,g} MW in {horizon.names[step]} is out of reach: its units, "
                f"its maximum and the demand allow {most[step]:,g}",
            )
    for fuel, wanted in fleet.settings.fuel_minimums.items():
        reach = np.minimum(fleet.most_output(fleet.burning(fuel)), room) @ horizon.hours
        if wanted > reach + RESIDUE:
            raise origin.fault(
                f"fuel_minimums.{fuel}",
                f"{wanted:,.0f} MWh is out of reach: its units' capacity, their areas and the "
                f"demand allow {reach:,.0f}",
            )
    if (wanted := sum(fleet.settings.fuel_minimums.values())) > room @ horizon.hours + RESIDUE:
        raise origin.fault(
            "fuel_minimums",
            f"{wanted:,.0f} MWh in all is out of reach: demand is {room @ horizon.hours:,.0f}",
        )


def _check_water(fleet: Fleet, origin: Origin) -> None:
    pumped = fleet.pump * fleet.availability * fleet.column("efficiency")
    gathered = fleet.column("energy")[:, 0] + (fleet.inflow + pumped) @ fleet.horizon.hours
    for number, (unit, most) in enumerate(zip(fleet.units, gathered, strict=True), 1):
        if unit.final_energy > most + RESIDUE:
            raise origin.fault(
                f"units[{number}].final_energy",
                f"{unit.final_energy:,.0f} MWh is out of reach: its energy, inflow and pumping "
                f"come to {most:,.0f}",
            )
