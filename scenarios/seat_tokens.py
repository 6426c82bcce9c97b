"""`seats.csv`, which the auctioneer writes and a station reads."""

from collections.abc import Callable, Mapping
from pathlib import Path

from scenarios.errors import InputError
from scenarios.files import replace_file
from scenarios.sheets import csv_lines, read_sheet, unguarded


def write_tokens(path: Path, tokens: Mapping[str, str], link: Callable[[str, str], str]) -> None:
    rows = ((seat, token, link(seat, token)) for seat, token in tokens.items())
    replace_file(path, csv_lines(("bidder", "token", "link"), rows), private=True)


def read_tokens(path: Path) -> dict[str, str]:
    sheet = read_sheet(path)
    header = [title.casefold() for title in sheet.header]
    if header.count("bidder") != 1 or header.count("token") != 1:
        raise InputError(f"{path}: needs the header bidder,token, as the auctioneer wrote it")
    seat_column, token_column = header.index("bidder"), header.index("token")
    tokens: dict[str, str] = {}
    for row in sheet.rows:
        seat, token = unguarded(row.cells[seat_column]), row.cells[token_column]
        if not token:
            raise sheet.fault(row, token_column, f"the token of {seat!r} is missing")
        if tokens.setdefault(seat, token) != token:
            raise sheet.fault(row, token_column, f"{seat!r} has another token above; keep one")
    return tokens
