"""Our packages have everyday names, so a user's `bidder.py` can hide one of them."""

import importlib.util
import sys
from pathlib import Path

PACKAGES = ("auctioneer", "bidder", "protocol", "scenarios")


def refuse_shadows() -> None:
    root = Path(__file__).resolve().parent.parent
    for package in PACKAGES:
        if package in sys.modules:
            found = getattr(sys.modules[package], "__file__", None)
        else:
            found = getattr(importlib.util.find_spec(package), "origin", None)
        if found and Path(found).resolve().parent != root / package:
            culprit = Path(found).parent if found.endswith("__init__.py") else found
            raise ImportError(f"{culprit} hides wattclock's own package {package!r}; rename it")
