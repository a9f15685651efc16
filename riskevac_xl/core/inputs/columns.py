"""Which of the columns that somebody has typed are a table's, and what is to be said of the others."""

import difflib
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from riskevac_xl.core.text import Text, join
from riskevac_xl.core.version import FORMAT_VERSION

from .fields import Field, Table
from .headings import column_of, meaning_of, spellings, without_prefix
from .notes import disowns_column, heads_remarks, is_marked
from .parse import BadValueError, as_words, is_blank, key_of, parse

UNCALCULATED = "=…"  # stands for a formula whose value is not known yet
_ALIKE = 0.7  # of two headings' letters
_SHORTEST_ASCII_PART, _SHORTEST_OTHER_PART = 4, 2  # characters of a heading that is found inside another
_MOST_SUSPECTS_SHOWN = 4
_IF_OWN = Text(
    "自分用の列なら、見出しの先頭に ※ を付けてください。", " If the column is your own, start its heading with ※ or #."
)
_REPEATED = Text("同じ見出しの列がほかにもあります。", "this heading is repeated: another column has it too.") + _IF_OWN
_NOT_READ = Text("この列は入力ではないため、読み込みません。", "this column is not an input, and is not read.")
_OVERWRITTEN = Text(
    "見出しが上書きされています。自分用の列なら、すぐ上の名前を消してください。元の見出し: ",
    "this heading was typed over. If the column is now your own, clear the name above it. The heading was: ",
)
_PERHAPS_OVERWRITTEN = Text(
    "この列は読み込みませんが、次の列があった場所にあります: ", "this column is not read, but stands in the place of: "
)
_DELETED = Text("次の列はないため、空欄とみなします: ", "these columns are not there, and count as blank: ")
_UNKNOWN = Text(
    "この列の見出しが不明か空欄で、表には次の列がありません: ",
    "this column's heading is unknown or blank, and the table has no column for: ",
)
_MEND_IT = Text("。見出しを直してください。", ". Mend it.")
_SLID = Text(
    "この見出しは、すぐ上の名前と違います。見出しだけがずれていないか確かめてください。",
    "this heading differs from the name above it. Check that the headings have not slid over other values: ",
)


class Weight(Enum):
    """How much a remark matters."""

    ERROR = auto()
    WARNING = auto()
    SKIPPED = auto()  # plainly a note: it is listed, but is no warning


class Remark(NamedTuple):
    """Something to say of a cell. `row` counts from the headings, which are 0."""

    weight: Weight
    message: Text
    value: Any
    row: int
    place: int


class TypedColumn(NamedTuple):
    """One column. `cells` are its filled ones, and `above` is over its heading, where our sheets show its name.

    One that `is_outside` is beyond the table's range, and one that `is_apart` has a gap before it too.
    """

    heading: Any
    cells: Sequence[Any]
    above: Any = None
    is_outside: bool = False
    is_apart: bool = False


def _fits(cell: Any, field: Field) -> bool:
    """Whether a cell could be a value of this column."""
    try:
        return cell == UNCALCULATED or (parse(cell, field) is not None and not is_marked(cell))
    except BadValueError:
        return False


def _resembles(heading: Any, field: Field) -> bool:
    """Whether a heading is nearly one of a column's spellings, is part of one, or has one in it."""
    key = without_prefix(key_of(as_words(heading))).partition("(")[0]
    shortest_part = _SHORTEST_ASCII_PART if key.isascii() else _SHORTEST_OTHER_PART
    for word in map(without_prefix, spellings(field)):
        is_part = min(len(word), len(key)) >= shortest_part and (word in key or key in word)
        if is_part or difflib.SequenceMatcher(None, key, word).ratio() >= _ALIKE:
            return True
    return False


def _candidates(table: Table, typed: Mapping[int, TypedColumn]) -> list[int]:
    """All places but those of a table of the user's own, which stands apart and shares a heading with ours."""
    meant = {place: column_of(table, each.heading) for place, each in typed.items()}
    ours = {meant[place] for place, each in typed.items() if not each.is_outside} - {None}
    is_shared = any(meant[place] in ours for place, each in typed.items() if each.is_apart)
    return [place for place, each in typed.items() if not (is_shared and each.is_apart)]


