"""`seats.csv`, which the auctioneer writes and a station reads."""

from collections.abc import Callable, Mapping
from pathlib import Path

from scenarios.sheets import csv_lines, read_sheet, write_csv


def write_tokens(
    path: Path,
    tokens: Mapping[str, str],
    link: Callable[[str, str], str],
    decimal_comma: bool = False,
) -> None:
    rows = ((seat, token, link(seat, token)) for seat, token in tokens.items())
    write_csv(path, csv_lines(("bidder", "token", "link"), rows, decimal_comma), private=True)


def read_tokens(path: Path) -> dict[str, str]:
    sheet = read_sheet(path, ("bidder", "token"))
    tokens: dict[str, str] = {}
    for row in sheet.rows:
        seat, token = sheet.text(row, "bidder"), sheet.text(row, "token")
        if not token:
            raise sheet.fault(row, "token", f"the token of {seat!r} is missing")
        if tokens.setdefault(seat, token) != token:
            raise sheet.fault(row, "token", f"{seat!r} has another token above; keep one")
    return tokens
