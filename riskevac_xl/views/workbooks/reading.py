"""From the cells of a workbook to raw inputs, and from a bad input back to its cell."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from riskevac_xl.core.errors import InputError, Problem, WorkbookError
from riskevac_xl.core.inputs.columns import Weight
from riskevac_xl.core.inputs.fields import Field, Table
from riskevac_xl.core.inputs.form import MEMORY, Form
from riskevac_xl.core.inputs.grid import rows_by_headings
from riskevac_xl.core.text import Language, Text
from riskevac_xl.core.version import FORMAT_VERSION
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.cells.book import Book, read_as_seen
from riskevac_xl.views.kind import AnyKind
from riskevac_xl.views.registry import KINDS

from .deleted import NO_NAME, deleted_checks, judge_deleted
from .tables import Said, SheetTable, body, find_table

_LONGEST_TABLE = 100_000  # rows
_WIDEST_TABLE = 200  # columns


class InputAreas(dict[str, Area]):
    """The cell of each single input, and the body of each table. `tables` says which column of a body is which.

    An input that the workbook is too old to have, or that was deleted with its sheet, is in neither. `deleted` has what
    is to be said of each deleted table.
    """

    def __init__(self) -> None:
        self.tables: dict[str, SheetTable] = {}
        self.deleted: list[Said] = []

    def has_column(self, table: str, column: int) -> bool:
        return table in self.tables and self.tables[table].places[column] is not None


def value_of(book: Book, name: str) -> Any:
    area = book.area(name)
    return book.read(area.part())[0][0] if area else None


def _areas_of(book: Book, wanted: Iterable[str]) -> dict[str, Area]:
    """The cells of each of these names that points to any."""
    areas = {name: book.area(name) for name in wanted}
    return {name: area for name, area in areas.items() if area}


def is_ours(book: Book) -> bool:
    return any(name in (names.KIND, names.STATE, names.SEEN) for name in book.names())


def language_of(book: Book) -> Language:
    return "ja" if value_of(book, names.LANGUAGE) == "ja" else "en"


def refuse_newer_format(book: Book) -> None:
    """Such a workbook must not be written to at all."""
    version = value_of(book, names.FORMAT)
    if isinstance(version, float) and version > FORMAT_VERSION:
        raise WorkbookError(
            Text(
                f"このブックは新しい形式 ({version:g}) です。riskevac-xl を更新してください。",
                f"This workbook has a newer format ({version:g}). Upgrade riskevac-xl.",
            )
        )


def kind_of(book: Book) -> AnyKind:
    refuse_newer_format(book)
    kind = value_of(book, names.KIND)
    if kind not in KINDS or value_of(book, names.FORMAT) not in range(1, FORMAT_VERSION + 1):
        raise WorkbookError(
            Text(
                "ブックの種類と形式を記した非表示シート、またはその名前の定義がありません。"
                "riskevac new で新しいブックを作り、入力を写してください。",
                "The hidden sheet that records this workbook's kind and format, or its names, are missing. "
                "Make a workbook with `riskevac new`, and copy the inputs to it.",
            )
        )
    return KINDS[kind]


def _shape_problem(declared: Field | Table, area: Area) -> Text | None:
    if isinstance(declared, Field) and area.rows != 1:
        return Text("この名前は 1 つのセルを指す必要があります。", "this name must point to one cell.")
    if isinstance(declared, Table) and (area.rows > _LONGEST_TABLE or area.columns > _WIDEST_TABLE):
        return Text(
            f"この名前の範囲は、見出しを含め {_LONGEST_TABLE:,} 行、{_WIDEST_TABLE} 列までです。",
            f"this name may cover up to {_LONGEST_TABLE:,} rows with the headings, and {_WIDEST_TABLE} columns.",
        )
    return None


def _is_absent(book: Book, declared: Field | Table) -> bool:
    """Whether the workbook was made before this input was. One that it had, and has lost, is another matter."""
    if not isinstance(declared, Field) or declared.since == 1:
        return False
    if declared.since > value_of(book, names.FORMAT):
        return True
    seen = book.area(names.SEEN)
    return seen is not None and all(row[0] != declared.name for row in book.read(seen))


def _shared_cells(areas: Mapping[str, Area], results: Mapping[str, Area]) -> Iterator[Problem]:
    """Cutting one input and pasting it on another leaves both names on one cell, and the cut cell unread."""
    cells: dict[Area, str] = {area: name for name, area in results.items()}
    blocks = {name: area for name, area in (*results.items(), *areas.items()) if not area.is_cell}
    for name, area in areas.items():
        others = [cells.get(area), *(other for other, block in blocks.items() if block.overlaps(area))]
        cells.setdefault(area, name)
        if other := next((other for other in others if other not in (None, name)), None):
            message = Text(
                f"このセルには {other} の名前も付いています (切り取りと貼り付けなど)。"
                "元に戻すか、名前の管理でそれぞれのセルに定義し直してください。",
                f"{other} is on this cell too, as after a cut and paste. "
                "Undo that, or point each name at its own cell in the Name Manager.",
            )
            yield Problem(name, message, cell=str(area))


def _errors(said: Iterable[Said]) -> list[Problem]:
    return [problem for weight, problem in said if weight is Weight.ERROR]


def input_areas(book: Book, kind: AnyKind) -> InputAreas:
    """Where the inputs are. This changes nothing, so a table may reach beyond its name until `stretch_names`."""
    areas = InputAreas()
    problems = []
    listed = (name for name in book.names() if name in kind.form.by_name or names.is_output(name))
    ours = _areas_of(book, (*listed, *kind.results))
    without = deleted_checks(book, kind)
    for name, declared in kind.form.by_name.items():
        if _is_absent(book, declared) or any(check.owns(name) for check in without):
            continue
        area = book.area(name)
        if area is None and isinstance(declared, Table):
            areas.deleted.append(judge_deleted(book, declared))
        elif area is None:
            problems.append(Problem(name, NO_NAME))
        elif message := _shape_problem(declared, area):
            problems.append(Problem(name, message, cell=str(area)))
        elif isinstance(declared, Table):
            found = find_table(book, declared, area, ours.values(), value_of(book, names.FORMAT))
            areas.tables[name] = found
            areas[name] = body(found.area)
            problems += _errors(found.said(found.remarks))
        else:
            areas[name] = area.part()
    problems += _errors(areas.deleted)
    problems += _shared_cells(areas, {name: ours[name] for name in kind.results if name in ours})
    if problems:
        raise InputError(problems)
    return areas


def stretch_names(book: Book, areas: InputAreas) -> None:
    """Have each table's name cover its columns and rows, so that formulas which use the name see them all."""
    for name, found in areas.tables.items():
        if book.area(name) != found.area:
            book.define(name, found.area)


