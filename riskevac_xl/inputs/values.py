"""Checked, frozen inputs."""

from collections.abc import Iterator, Mapping
from typing import Any


class Values(Mapping[str, Any]):
    """Inputs by name, or the cells of one table row by column. Blank is None."""

    def __init__(self, items: Mapping[str, Any], row: int | None = None) -> None:
        self._items = dict(items)
        self.row = row  # the place in its table, blank rows included

    def __getitem__(self, name: str) -> Any:
        return self._items[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __hash__(self) -> int:
        return hash(tuple(self._items.items()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Values) and self._items == other._items

    def __repr__(self) -> str:
        return f"Values({self._items!r})"

    def typed_or(self, name: str, automatic: float) -> float:
        """A typed value wins over the automatic one."""
        value = self._items[name]
        return automatic if value is None else float(value)

    def rows(self, table: str) -> tuple["Values", ...]:
        return tuple(self._items[table])

    def changed(self, **changes: Any) -> "Values":
        """A copy with some values replaced by others that are already known to be good."""
        return Values(self._items | changes, self.row)
