"""The pages: a seat's, the door for newcomers, the operator's console and the projector."""

import base64
import hashlib
from pathlib import Path

STATIC = Path(__file__).parent / "static"


def inline_source(text: str) -> str:
    """What a content security policy calls a script or a style that stands in the page."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
