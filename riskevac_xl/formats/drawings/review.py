"""The list to review: the doubts that could turn the verdict first, and then one row for each routine kind."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from riskevac_xl.core.text import Text

from .accounting import MOST_NAMED, Doubt, Item, Skipped, listed
from .merging import Entry, Merge
from .storey import Note

GRAVE = "! "  # starts an entry that could turn the verdict
_MOST_APART = 3  # grave doubts of one kind that have a row each
_OF_THE_ROW = ("name", "to")  # columns whose doubts are not about their value


class _Case(NamedTuple):
    """A doubt about one cell."""

    doubt: Doubt
    table: str
    row: int
    name: str
    value: object

    @property
    def label(self) -> str:
        return self.name + (f" ({self.doubt.detail})" if self.doubt.detail else "")


def _cases(merge: Merge, items: Mapping[str, Item]) -> Iterator[_Case]:
    """The doubts that still hold, row by row. A value that the user has typed is no guess of ours."""
    for source, number in sorted(merge.places.items(), key=lambda place: place[1]):
        row = merge.sheet.rows[number]
        item = items[source]
        for doubt in dict.fromkeys(item.doubts):
            value = None if doubt.column in _OF_THE_ROW else row[doubt.column]
            if doubt.column in _OF_THE_ROW or value == item.values.get(doubt.column):
                yield _Case(doubt, merge.sheet.table.name, number, row["name"] or "", value)


def _marked(what: Text, is_grave: bool) -> Text:
    return GRAVE + what if is_grave else what


def _entry(cases: Sequence[_Case]) -> Entry:
    """One entry for cases of the same doubt. Its cell is that of the first."""
    first = cases[0]
    doubt = first.doubt
    if len(cases) == 1:
        value = "" if first.value is None or isinstance(first.value, bool) else f"[{first.value}] "
        detail = f" ({doubt.detail})" if doubt.detail else ""
        what = value + doubt.what + detail
        return Entry(_marked(what, doubt.is_grave), first.table, first.row, doubt.column, first.name)
    count = Text(f" {len(cases)} 件: ", f" {len(cases)} rows: ")
    what = doubt.what + count + listed([case.label for case in cases])
    return Entry(_marked(what, doubt.is_grave), first.table, first.row, doubt.column)


def _cases_per_entry(doubt: Doubt, cases: int) -> int:
    """Routine cases share one entry. Grave ones share only so far as every row is still named."""
    if not doubt.is_grave:
        return cases
    return MOST_NAMED if cases > _MOST_APART else 1


def _doubt_entries(cases: Iterable[_Case]) -> Iterator[Entry]:
    kinds = defaultdict(list)
    for case in cases:
        kinds[case.table, case.doubt._replace(detail="")].append(case)
    for (_, doubt), alike in kinds.items():
        at_once = _cases_per_entry(doubt, len(alike))
        for start in range(0, len(alike), at_once):
            yield _entry(alike[start : start + at_once])


def _skipped_entry(skipped: Skipped) -> Entry:
    count = f" ×{skipped.number}" if skipped.number > 1 else ""
    what = Text("読み込んでいません", "Skipped") + f"{count} — " + skipped.what + ". " + skipped.why
    return Entry(_marked(what, skipped.is_grave))


def review_entries(
    tables: Iterable[tuple[Merge, Mapping[str, Item]]], notes: Iterable[Note], skipped: Iterable[Skipped]
) -> list[Entry]:
    """The notes, then what was skipped, then the doubts about each table's rows."""
    return [
        *(Entry(_marked(note.what, note.is_grave)) for note in notes),
        *map(_skipped_entry, skipped),
        *_doubt_entries(case for merge, items in tables for case in _cases(merge, items)),
    ]
