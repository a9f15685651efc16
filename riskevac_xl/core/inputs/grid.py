"""The rows under a table's headings: data, notes, and headings that a paste has repeated."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from riskevac_xl.core.errors import InputError, Problem, refuse
from riskevac_xl.core.text import Text

from .columns import Columns, Remark, TypedColumn, Weight
from .fields import Field, Table
from .headings import column_of, meaning_of
from .notes import heads_remarks, is_marked, is_sentence
from .parse import BadValueError, is_blank, parse

_ANY_NUMBER = Field("", Text("", ""))
_NOTE = Text("注記とみなし、読み込みません。", "this is taken for a note, and is not read.")
MARK_IT = Text("注記なら、先頭に ※ を付けてください。", " If it is a note, start it with ※ or #.")
_HEADINGS_AGAIN = Text("見出しの繰り返しのため、読み込みません。", "this row repeats the headings, and is not read.")
_NO_HEADINGS = Text("表の最初の行に見出しがありません。", "the table's first row lacks its headings.")
_OTHER_HEADINGS = Text(
    "この行は見出しの繰り返しですが、列の順序か単位が上と違います。下の値を表の見出しに合わせてから、この行を消してください。",
    "this row repeats the headings, but in another order or with other units. "
    "Put the values below it under the table's own headings, and delete it.",
)


class Grid(NamedTuple):
    """`rows` have the table's own order of columns. One that is no data is blank here, so that none changes number."""

    rows: list[list[Any]]
    findings: list[Remark]


def _is_words(cell: Any) -> bool:
    if not isinstance(cell, str):
        return False
    try:
        parse(cell, _ANY_NUMBER)
    except BadValueError:
        return True
    return False


def judge_row(table: Table, row: Sequence[Any], is_last: bool) -> tuple[Weight, Text, int] | None:
    """Why a row is no data, and the column that shows it. None for data, and for a row that is only half typed.

    A row with any number is data. Prose with no mark is a note only if it is alone and `is_last`, with no data below.
    """
    if float in map(type, row):  # by far the commonest case
        return None
    filled = {column: cell for column, cell in enumerate(row) if not is_blank(cell)}
    if not filled or not all(map(_is_words, filled.values())):
        return None
    first = min(filled)
    is_alone = len(set(filled.values())) == 1  # a merged note is in each cell
    if is_marked(filled[first]) and len(set(filled.values())) <= 2:
        return Weight.SKIPPED, _NOTE, first
    headings = [column for column, cell in filled.items() if meaning_of(table, cell)]
    if len(headings) >= min(2, len(row)) and 2 * len(headings) > len(filled):
        if astray := [column for column, cell in filled.items() if column_of(table, cell) != column]:
            return Weight.ERROR, _OTHER_HEADINGS, astray[0]
        return Weight.SKIPPED, _HEADINGS_AGAIN, first
    is_prose_expected = all(column.automatic for column in table.columns) and first > 0
    if is_alone and is_last and is_sentence(filled[first]) and not is_prose_expected:
        return Weight.WARNING, _NOTE + MARK_IT, first
    return None


def read_grid(table: Table, places: Sequence[int | None], body: Sequence[Sequence[Any]]) -> Grid:
    """`body` is what stands under the headings, and `places` has the place in it of each of the table's columns."""
    rows = [[None if place is None else cells[place] for place in places] for cells in body]
    findings, is_last = [], True
    for index in reversed(range(len(rows))):
        if judged := judge_row(table, rows[index], is_last):
            weight, message, column = judged
            findings.append(Remark(weight, message, rows[index][column], index + 1, places[column] or 0))
            rows[index] = [None] * len(places)
        is_last = is_last and all(map(is_blank, rows[index]))
    return Grid(rows, findings[::-1])


def has_headings(table: Table, first_row: Sequence[Any]) -> bool:
    known = sum(meaning_of(table, cell) is not None for cell in first_row)
    return known >= min(2, len(table.columns)) and not any(isinstance(cell, int | float) for cell in first_row)


def _refuse_errors(table: Table, findings: Iterable[Remark]) -> None:
    errors = [each for each in findings if each.weight is Weight.ERROR]
    if errors:
        raise InputError(Problem(table.name, e.message, e.value, e.row - 1 if e.row else None) for e in errors)


def rows_by_headings(table: Table, cells: Sequence[Sequence[Any]]) -> list[list[Any]]:
    """The rows of a range whose first row is its headings. Raises InputError."""
    typed = {
        place: TypedColumn(heading, [cell for cell in below if not is_blank(cell)])
        for place, (heading, *below) in enumerate(zip(*cells, strict=True))
    }
    columns = Columns(table, typed)
    _refuse_errors(table, columns.findings())
    grid = read_grid(table, columns.places, cells[1:])
    _refuse_errors(table, grid.findings)
    return grid.rows


def _widths(table: Table, cells: Sequence[str]) -> list[int]:
    """Those that a table may have had before it lost its line ends, the likeliest first.

    It reaches as far as our last heading, and perhaps over some headings of the user's after that.
    """
    words = list(itertools.takewhile(lambda cell: not cell or _is_words(cell), cells))
    ours, seen = 0, set[int]()
    for place, cell in enumerate(words):
        meaning = meaning_of(table, cell)
        if meaning and meaning.column not in seen:
            seen.add(meaning.column)
            ours = place + 1
    if not ours:
        return []
    with_remarks = ours + len(list(itertools.takewhile(heads_remarks, words[ours:])))
    return [with_remarks, *range(ours, len(words) + 1)]


def rows_of_text(table: Table, cells: Sequence[str]) -> list[list[Any]] | None:
    """The rows of a table given as its headings and cells, one after another. None if they make no table.

    With no heading that we know, the columns are taken to be in the table's order.
    """
    widths = _widths(table, cells)
    width = next((width for width in widths or [len(table.columns)] if len(cells) % width == 0), None)
    if width is None:
        return None
    first, *rows = (list(cells[start : start + width]) for start in range(0, len(cells), width))
    if widths:
        return rows_by_headings(table, [first, *rows])
    if not all(not cell or _is_words(cell) for cell in first):
        raise refuse(table.name, _NO_HEADINGS)
    return rows
