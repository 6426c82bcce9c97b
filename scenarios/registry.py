"""The parts that a user's file can name, such as formats and strategies."""

import pkgutil
from collections.abc import Iterator, Mapping
from typing import TypeVar

T = TypeVar("T")


class Registry(Mapping[str, T]):
    """Imports a part when it is first asked for, so that a job loads only what it uses."""

    def __init__(self, homes: Mapping[str, str]) -> None:
        """A home is written `package.module:name`."""
        self._homes = homes
        self._loaded: dict[str, T] = {}

    def __getitem__(self, name: str) -> T:
        if name not in self._loaded:
            self._loaded[name] = pkgutil.resolve_name(self._homes[name])
        return self._loaded[name]

    def __contains__(self, name: object) -> bool:
        return name in self._homes

    def __iter__(self) -> Iterator[str]:
        return iter(self._homes)

    def __len__(self) -> int:
        return len(self._homes)
