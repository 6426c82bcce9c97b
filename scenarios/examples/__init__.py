"""The bundled examples: each folder here is a case."""

from pathlib import Path

AUCTION_FILE = "auction.toml"


def example_folders() -> dict[str, Path]:
    files = sorted(Path(__file__).parent.glob(f"*/{AUCTION_FILE}"))
    return {file.parent.name: file.parent for file in files}
