"""The registry of studies: the analysis that goes with each format."""

import pkgutil
from pathlib import Path
from typing import Any

from auctioneer.formats import read_case
from scenarios.files import AnyPath
from wattclock.cases import locate

STUDIES = {
    "clock": "wattclock.studies.risk:study",
    "sealed": "wattclock.studies.sealed.study:study",
    "day-ahead": "wattclock.studies.day_ahead.study:study",
    "spot": "wattclock.studies.spot.study:study",
}


def study(case: AnyPath, out: AnyPath, *, decimal_comma: bool = False, **options: Any) -> Path:
    """Writes `study.html`, with its figures as CSV files beside it. Returns the page's path.

    A clock's study is its WSC seats' risk, and takes `seat`, `portfolio`, `level` and `target`.
    """
    path = locate(case)
    settings = read_case(path)
    given = {
        key: str(value) if isinstance(value, Path) else value for key, value in options.items()
    }
    page: Path = pkgutil.resolve_name(STUDIES[settings.format])(
        path, settings, Path(out), decimal_comma, given
    )
    return page
