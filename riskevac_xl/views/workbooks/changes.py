"""Writing inputs by name, as `--set` does."""

import itertools
from collections.abc import Mapping
from typing import Any

from riskevac_xl.core.errors import InputError, Problem, refuse
from riskevac_xl.core.inputs.fields import Field, Table
from riskevac_xl.core.inputs.form import Form, explain, in_language, table_cells
from riskevac_xl.core.inputs.parse import BadValueError, is_blank, parse
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.cells.book import Book

from .deleted import PUT_BACK
from .reading import InputAreas, language_of, read_inputs
from .tables import SheetTable, body

_OLDER = Text(
    "このブックは古い形式で、この入力がありません。riskevac upgrade で更新してください。",
    "this workbook was made before there was such an input. Use riskevac upgrade on it.",
)
_NO_CELL = Text(
    "このブックにはこの入力がありません (古い形式か、シートの削除)。riskevac upgrade で更新してください。",
    "this workbook was made before there was such an input, or its sheet was deleted. Use riskevac upgrade on it.",
)
_DELETED = Text("この表はブックから削除されています。", "this table was deleted from the workbook.") + PUT_BACK
_MERGED = Text(
    "結合されたセルには書き込めません。結合を解除してください。", "merged cells cannot be set. Unmerge them."
)


def table_with(book: Book, areas: InputAreas, name: str, columns: set[int]) -> SheetTable:
    """A table that is about to be written, with any of those columns that were deleted put back."""
    if name not in areas.tables:
        raise refuse(name, _DELETED)
    found = areas.tables[name]
    for column in sorted(column for column in columns if found.places[column] is None):
        if column not in found.lost:
            raise refuse(f"{name}.{found.table.columns[column].name}", _OLDER)
        found = areas.tables[name] = found.with_column(book, column, language_of(book))
        areas[name] = body(found.area)
    return found


def _set_table(book: Book, areas: InputAreas, table: Table, given: Any) -> None:
    """Replace a table's rows. Notes among them, and columns that are not read, stay where they are."""
    rows = table_cells(table, given)
    if not rows and table.name not in areas.tables:
        return
    filled = {column for row in rows for column, cell in enumerate(row) if not is_blank(cell)}
    found = table_with(book, areas, table.name, filled)
    most = max(len(rows), found.area.rows - 1)
    free = list(itertools.islice(found.data_rows(found.read(book)), most))
    if len(rows) > len(free):
        raise refuse(
            table.name, Text(f"シートの表は {len(free)} 行です。", f"the sheet has room for {len(free)} rows.")
        )
    merges = (merged for block in found.blocks() for merged in book.merged(block) if not merged.is_cell)
    if any(merged.last_row - found.area.row - 1 in free for merged in merges):
        raise refuse(table.name, _MERGED)
    blanks = [[None] * len(table.columns)] * (len(free) - len(rows))
    for number, row in zip(free, [*rows, *blanks], strict=True):
        found.write(book, number, row)


def _set_cell(book: Book, field: Field, cell: Area, name: str, value: Any) -> None:
    """A good value is written as the sheet would show it. The check reports a bad text later."""
    if any(not merged.is_cell and merged.corner != cell.corner for merged in book.merged(cell)):
        raise InputError([Problem(name, _MERGED, cell=str(cell))])
    try:
        value = in_language(field.shown(parse(value, field)), language_of(book))
    except BadValueError as error:
        if not isinstance(value, str):
            raise InputError([Problem(name, explain(field, error.cause), value, cell=str(cell))]) from None
    book.write(cell, [[value]])


def apply_changes(book: Book, form: Form, areas: InputAreas, changes: Mapping[str, Any]) -> list[Problem]:
    """Write values by name, and return what could not be written."""
    raw = read_inputs(book, form, areas)
    problems: list[Problem] = []
    for path, value in changes.items():
        try:
            name, row, column = form.locate(raw, path)
            declared = form.by_name[name]
            if isinstance(declared, Field):
                if name not in areas:
                    raise refuse(name, _NO_CELL, value)
                _set_cell(book, declared, areas[name], name, value)
            elif row is None or column is None:
                _set_table(book, areas, declared, value)
                raw[name] = areas.tables[name].read(book).rows if name in areas.tables else []
            elif not is_blank(value) or areas.has_column(name, column):
                cell = table_with(book, areas, name, {column}).cell(row, column)
                _set_cell(book, declared.columns[column], cell, name, value)
        except InputError as error:
            problems += error.problems
    return problems
