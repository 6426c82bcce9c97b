"""Calendar months, counted from January of year 0 so that they can be subtracted."""

import calendar
import re

_MONTH = re.compile(r"(19\d\d|2[01]\d\d)-(0[1-9]|1[0-2])", re.ASCII)
MOST_MONTHS = 1200


def parse_month(text: str) -> int:
    match = _MONTH.fullmatch(text)
    if not match:
        raise ValueError('must be a month from 1900 to 2199, written like "2005-01"')
    return int(match[1]) * 12 + int(match[2]) - 1


def month_name(month: int) -> str:
    return f"{month // 12:04d}-{month % 12 + 1:02d}"


def span_name(first: int, months: int) -> str:
    return f"{month_name(first)} to {month_name(first + months - 1)}"


def hours_in(month: int) -> int:
    return 24 * calendar.monthrange(month // 12, month % 12 + 1)[1]


def hours_from(start: str | None, months: int | None) -> int:
    """Of a product's delivery. One with no dates counts for an hour."""
    if start is None or months is None:
        return 1
    return sum(hours_in(parse_month(start) + month) for month in range(months))
