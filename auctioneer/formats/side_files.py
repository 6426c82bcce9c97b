"""A case whose `auction.toml` may keep part of itself in other files."""

from abc import abstractmethod
from pathlib import Path

from auctioneer.formats.case import Case
from protocol.messages import Fields


class CaseWithFiles(Case):
    @classmethod
    @abstractmethod
    def with_files_read(cls, data: Fields, path: Path) -> Fields:
        """With each file's content in place of its name, so that the journal needs none of them."""
