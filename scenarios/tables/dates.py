"""A month as people write it. A label may have several readings: its neighbours settle which."""

import calendar
import datetime
import re
from functools import lru_cache

from scenarios.tables.headings import folded

_NAMES = (
    "january janeiro enero",
    "february fevereiro febrero",
    "march marco marzo",
    "april abril",
    "may maio mayo",
    "june junho junio",
    "july julho julio",
    "august agosto",
    "september setembro septiembre setiembre sept",
    "october outubro octubre",
    "november novembro noviembre",
    "december dezembro diciembre",
)
_MONTH_OF_YEAR = {
    word: month
    for month, names in enumerate(_NAMES)
    for name in names.split()
    for word in (name, name[:3])
}
_TIME = re.compile(r"[ t]+\d\d?:\d\d(:\d\d(\.\d+)?)? *([ap]m)? *(z|[+-]\d\d:?\d\d)?$")
# In UTC, a European month begins on the eve of its first day.
_LOCAL_MIDNIGHT = re.compile(r"-(2[89]|3[01])[ T]2[123]:00(:00(\.0+)?)?(Z|\+00:?00)$")
_FILLERS = ("de", "del", "of", "m", "st", "nd", "rd", "th", "o")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)

# The styles. Those with a year give a month since year 0, and the last two a month from 0.
DATED, DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "dated", "day-first", "month-first", "year-first"
NAMED, COUNTED = "named", "counted"


@lru_cache(maxsize=4096)
def readings(label: str) -> dict[str, int]:
    """The month by style. Empty if the label is no month."""
    if _LOCAL_MIDNIGHT.search(label[:60]):
        return {}
    text = _TIME.sub("", folded(label[:60]))
    if not re.fullmatch(r"[a-z\d][a-z\d ./,_'-]*", text, re.ASCII):
        return {}
    parts = [part for part in re.findall(r"[a-z]+|\d+", text) if part not in _FILLERS]
    names, digits = [p for p in parts if p.isalpha()], [p for p in parts if p.isdigit()]
    if not names:
        found = _numeric(digits, text)
    elif len(names) == 1 and names[0] in _MONTH_OF_YEAR:
        found = _named(_MONTH_OF_YEAR[names[0]], digits, name_first=parts[0] == names[0])
    else:
        return {}
    return {style: month for style, month in found.items() if month is not None}


def is_month(label: str) -> bool:
    """Beyond being a small whole number, as any scenario's label may be."""
    return bool(readings(label).keys() - {COUNTED})


def on_an_edge(label: str, style: str) -> bool:
    """Whether a date is its month's first day, as dates that stand for months are."""
    return int(re.findall(r"\d+", label)[0 if style == DAY_FIRST else 1]) == 1


def _named(month: int, digits: list[str], name_first: bool) -> dict[str, int | None]:
    years = [part for part in digits if len(part) == 4]
    if not digits or (len(digits) == 1 and not years and not name_first):  # 21-Jan may be a day
        return {NAMED: month}
    return {DATED: _month(years[0] if years else digits[-1], month + 1)} if len(digits) <= 2 else {}


def _numeric(digits: list[str], text: str) -> dict[str, int | None]:
    match digits:
        case [number] if len(number) <= 4:
            return {COUNTED: int(number) - 1} if int(number) else {}
        case [serial] if len(serial) == 5:
            day = _EXCEL_EPOCH + datetime.timedelta(int(serial))
            edge = day.day in (1, calendar.monthrange(day.year, day.month)[1])
            return {DATED: _month(str(day.year), day.month)} if edge else {}
        case [number] if len(number) in (6, 8):
            return {DATED: _month(number[:4], int(number[4:6]), int(number[6:] or 1))}
        case [_, _] if "." in text or "," in text:  # a number
            return {}
        case [year, month] if len(year) == 4:
            return {DATED: _month(year, int(month))}
        case [month, year] if len(year) == 4:
            return {DATED: _month(year, int(month))}
        case [one, other]:
            return {DATED: _month(other, int(one)), YEAR_FIRST: _month(one, int(other))}
        case [year, month, day] if len(year) == 4:
            return {DATED: _month(year, int(month), int(day))}
        case [one, other, year] if len(one) <= 2 >= len(other):  # not 7.010,12
            return {
                DAY_FIRST: _month(year, int(other), int(one)),
                MONTH_FIRST: _month(year, int(one), int(other)),
            }
    return {}


def _month(year_digits: str, month: int, day: int = 1) -> int | None:
    year = int(year_digits)
    if len(year_digits) == 2:
        year += 2000 if year < 80 else 1900
    return (
        year * 12 + month - 1
        if 1900 <= year <= 2199 and 1 <= month <= 12 and 1 <= day <= 31
        else None
    )
