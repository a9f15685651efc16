"""The rows under a table's headings: data, notes, and headings that a paste has repeated."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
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
    """The rows of a table in its own order of columns, and the remarks on them.

    A row that is no data is blank here, so that no row changes its number.
    """

    rows: list[list[Any]]
    remarks: list[Remark]


def _is_words(cell: Any) -> bool:
    """Whether a cell is text that does not read as a number."""
    if not isinstance(cell, str):
        return False
    try:
        parse(cell, _ANY_NUMBER)
    except BadValueError:
        return True
    return False


def _repeats_headings(table: Table, filled: Mapping[int, Any], width: int) -> bool:
    """Whether most of a row's filled cells are headings: at least two, unless the row has only one cell."""
    headings = sum(meaning_of(table, cell) is not None for cell in filled.values())
    return headings >= min(2, width) and 2 * headings > len(filled)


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
    different_texts = len(set(filled.values()))  # a merged note is in each of its cells
    if is_marked(filled[first]) and different_texts <= 2:
        return Weight.SKIPPED, _NOTE, first
    if _repeats_headings(table, filled, len(row)):
        if astray := [column for column, cell in filled.items() if column_of(table, cell) != column]:
            return Weight.ERROR, _OTHER_HEADINGS, astray[0]
        return Weight.SKIPPED, _HEADINGS_AGAIN, first
    is_prose_expected = all(column.automatic for column in table.columns) and first > 0
    is_alone = different_texts == 1
    if is_alone and is_last and is_sentence(filled[first]) and not is_prose_expected:
        return Weight.WARNING, _NOTE + MARK_IT, first
    return None


def read_grid(table: Table, places: Sequence[int | None], body: Sequence[Sequence[Any]]) -> Grid:
    """The data in `body`, under the headings. `places` has the place in it of each of the table's columns."""
    rows = [[None if place is None else cells[place] for place in places] for cells in body]
    remarks = []
    is_last = True
    for index in reversed(range(len(rows))):
        if judged := judge_row(table, rows[index], is_last):
            weight, message, column = judged
            remarks.append(Remark(weight, message, rows[index][column], index + 1, places[column] or 0))
            rows[index] = [None] * len(places)
        is_last = is_last and all(map(is_blank, rows[index]))
    return Grid(rows, remarks[::-1])


def has_headings(table: Table, first_row: Sequence[Any]) -> bool:
    """Whether a range starts with a row of headings: two that we know, or the table's only one, and no number."""
    known = sum(meaning_of(table, cell) is not None for cell in first_row)
    return known >= min(2, len(table.columns)) and not any(isinstance(cell, int | float) for cell in first_row)


def _refuse_errors(table: Table, remarks: Iterable[Remark]) -> None:
    problems = []
    for remark in remarks:
        if remark.weight is Weight.ERROR:
            row = remark.row - 1 if remark.row else None  # a remark's row 0 is the headings
            problems.append(Problem(table.name, remark.message, remark.value, row))
    if problems:
        raise InputError(problems)


def rows_by_headings(table: Table, cells: Sequence[Sequence[Any]]) -> list[list[Any]]:
    """The rows of a range whose first row is its headings. Raises InputError."""
    typed = {
        place: TypedColumn(heading, [cell for cell in below if not is_blank(cell)])
        for place, (heading, *below) in enumerate(zip(*cells, strict=True))
    }
    columns = Columns(table, typed)
    _refuse_errors(table, columns.remarks())
    grid = read_grid(table, columns.places, cells[1:])
    _refuse_errors(table, grid.remarks)
    return grid.rows


def _may_be_heading(cell: str) -> bool:
    return not cell or _is_words(cell)


def _widths(table: Table, cells: Sequence[str]) -> list[int]:
    """The widths that a table may have had before it lost its line ends, the likeliest first.

    It reaches as far as our last heading, and perhaps over some headings of the user's after that.
    """
    words = list(itertools.takewhile(_may_be_heading, cells))
    ours = 0  # the width as far as our last heading
    seen: set[int] = set()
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
    candidates = widths or [len(table.columns)]
    width = next((width for width in candidates if len(cells) % width == 0), None)
    if width is None:
        return None
    first, *rows = (list(cells[start : start + width]) for start in range(0, len(cells), width))
    if widths:
        return rows_by_headings(table, [first, *rows])
    if not all(map(_may_be_heading, first)):
        raise refuse(table.name, _NO_HEADINGS)
    return rows
