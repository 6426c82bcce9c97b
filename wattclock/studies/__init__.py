"""The registry of studies: the analysis that goes with each format."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any

from auctioneer.formats import read_case
from protocol.messages import Fields
from scenarios.errors import InputError
from scenarios.files import AnyPath
from scenarios.registry import Registry
from wattclock.cases import locate

log = logging.getLogger("wattclock.study")

# From the case's file and settings, the output folder, `decimal_comma` and the user's options.
Study = Callable[[Path, Any, Path, bool, Fields], Path]

STUDIES: Registry[Study] = Registry(
    {
        "clock": "wattclock.studies.clock.study:study",
        "sealed": "wattclock.studies.sealed.study:study",
        "day-ahead": "wattclock.studies.day_ahead.study:study",
        "spot": "wattclock.studies.spot.study:study",
    }
)


def study(case: AnyPath, out: AnyPath, *, decimal_comma: bool = False, **options: Any) -> Path:
    """Writes `study.html`, with its figures as CSV files beside it. Returns the page's path.

    The `options` depend on the format, and are named on its page of the docs.
    """
    path = locate(case)
    settings = read_case(path)
    if settings.format not in STUDIES:
        raise InputError(
            f"{path}: the {settings.format} format has no study; `wattclock run` writes its "
            "report, and `wattclock sweep` compares its settings"
        )
    log.info("Studying %s.", settings.name)
    given = {
        key: str(value) if isinstance(value, Path) else value for key, value in options.items()
    }
    return STUDIES[settings.format](path, settings, Path(out), decimal_comma, given)
