"""Checked, frozen inputs by their cell names. Each method's reader turns them into its typed objects."""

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

    def number(self, name: str) -> float:
        return float(self._items[name])

    def number_or_none(self, name: str) -> float | None:
        return None if self._items[name] is None else self.number(name)

    def typed_or(self, name: str, automatic: float) -> float:
        """A typed value wins over the automatic one."""
        return automatic if self._items[name] is None else self.number(name)

    def text(self, name: str) -> str:
        """A name or a choice; empty if it is blank."""
        return str(self._items[name] or "")

    def flag(self, name: str) -> bool:
        return bool(self._items[name])

    def rows(self, table: str) -> tuple["Values", ...]:
        return tuple(self._items[table])

    def changed(self, **changes: Any) -> "Values":
        """A copy with some values replaced by others that are already known to be good."""
        return Values(self._items | changes, self.row)
