"""Names by which one input refers to a row of a table, which people do not always spell as the row does."""

from collections.abc import Mapping, Sequence
from typing import Any

from .fields import Field, Table
from .parse import key_of, name_key


def spelt_as(name: str, names: Sequence[str]) -> str:
    """One of `names`, if `name` differs from it alone, and only in spaces, hyphens or underscores."""
    if name_key(name) in map(name_key, names):
        return name
    alike = {name_key(other): other for other in names if key_of(other) == key_of(name)}
    return next(iter(alike.values())) if len(alike) == 1 else name


def row_index(row: str, labels: Sequence[str]) -> int | None:
    """The place among `labels` of the row that has this label, or else this number from 1. None if none has."""
    wanted = name_key(spelt_as(row, labels))
    keys = [name_key(label) for label in labels]
    if wanted in keys:
        return keys.index(wanted)
    numbers = [str(number) for number in range(1, len(labels) + 1)]
    return numbers.index(wanted) if wanted in numbers else None


def _references(fields: Sequence[Field], row: Mapping[str, Any], names: Mapping[str, list[str]]) -> dict[str, str]:
    """The references among these fields, respelt. `names` has the names of each table's rows."""
    found = {}
    for field in fields:
        if field.refers_to and row[field.name]:
            candidates = [name for table in field.refers_to for name in names[table]]
            found[field.name] = spelt_as(row[field.name], candidates)
    return found


def respelt(fields: Sequence[Field], tables: Sequence[Table], checked: dict[str, Any]) -> dict[str, Any]:
    """Checked inputs, with each reference to a row spelt as that row's name is."""
    names = {table.name: [row[table.columns[0].name] or "" for row in checked[table.name]] for table in tables}
    changed = checked | _references(fields, checked, names)
    for table in tables:
        if any(column.refers_to for column in table.columns):
            rows = checked[table.name]
            changed[table.name] = tuple(row.changed(**_references(table.columns, row, names)) for row in rows)
    return changed
