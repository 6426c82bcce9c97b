"""What is particular to the curve files of OMIE, the Iberian market operator."""

from collections import defaultdict
from collections.abc import Mapping

from scenarios.errors import Doubt, InputError, listed, shown
from scenarios.grid import Row
from scenarios.sheets import Sheet
from scenarios.steps.amounts import Steps, added
from scenarios.steps.settings import StepFile

STATE = "ofertada casada"  # the column by which such a file is known
IBERIA = "MI"

_STATES = {"O": "offered", "C": "matched"}


def is_heading(row: Row, sheet: Sheet) -> bool:
    """Files that were joined repeat their title and header."""
    if row.cells == sheet.header.cells:
        return True
    return STATE in sheet.columns and row.text(0).startswith(("OMIE - ", "OMEL - "))


def chosen(
    sheet: Sheet, periods: Mapping[str, list[Row]], source: StepFile
) -> dict[str, list[Row]]:
    """The offered rows and the matched ones are two views of one auction, never to be added."""
    if "side" not in sheet.columns:
        raise InputError(f"{sheet.grid.name}: needs the column 'Tipo Oferta' of OMIE's files")
    wanted, found = source.rows or "offered", {}
    for period, rows in periods.items():
        if rows := [row for row in rows if _state(sheet, row) == wanted]:
            found[period] = _in_zone(sheet, period, rows, source.zone)
    if periods and not found:
        other = "matched" if wanted == "offered" else "offered"
        raise Doubt(f"{sheet.grid.name}: has no {wanted} rows; take the others", "rows", other)
    return found


def merged(steps: Steps) -> Steps:
    """One step for each price: it clears alike, and a whole day then fits in an offer."""
    by_price = defaultdict(list)
    for price, quantity in steps:
        by_price[price].append(quantity)
    return [(price, added(quantities)) for price, quantities in by_price.items()]


def _state(sheet: Sheet, row: Row) -> str:
    if (letter := sheet.text(row, STATE).upper()) not in _STATES:
        raise sheet.fault(row, STATE, f"{shown(letter)} is neither O (offered) nor C (matched)")
    return _STATES[letter]


def _in_zone(sheet: Sheet, period: str, rows: list[Row], zone: str | None) -> list[Row]:
    """Spain and Portugal have curves of their own only while their border is congested."""
    if "zone" not in sheet.columns:
        return rows
    zones = defaultdict(list)
    for row in rows:
        if (name := sheet.text(row, "zone").upper()) not in ("ES", "PT", IBERIA):
            raise sheet.fault(row, "zone", f"{shown(name)} is none of ES, PT and {IBERIA}")
        zones[name].append(row)
    where = f"{sheet.grid.name}: period {period} has curves for {listed(zones)}"
    if zone is None and len(zones) > 1:
        raise Doubt(f"{where}; choose one, or {IBERIA} for both", "zone", "ES", "PT", IBERIA)
    if zone is None or (zone == IBERIA and IBERIA not in zones):
        return rows
    if zone not in zones and IBERIA not in zones:
        raise InputError(f"{where}, and none for {zone}")
    return zones.get(zone) or zones[IBERIA]
