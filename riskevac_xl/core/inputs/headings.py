"""Which column of a table a heading means. Sheets, worksheet functions and upgrades all ask here.

A column answers to its name, and to its label or a former one in either language. Letter case, width and spaces do not
matter. The label may be followed by the column's unit, and may gain or lose "B: " if no other column then shares it.
"""

import functools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .fields import Field, Table
from .parse import key_of, normalise, unit_key

_ROUTE_B = "b:"
_BRACKETED = re.compile(r"(.+?)\s*[(\[【]([^()\[\]【】]*)[)\]】]", re.DOTALL)
_AFTER_A_SPACE = re.compile(r"(.+)\s(\S+)", re.DOTALL)


class Meaning(NamedTuple):
    """The column that a heading names. With a `wrong_unit`, as in "Width (cm)", its cells must not be read as that."""

    column: int
    wrong_unit: str = ""


def spellings(field: Field) -> Iterator[str]:
    """The keys of a column's name and labels."""
    yield key_of(field.name)
    for label in (field.label, *field.former_labels):
        yield from (key_of(label.ja), key_of(label.en))


def without_prefix(key: str) -> str:
    return key.removeprefix(_ROUTE_B)


@functools.cache
def _columns_by_key(columns: tuple[Field, ...]) -> dict[str, int]:
    """The column of each spelling. One that gains or loses "B: " counts only if it then fits a single column."""
    exact = {key: index for index, field in enumerate(columns) for key in spellings(field)}
    loose = defaultdict(set)
    for key, index in exact.items():
        loose[without_prefix(key)].add(index)
        loose[_ROUTE_B + without_prefix(key)].add(index)
    return {key: min(indices) for key, indices in loose.items() if len(indices) == 1} | exact


def _is_unit(typed: str, unit: str) -> bool:
    """Whether a heading's unit is the column's. A dash stands for no unit."""
    typed_key = unit_key(typed)
    own_key = unit_key(unit)
    return typed_key == own_key or (typed_key == "-" and not own_key)


def meaning_of(table: Table, heading: Any) -> Meaning | None:
    """The column that one cell names, if any."""
    if not isinstance(heading, str):
        return None
    known = _columns_by_key(table.columns)
    text = normalise(heading)
    if key_of(text) in known:
        return Meaning(known[key_of(text)])
    for pattern in (_BRACKETED, _AFTER_A_SPACE):
        match = pattern.fullmatch(text)
        if match and key_of(match[1]) in known:
            column = known[key_of(match[1])]
            unit = table.columns[column].unit
            if _is_unit(match[2], unit):
                return Meaning(column)
            if pattern is _BRACKETED:
                return Meaning(column, match[2])
    return None


def column_of(table: Table, heading: Any) -> int | None:
    """The column whose values stand under this heading, if any."""
    meaning = meaning_of(table, heading)
    return meaning.column if meaning and not meaning.wrong_unit else None


def match_headings(table: Table, headings: Sequence[Any]) -> tuple[int | None, ...]:
    """For each of the table's columns, the place of its first heading in a row of cells; None if it has none.

    This judges nothing: a required column may be missing, and a heading repeated or unknown.

    >>> from .fields import NAME, Text
    >>> table = Table("t", Text("表", "Table"), (NAME, Field("area", Text("面積", "Area"), "m²")))
    >>> match_headings(table, ["面積（㎡）", "備考", "Name"]), match_headings(table, ["name", "Area (ft²)"])
    ((2, 0), (0, None))
    """
    found = [column_of(table, heading) for heading in headings]
    return tuple(found.index(column) if column in found else None for column in range(len(table.columns)))
