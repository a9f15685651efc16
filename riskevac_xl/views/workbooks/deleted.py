"""What is to be said of inputs whose names point nowhere, as after their sheet is deleted."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.columns import Weight
from riskevac_xl.core.inputs.fields import Table
from riskevac_xl.core.inputs.headings import match_headings
from riskevac_xl.core.inputs.parse import BadValueError, is_blank, parse
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.cells.book import Book
from riskevac_xl.views.kind import AnyKind, OptionalCheck

from .tables import Said

# Their rows are equipment or records. Those of other tables are people, distances or fires, whose loss could flatter.
_DISPENSABLE = ("fans", "vents", "zones", "control_options", "to_review", "drawing")
_SEARCHED_ROWS = 2000  # of each sheet, for a table's headings
_SEARCHED_COLUMNS = 60
NO_NAME = Text(
    "この名前の定義が失われています (セルやシートの削除など)。"
    "名前の管理で定義し直すか、新しいブックに入力を写してください。",
    "this defined name is missing or broken, as after deleting its cell. "
    "Define it again in the Name Manager, or copy the inputs to a new workbook.",
)
PUT_BACK = Text("riskevac upgrade で空の表を戻せます。", " riskevac upgrade puts an empty one back.")
_MAY_FLATTER = Text("そのため判定が甘くなるおそれがあります。", " That could flatter the verdict.")
_DELETED = Text(
    "この表は削除されているため、行がないものとします。", "this table was deleted, and counts as having no rows."
)
_CHECK_DELETED = Text(
    "この検証の入力があるシートが削除されています。「無し」にするか、riskevac upgrade でシートを戻してください。",
    "the sheet with this check's inputs was deleted. Say no here, or put the sheet back with riskevac upgrade.",
)


def deleted_checks(book: Book, kind: AnyKind) -> list[OptionalCheck]:
    """The optional checks that have lost every one of their inputs. One cell that is lost alone is an accident."""
    return [
        check
        for check in kind.optional_checks
        if not any(book.area(field.name) for field in kind.form.fields if check.owns(field.name))
    ]


def asked_though_deleted(book: Book, kind: AnyKind, raw: Mapping[str, Any]) -> Iterator[Problem]:
    """A problem for each check that is switched on though its inputs are gone."""
    for check in deleted_checks(book, kind):
        with suppress(BadValueError):  # the form's check reports it
            if parse(raw[check.switch], kind.form.field(check.switch)):
                yield Problem(check.switch, _CHECK_DELETED, raw[check.switch])


def _headings_in(book: Book, table: Table, line: Area) -> Area | None:
    """The first of a table's headings, if a row has all that are required and more than half in all."""
    places = match_headings(table, book.read(line)[0])
    found = [place for place in places if place is not None]
    has_required = all(
        place is not None or column.automatic for place, column in zip(places, table.columns, strict=True)
    )
    has_most = 2 * len(found) > len(places)
    return line.part(0, min(found)) if has_required and has_most else None


def _remains(book: Book, table: Table) -> Area | None:
    """Where the table, or a sheet of its own, still stands without its name."""
    state = book.area(names.STATE)
    outputs = [area for area in map(book.area, filter(names.is_output, book.names())) if area]
    for sheet in book.sheets():
        if state and sheet == state.sheet:
            continue
        if book.read(Area(sheet, 1, 1))[0][0] in (table.label.ja, table.label.en):
            return Area(sheet, 1, 1)
        own_outputs = [area for area in outputs if area.sheet == sheet]
        filled = book.filled_cells(Area(sheet, 1, 1, _SEARCHED_ROWS, _SEARCHED_COLUMNS))
        for row in sorted({row for _, row, _ in filled}):
            line = Area(sheet, row, 1, 1, _SEARCHED_COLUMNS)
            is_of_results = any(area.overlaps(line._replace(rows=2)) for area in own_outputs)
            if is_of_results:
                continue
            if headings := _headings_in(book, table, line):
                return headings
    return None


def _had_rows(book: Book, table: Table) -> bool | None:
    """Whether the table had rows at the last run that succeeded; None if that is not known."""
    copy = book.area(names.seen(table.name))
    if copy is None or copy.rows == 1:
        return None
    return not all(is_blank(cell) for row in book.read(copy)[1:] for cell in row)


def judge_deleted(book: Book, table: Table) -> Said:
    """What to say of a table that has lost its name: an error if it is required or still there, else it has no rows."""
    if table.least:
        return Weight.ERROR, Problem(table.name, NO_NAME)
    if remains := _remains(book, table):
        return Weight.ERROR, Problem(table.name, NO_NAME, cell=str(remains))
    had_rows = _had_rows(book, table)
    deleted = table.label + ": " + _DELETED
    may_have_had_rows = had_rows is None and table.name not in _DISPENSABLE
    if had_rows or may_have_had_rows:
        return Weight.WARNING, Problem(table.name, deleted + _MAY_FLATTER + PUT_BACK)
    return Weight.SKIPPED, Problem(table.name, deleted)
