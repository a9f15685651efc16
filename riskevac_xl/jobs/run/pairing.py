"""Pairing the rows of a table of results as it was stored with those calculated now.

Between releases rows are added, moved and reworded, and none of that is a change of result.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple, get_args

from riskevac_xl.core.results import Verdict

_VERDICTS = get_args(Verdict)


def is_figure(value: Any) -> bool:
    """A number, a truth value or a verdict. All else in a table is wording."""
    return isinstance(value, int | float) or value in _VERDICTS


class Row(NamedTuple):
    """One row of a table of results. `number` is its row on the sheet."""

    number: int
    cells: Sequence[Any]

    @property
    def label(self) -> str:
        first = self.cells[0]
        return first if isinstance(first, str) and not is_figure(first) else ""


Pair = tuple[Row | None, Row | None]  # stored, and calculated
Agree = Callable[[Row, Row], bool]


def _grouped(rows: Sequence[Row]) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.label].append(row)
    return groups


def _by_figures(old: Sequence[Row], new: Sequence[Row], agree: Agree) -> tuple[list[Pair], list[Row], list[Row]]:
    """The pairs that agree, and the rows of each side that are left."""
    pairs, old_left, new_left = list[Pair](), [], list(new)
    for row in old:
        twin = next((other for other in new_left if agree(row, other)), None)
        if twin:
            new_left.remove(twin)
            pairs.append((row, twin))
        else:
            old_left.append(row)
    return pairs, old_left, new_left


def paired_rows(old: Sequence[Row], new: Sequence[Row], agree: Agree) -> Iterator[Pair]:
    """By label, and in order among rows that share one. A row whose label has gone is looked for by its figures."""
    before, after = _grouped(old), _grouped(new)
    gone, added = list[Row](), list[Row]()
    for label in before | after:
        stored, calculated = before.get(label, []), after.get(label, [])
        if not label:
            yield from zip_longest(stored, calculated)
            continue
        if len(stored) != len(calculated):
            pairs, stored, calculated = _by_figures(stored, calculated, agree)
            yield from pairs
        yield from zip(stored, calculated, strict=False)
        gone += stored[len(calculated) :]
        added += calculated[len(stored) :]
    pairs, gone, added = _by_figures(gone, added, agree)
    yield from pairs
    yield from ((row, None) for row in gone)
    yield from ((None, row) for row in added)


def _sections(rows: Sequence[Row], mark: str) -> dict[tuple[str, int], list[Row]]:
    """By title, and by how many before it have that title."""
    sections: dict[tuple[str, int], list[Row]] = {("", 0): []}
    key = ("", 0)
    for row in rows:
        if row.label.startswith(mark):
            key = row.label, sum(title == row.label for title, _ in sections)
            sections[key] = []
        else:
            sections[key].append(row)
    return sections


def paired_in_sections(old: Sequence[Row], new: Sequence[Row], mark: str, agree: Agree) -> Iterator[Pair]:
    """Within each section, whose title starts with `mark`. Those whose titles have changed are taken together."""
    before, after = _sections(old, mark), _sections(new, mark)
    for key in (key for key in before if key in after):
        yield from paired_rows(before[key], after[key], agree)
    retitled_old = [row for key, rows in before.items() if key not in after for row in rows]
    retitled_new = [row for key, rows in after.items() if key not in before for row in rows]
    yield from paired_rows(retitled_old, retitled_new, agree)