def input_cells(areas: InputAreas) -> list[Area]:
    """The cells that are read. A formula in a column of remarks is not an input."""
    singles = [area for name, area in areas.items() if name not in areas.tables]
    return singles + [block for found in areas.tables.values() for block in found.blocks()]


def read_with_remarks(book: Book, form: Form, areas: InputAreas) -> tuple[dict[str, Any], list[Said]]:
    """The raw inputs, and what is to be said of all that stands in and around the tables and is not read."""
    raw = {
        field.name: read_as_seen(book, areas[field.name])[0][0] if field.name in areas else None
        for field in form.fields
    }
    raw |= {table.name: [] for table in form.tables}
    titles = [title for table in form.tables for title in (table.label.ja, table.label.en)]
    said = list(areas.deleted)
    for name, found in areas.tables.items():
        raw[name], remarks = found.read(book)
        under = () if found.table.grows else found.under(book, titles)
        said += found.said((*found.remarks, *found.error_values(book), *remarks, *under))
    return raw, said


def read_inputs(book: Book, form: Form, areas: InputAreas) -> dict[str, Any]:
    """The raw inputs by name. Each table has its own order of columns here, and notes are blank rows."""
    return read_with_remarks(book, form, areas)[0]


def read_memory(book: Book, kind: AnyKind) -> list[str]:
    """What the last run left. One by a release that left nothing is worked out from its copy of the inputs."""
    if area := book.area(MEMORY):
        return [str(row[0]) for row in book.read(area) if row[0]]
    seen = book.area(names.SEEN) if kind.recall else None
    if not (kind.recall and seen):
        return []
    raw = {str(row[0]): row[1] for row in book.read(seen)}
    try:
        for table in kind.form.tables:
            if copy := book.area(names.seen(table.name)):
                raw[table.name] = rows_by_headings(table, book.read(copy))
        return kind.recall(kind.form.check(raw))
    except InputError:  # it has never been run
        return []


def placed(problem: Problem, areas: InputAreas) -> Problem:
    """The same problem, with its sheet and cell."""
    if problem.cell or problem.name not in areas:
        return problem
    if problem.row is None or problem.name not in areas.tables:
        return replace(problem, cell=str(areas[problem.name]))
    return replace(problem, cell=str(areas.tables[problem.name].cell(problem.row, problem.column or 0, problem.rows)))


def located(problems: Iterable[Problem], areas: InputAreas) -> InputError:
    return InputError(placed(problem, areas) for problem in problems)
