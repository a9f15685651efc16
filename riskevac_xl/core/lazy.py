"""Loading a module only when something in it is asked for. Importing is most of the time that a command takes."""

import importlib
from collections.abc import Iterator, Mapping
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Lazy(Mapping[str, Item], Generic[Item]):
    """A mapping whose items are imported when they are asked for.

    `places` has each item as "module:name", with the module relative to `package`.
    """

    def __init__(self, package: str, places: Mapping[str, str]) -> None:
        self._package, self._places = package, places

    def __getitem__(self, key: str) -> Item:
        module, _, name = self._places[key].partition(":")
        found: Item = getattr(importlib.import_module(module, self._package), name)
        return found

    def __contains__(self, key: object) -> bool:
        return key in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)
