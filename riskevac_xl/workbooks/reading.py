"""From the cells of a workbook to raw inputs, and from a bad input back to its cell."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from ..cells import names
from ..cells.address import Area
from ..cells.book import Book, read_as_seen
from ..errors import InputError, Problem, WorkbookError, refuse
from ..inputs.fields import Field, Table
from ..inputs.form import MEMORY, Form, explain, in_language, table_cells
from ..inputs.parse import BadValueError, is_blank, parse
from ..text import Language, Text
from ..version import FORMAT_VERSION
from .kind import AnyKind
from .kinds.registry import KINDS

_LONGEST_TABLE = 100_000
_NO_NAME = Text(
    "この名前の定義が失われています (セルやシートの削除など)。"
    "名前の管理で定義し直すか、新しいブックに入力を写してください。",
    "this defined name is missing or broken, as after deleting its cell. "
    "Define it again in the Name Manager, or copy the inputs to a new workbook.",
)
_OLDER = Text(
    "このブックは古い形式で、この入力がありません。riskevac upgrade で更新してください。",
    "this workbook was made before there was such an input. Use riskevac upgrade on it.",
)
_MERGED = Text(
    "結合されたセルには書き込めません。結合を解除してください。", "merged cells cannot be set. Unmerge them."
)
_BELOW_TABLE = Text(
    "表のすぐ下の値は読み込まれません。表の中に行を挿入して入力してください。",
    "this is just below the table, and would be ignored. Insert rows inside the table and type there.",
)


def value_of(book: Book, name: str) -> Any:
    area = book.area(name)
    return book.read(area.part())[0][0] if area else None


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


def body(table: Area) -> Area:
    """A table's name covers its headings and a closing row too, so that any row inserted in it falls inside."""
    return table.part(1, 0, table.rows - 1, table.columns)


