"""The pages: a seat's, the door for newcomers, the operator's console and the projector."""

from pathlib import Path

STATIC = Path(__file__).parent / "static"
