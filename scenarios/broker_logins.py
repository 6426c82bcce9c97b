"""`logins.csv`: who may use an MQTT broker. The auctioneer's row has no bidder."""

from collections.abc import Mapping
from pathlib import Path

from scenarios.errors import InputError
from scenarios.files import replace_file
from scenarios.sheets import csv_lines, read_sheet, unguarded

AUCTIONEER = ""
_COLUMNS = ("bidder", "username", "password")

Logins = dict[str, tuple[str, str]]


def write_logins(path: Path, logins: Mapping[str, tuple[str, str]]) -> None:
    rows = ((seat, *login) for seat, login in logins.items())
    replace_file(path, csv_lines(_COLUMNS, rows), private=True)


def read_logins(path: Path) -> Logins:
    sheet = read_sheet(path)
    header = [title.casefold() for title in sheet.header]
    if any(header.count(column) != 1 for column in _COLUMNS):
        raise InputError(f"{path}: needs the header {','.join(_COLUMNS)}")
    columns = [header.index(column) for column in _COLUMNS]
    logins: Logins = {}
    for row in sheet.rows:
        seat, username, password = (unguarded(row.cells[column]) for column in columns)
        for column in columns[1:]:
            if not row.cells[column]:
                raise sheet.fault(row, column, f"the {header[column]} is missing")
        if logins.setdefault(seat, (username, password)) != (username, password):
            raise sheet.fault(row, columns[0], f"{seat!r} has another login above; keep one")
    return logins