def _shape_problem(book: Book, declared: Field | Table, area: Area) -> Text | None:
    if isinstance(declared, Field):
        return (
            None
            if area.rows == 1
            else Text("この名前は 1 つのセルを指す必要があります。", "this name must point to one cell.")
        )
    width = sum(column.since <= value_of(book, names.FORMAT) for column in declared.columns)
    if area.columns != width or not 2 <= area.rows <= _LONGEST_TABLE:
        return Text(
            f"この表は {width} 列、見出しを含め 2〜{_LONGEST_TABLE:,} 行です。表の中に列を挿入・削除しないでください。",
            f"this table must have {width} columns, and 2 to {_LONGEST_TABLE:,} rows with its headings. "
            "Do not insert or delete columns inside it.",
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


def input_areas(book: Book, kind: AnyKind) -> dict[str, Area]:
    """The cell of each single input, and the body of each table."""
    areas, problems = {}, []
    for name, declared in kind.form.by_name.items():
        if _is_absent(book, declared):
            continue
        if (area := book.area(name)) is None:
            problems.append(Problem(name, _NO_NAME))
        elif message := _shape_problem(book, declared, area):
            problems.append(Problem(name, message, cell=str(area)))
        else:
            areas[name] = area.part() if isinstance(declared, Field) else body(area)
    problems += _shared_cells(areas, {name: area for name in kind.results if (area := book.area(name))})
    if problems:
        raise InputError(problems)
    return areas


def grow_tables(book: Book, form: Form, changes: Mapping[str, Any]) -> None:
    """Stretch the name of each growing table over what is typed under it, or is about to be written to it."""
    for table in (table for table in form.tables if table.grows):
        if area := book.area(table.name):
            filled = book.filled_cells(area._replace(rows=names.GROWN_ROWS))
            given = changes.get(table.name)
            rows = max((row - area.row + 1 for _, row, _ in filled), default=0)
            if (rows := max(rows, len(given) + 1 if isinstance(given, list | tuple) else 0)) > area.rows:
                book.define(table.name, area._replace(rows=rows + 1))


def read_inputs(book: Book, form: Form, areas: Mapping[str, Area]) -> dict[str, Any]:
    raw = {
        field.name: read_as_seen(book, areas[field.name])[0][0] if field.name in areas else None
        for field in form.fields
    }
    return raw | {table.name: table_cells(table, read_as_seen(book, areas[table.name])) for table in form.tables}


def read_memory(book: Book, kind: AnyKind) -> list[str]:
    """What the last run left. One by a release that left nothing is worked out from its copy of the inputs."""
    if area := book.area(MEMORY):
        return [str(row[0]) for row in book.read(area) if row[0]]
    if not (kind.recall and (seen := book.area(names.SEEN))):
        return []
    raw = {str(row[0]): row[1] for row in book.read(seen)}
    raw |= {t.name: book.read(copy)[1:] for t in kind.form.tables if (copy := book.area(names.seen(t.name)))}
    try:
        return kind.recall(kind.form.check(raw))
    except InputError:  # it has never been run
        return []


def overflow(book: Book, form: Form, areas: Mapping[str, Area]) -> list[Problem]:
    """Rows typed past the end of a table."""
    problems = []
    for table in form.tables:
        area = areas[table.name]
        below = area.part(area.rows, 0, 1, area.columns)
        if typed := [(i, value) for i, value in enumerate(book.read(below)[0]) if not is_blank(value)]:
            problems.append(Problem(table.name, _BELOW_TABLE, typed[0][1], cell=str(below.part(0, typed[0][0]))))
    return problems


def placed(problem: Problem, areas: Mapping[str, Area]) -> Problem:
    """The same problem, with its sheet and cell."""
    if problem.cell or problem.name not in areas:
        return problem
    area = areas[problem.name]
    cells = area if problem.row is None else area.part(problem.row, problem.column or 0, problem.rows)
    return replace(problem, cell=str(cells))


def located(problems: Iterable[Problem], areas: Mapping[str, Area]) -> InputError:
    return InputError(placed(problem, areas) for problem in problems)


def apply_changes(book: Book, form: Form, areas: Mapping[str, Area], changes: Mapping[str, Any]) -> list[Problem]:
    """Write values by name. A good one is written as the sheet would show it; the check reports a bad one later."""
    raw, language = read_inputs(book, form, areas), language_of(book)
    problems: list[Problem] = []
    for path, value in changes.items():
        try:
            name, row, column = form.locate(raw, path)
            if name not in areas:
                raise refuse(name, _OLDER, value)
            declared, area = form.by_name[name], areas[name]
            if (column or 0) >= area.columns:
                raise refuse(path, _OLDER, value)
            target = area if row is None else area.part(row, column or 0)
            if any(not m.is_cell and (not target.is_cell or m.corner != target.corner) for m in book.merged(target)):
                raise InputError([Problem(name, _MERGED, None, row, column)])
            if isinstance(declared, Table) and row is None:
                rows = table_cells(declared, value)
                if len(rows) > area.rows:
                    raise InputError(
                        [
                            Problem(
                                name,
                                Text(f"シートの表は {area.rows} 行です。", f"the sheet has room for {area.rows} rows."),
                            )
                        ]
                    )
                if not all(is_blank(cell) for cells in rows for cell in cells[area.columns :]):
                    raise refuse(name, _OLDER)
                rows = [cells[: area.columns] for cells in rows]
                book.write(area, rows + [[None] * area.columns] * (area.rows - len(rows)))
                continue
        except InputError as error:
            problems += error.problems
            continue
        field = declared if isinstance(declared, Field) else declared.columns[column or 0]
        try:
            value = in_language(field.shown(parse(value, field)), language)
        except BadValueError as error:
            if not isinstance(value, str):
                problems.append(Problem(name, explain(field, error.cause), value, row, column))
                continue
        book.write(area.part(row or 0, column or 0), [[value]])
    return problems
