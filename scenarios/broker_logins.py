"""`logins.csv`: who may use an MQTT broker. The auctioneer's row has no bidder."""

from collections.abc import Mapping
from pathlib import Path

from scenarios.sheets import csv_lines, read_sheet, write_csv

AUCTIONEER = ""
_COLUMNS = ("bidder", "username", "password")

Logins = dict[str, tuple[str, str]]


def write_logins(path: Path, logins: Mapping[str, tuple[str, str]]) -> None:
    rows = ((seat, *login) for seat, login in logins.items())
    write_csv(path, csv_lines(_COLUMNS, rows), private=True)


def read_logins(path: Path) -> Logins:
    sheet = read_sheet(path, _COLUMNS)
    logins: Logins = {}
    for row in sheet.rows:
        seat, username, password = (sheet.text(row, name) for name in _COLUMNS)
        for name in _COLUMNS[1:]:
            if not sheet.text(row, name):
                raise sheet.fault(row, name, f"the {name} is missing")
        if logins.setdefault(seat, (username, password)) != (username, password):
            raise sheet.fault(row, "bidder", f"{seat!r} has another login above; keep one")
    return logins