def _places(table: Table, typed: Mapping[int, TypedColumn]) -> tuple[int | None, ...]:
    """For each of the table's columns, the first place with its heading. One inside the table's range comes first."""
    found: dict[int | None, int] = {}
    for place in sorted(_candidates(table, typed), key=lambda place: (typed[place].is_outside, place)):
        found.setdefault(column_of(table, typed[place].heading), place)
    return tuple(found.get(column) for column in range(len(table.columns)))


class Columns:
    """A table's columns, as found among those that were typed.

    `places` has the key in `typed` of each of the table's columns, or None for one that is not there.
    `version` is the workbook's format, since one that never had a column cannot have lost its heading. Without a
    version, as in a function's range, the order of the columns proves nothing.
    """

    def __init__(self, table: Table, typed: Mapping[int, TypedColumn], version: float | None = None) -> None:
        self._table, self._typed, self._version = table, typed, version
        self.places = _places(table, typed)
        self._missing = [column for column, place in enumerate(self.places) if place is None]

    @property
    def lost(self) -> list[int]:
        """The columns that the workbook was made with, and no longer has."""
        version = self._version or FORMAT_VERSION
        return [column for column in self._missing if self._table.columns[column].since <= version]

    def _could_stand_at(self, column: int, place: int) -> bool:
        """Whether a column that has lost its heading could be at a place.

        While the others are in their order, it is between its neighbours.
        """
        present = [each for each in self.places if each is not None]
        if self._version is None or present != sorted(present):
            return True
        return all((own < place) == (other < column) for other, own in enumerate(self.places) if own is not None)

    def _may_be(self, column: int, place: int) -> bool:
        """Whether what stands at a place may be a missing column under a wrong heading."""
        field = self._table.columns[column]
        typed = self._typed[place]
        is_named = column_of(self._table, typed.above) == column
        is_in_place = column in self.lost and not typed.is_apart and self._could_stand_at(column, place)
        if heads_remarks(typed.heading):
            holds_values = field.kind != "text" and all(_fits(cell, field) for cell in typed.cells)
            return holds_values and (is_named or is_in_place)
        if is_blank(typed.heading):
            is_in_place = is_in_place and not typed.is_outside
        elif _resembles(typed.heading, field):
            return True
        return is_named or (is_in_place and any(_fits(cell, field) for cell in typed.cells))

    def _judge_known(self, place: int, column: int, wrong_unit: str) -> tuple[Weight, Text]:
        """What to say of a second column under one heading, or of one with another unit."""
        typed = self._typed[place]
        field = self._table.columns[column]
        own = self.places[column]
        if own is None and wrong_unit:
            return Weight.ERROR, Text(
                f"見出しの単位「{wrong_unit}」は使えません。見出しと値を「{field.heading.ja}」に直してください。",
                f'the unit "{wrong_unit}" of this heading is wrong here. '
                f'Make the heading and its values "{field.heading.en}".',
            )
        if not typed.is_outside and not wrong_unit:
            return Weight.ERROR, _REPEATED
        if typed.is_apart and own is not None and self._typed[own].cells:
            return Weight.SKIPPED, _NOT_READ
        return Weight.WARNING, _NOT_READ + _IF_OWN

    def _judge_disowned(self, place: int) -> tuple[Weight, Text]:
        """What to say of a column whose heading marks it as the user's own.

        A note that was typed over one of our headings looks like such a heading.
        """
        typed = self._typed[place]
        named = column_of(self._table, typed.above)
        if named is not None and named in self.lost:
            return Weight.ERROR, _OVERWRITTEN + self._table.columns[named].heading
        is_as_wide = sum(not each.is_outside for each in self._typed.values()) == len(self.places)
        if self._version and is_as_wide and place in self.lost and self._may_be(place, place):
            return Weight.WARNING, _PERHAPS_OVERWRITTEN + self._table.columns[place].heading
        return Weight.SKIPPED, _NOT_READ

    def _judge(self, place: int) -> tuple[Weight, Text]:
        """What to say of a column that has content and is not read."""
        typed = self._typed[place]
        if disowns_column(typed.heading):
            return self._judge_disowned(place)
        meaning = meaning_of(self._table, typed.heading)
        if meaning:
            return self._judge_known(place, *meaning)
        if suspects := [self._table.columns[c].heading for c in self._missing if self._may_be(c, place)]:
            return Weight.ERROR, _UNKNOWN + join(suspects[:_MOST_SUSPECTS_SHOWN]) + _MEND_IT + _IF_OWN
        if is_blank(typed.heading):
            is_note = typed.is_outside or all(isinstance(cell, str) for cell in typed.cells)
        else:
            is_note = typed.is_apart or heads_remarks(typed.heading)
        if is_note and column_of(self._table, typed.above) not in self._missing:
            return Weight.SKIPPED, _NOT_READ
        return Weight.WARNING, _NOT_READ + _IF_OWN

    def remarks(self) -> Iterator[Remark]:
        """Every required heading that is missing, and every column with content that is not read."""
        inside = {place: typed for place, typed in self._typed.items() if not typed.is_outside}
        others = {place: typed for place, typed in self._typed.items() if place not in self.places}
        has_rows = any(typed.cells for place, typed in self._typed.items() if place in inside or place in self.places)
        strange = [place for place in inside if place in others and not is_blank(inside[place].heading)]
        required = [c for c in self._missing if self._table.columns[c].automatic is None]
        has_none = len(self._missing) == len(self.places)
        if (required or has_none) and (has_rows or strange):
            yield from self._headings_lost(required or self._missing, strange or list(inside))
            return
        for place, typed in others.items():
            if typed.cells:
                weight, message = self._judge(place)
                heading = None if is_blank(typed.heading) else typed.heading
                yield Remark(weight, message, heading, 0, place)
            elif place in strange and self.lost and isinstance(typed.heading, float):
                yield from self._headings_lost(self.lost, [place])
        if has_rows and self.lost and self._version:
            yield self._deleted()

    def _deleted(self) -> Remark:
        """The remark on columns that were deleted.

        Deleting a heading's cell alone slides the later headings over other columns, but not the names above.
        """
        present = [place for place in self.places if place is not None]
        deleted = _DELETED + join(self._table.columns[column].heading for column in self.lost)
        for place in sorted(present):
            typed = self._typed[place]
            if column_of(self._table, typed.above) in self.lost:
                return Remark(Weight.WARNING, _SLID + deleted, typed.heading, 0, place)
        return Remark(Weight.SKIPPED, deleted, None, 0, min(present))

    def _likeliest_place(self, column: int, suspects: list[int]) -> int:
        """Where a lost heading most likely stood: under one like it, or else between its neighbours."""
        field = self._table.columns[column]
        free = [place for place in suspects if place not in self.places] or suspects
        free = [place for place in free if not heads_remarks(self._typed[place].heading)] or free
        if alike := [place for place in free if _resembles(self._typed[place].heading, field)]:
            return alike[0]
        in_order = [place for place in free if self._could_stand_at(column, place)]
        return (in_order or free)[0]

    def _headings_lost(self, columns: list[int], suspects: list[int]) -> Iterator[Remark]:
        """An error for each of these columns whose heading has a wrong unit, and one for all the rest."""
        for place in suspects:
            meaning = meaning_of(self._table, self._typed[place].heading)
            if meaning and meaning.wrong_unit and meaning.column in columns:
                yield Remark(*self._judge_known(place, *meaning), self._typed[place].heading, 0, place)
                columns = [column for column in columns if column != meaning.column]
        if not columns:
            return
        place = self._likeliest_place(columns[0], suspects)
        message = (
            Text("表の最初の行に、次の見出しがありません: ", "the table's first row lacks these headings: ")
            + join(self._table.columns[column].heading for column in columns)
            + Text(
                "。見出しや列を消したか上書きしたなら、元に戻してください。",
                ". If a heading or its column was deleted or pasted over, put it back.",
            )
        )
        heading = None if place in self.places else self._typed[place].heading
        yield Remark(Weight.ERROR, message, heading, 0, place)
