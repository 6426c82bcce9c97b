"""Pictures for curves and studies. Users' text is never read as mathematics."""

import base64
import contextlib
import io
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from scenarios.errors import RunError

INKS = ("#0b7a70", "#c8590a", "#4558c9", "#b03a83", "#6d7a13", "#1e8fc4", "#8a5a3c", "#6b6f76")
QUIET = "#56625f"

_STYLE: Any = {
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": QUIET,
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.titlesize": 10,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6eae7",
    "legend.frameon": False,
    "svg.hashsalt": "wattclock",  # the same picture is then the same bytes
}


@contextlib.contextmanager
def styled() -> Iterator[None]:
    """Around both drawing and saving."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def two_panels(height: float = 3.3, one_scale: bool = True) -> tuple[Figure, list[Any]]:
    figure = Figure((9.2, height), layout="constrained")
    return figure, list(figure.subplots(1, 2, sharey=one_scale))


def short(name: str) -> str:
    """A legend passes over a label that begins with an underscore."""
    name = name if len(name) <= 30 else name[:29] + "…"
    return f"\u200b{name}" if name.startswith("_") else name


def as_data_url(figure: Figure) -> str:
    picture = io.BytesIO()
    figure.savefig(
        picture,
        format="svg",
        metadata={"Date": None, "Creator": None, "Type": None, "Format": None},
    )
    return "data:image/svg+xml;base64," + base64.b64encode(picture.getvalue()).decode()


def save(figure: Figure, path: Path) -> None:
    try:
        figure.savefig(path, dpi=150)
    except OSError as error:
        raise RunError(f"{path}: cannot be written: {error.strerror}") from None
