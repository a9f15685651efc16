"""From a calculation's findings to the cells of a workbook."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from riskevac_xl.core.errors import InputError, Problem, RiskEvacError, worded
from riskevac_xl.core.inputs.form import MEMORY, Form
from riskevac_xl.core.inputs.parse import NOT_AVAILABLE, Formatted
from riskevac_xl.core.text import Language, Text, join
from riskevac_xl.core.version import VERSION
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.cells.book import Book, Rows, read_as_seen
from riskevac_xl.methods.method import Findings
from riskevac_xl.views.kind import AnyKind, Cells, Flexible
from riskevac_xl.views.layout.messages import message_cells

from .deleted import NO_NAME, PUT_BACK
from .reading import language_of, value_of
from .remembering import MEMORY_COLUMN, make_room
from .tables import SheetTable, body

FAILED_VERDICT = "ERROR"
_LONGEST_TEXT = 32_000
_MERGED = Text(
    "この表は計算のたびに作り直すため、セルを結合できません。結合を解除してください。",
    "a run makes this table again, so its cells cannot be merged. Unmerge them.",
)
_INCOMPLETE = Text(
    "この表は計算のたびに作り直すため、すべての列が必要です。次の見出しを戻してください: ",
    "a run makes this table again, so it needs all its columns. Put back these headings: ",
)
_IN_THE_WAY = Text(
    "結果を書き込む場所に、数式または別の内容があります。別の場所へ移してください。",
    "a formula or other content stands where results are to be written. Move it elsewhere.",
)
_RESHAPED = Text(
    "結果の表の中で列が挿入・削除されています。元に戻してください。",
    "columns were inserted or deleted inside this table of results. Undo that.",
)


def _plain(value: Any, language: Language) -> Any:
    """What a cell can hold of a value. Infinity and NaN are blanks."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Text):
        return value(language)[:_LONGEST_TEXT] or None
    return value


def _rows_of(content: Any) -> Rows:
    if isinstance(content, Flexible):
        return content.rows
    return content if isinstance(content, list) else [[content]]


def output_names(book: Book, kind: AnyKind) -> list[str]:
    return [*kind.results, *filter(names.is_output, book.names())]


class Writer:
    """Writes values at a workbook's names.

    Users' content is never overwritten: a block that would cover some is left out, and noted in `problems`.
    """

    def __init__(self, book: Book, language: Language) -> None:
        self._book, self._language = book, language
        self.problems: list[Problem] = []

    def _obstructed(self, name: str, held: Area, wanted: Area) -> bool:
        """Whether `wanted` has a formula, or any content outside `held`. If so, the problem is noted."""
        book = self._book
        cells = book.formula_cells(wanted)
        if wanted.rows > held.rows or wanted.columns > held.columns:
            cells += [cell for cell in book.filled_cells(wanted) if not held.holds(*cell[1:])]
        if cells:
            self.problems.append(Problem(name, _IN_THE_WAY, cell=str(Area(*min(cells)))))
        return bool(cells)

    def _fill(self, name: str, held: Area, rows: Rows, width: int) -> Area | None:
        """Write rows from the corner of an area, growing it if need be and blanking what they do not cover."""
        wanted = held.part(0, 0, max(held.rows, len(rows)), max(held.columns, width))
        if self._obstructed(name, held, wanted):
            return None
        language = self._language
        blanks = [None] * wanted.columns
        plain = [[None if value is None else _plain(value, language) for value in row] for row in rows]
        self._book.write(wanted, [row + blanks[len(row) :] for row in plain] + [blanks] * (wanted.rows - len(rows)))
        return wanted

    def put(self, name: str, content: Any) -> None:
        """Put a value or a block at a name. None blanks it."""
        held = self._book.area(name)
        if held is None:
            return
        rows = _rows_of(content)
        width = max(map(len, rows), default=held.columns)
        if isinstance(content, list) and width != held.columns:
            self.problems.append(Problem(name, _RESHAPED, cell=str(held)))
        elif written := self._fill(name, held, rows, width):
            size = held.part(0, 0, len(rows), width) if isinstance(content, Flexible) else written
            if size != held:
                self._book.define(name, size)

    def put_table(self, name: str, found: SheetTable | None, rows: list[list[Any]]) -> None:
        """Rewrite an input table. Formulas in it are kept, provided that no row has to move."""
        if found is None:
            self.problems.append(Problem(name, NO_NAME + PUT_BACK))
            return
        book = self._book
        named = found.area
        if found.lost:
            headings = join(found.table.columns[column].heading for column in found.lost)
            self.problems.append(Problem(name, _INCOMPLETE + headings, cell=str(named.part(0, 0, 1, named.columns))))
            return
        found = found.with_neighbours(book)
        whole = found.area
        held = body(whole)
        seen = read_as_seen(book, held)
        present = [[cell.number if isinstance(cell, Formatted) else cell for cell in row] for row in seen]
        if found.has_rows(present, rows):
            return
        filled = [*found.remade(present, rows), [None] * whole.columns]
        if merged := book.merged(held):
            self.problems.append(Problem(name, _MERGED, cell=str(merged[0])))
        elif written := self._fill(name, held, filled, whole.columns):
            book.define(name, named._replace(rows=written.rows + 1))

    def remember(self, form: Form, areas: Mapping[str, Area], memory: list[str]) -> None:
        """Keep a copy of the inputs, with which the sheet's own formulas compare them, and the run's memory."""
        book = self._book
        if area := book.area(names.SEEN):
            cells = (areas.get(row[0]) for row in book.read(area))
            book.write(area.part(0, 1, area.rows), [book.read(cell.part())[0] if cell else [None] for cell in cells])
            if memory and book.area(MEMORY) is None:
                book.define(MEMORY, Area(area.sheet, 1, MEMORY_COLUMN))
        if memory:
            self.put(MEMORY, Flexible([[note] for note in memory]))
        make_room(book, form)
        for table in form.tables:
            if area := book.area(table.name):
                self.put(names.seen(table.name), Flexible(book.read(area)))


def messages_of(error: RiskEvacError) -> list[Text]:
    return [problem.text for problem in error.problems] if isinstance(error, InputError) else [error.text]


def _result_cells(kind: AnyKind, findings: Findings[Any]) -> dict[str, Any]:
    """Every result, with each verdict as ERROR if the run failed.

    A result that does not exist is #N/A: Excel takes a blank as 0 and ranks text above numbers, and either could
    pass a comparison in a user's formula.
    """
    cells: dict[str, Any] = {}
    for name in kind.results:
        value = findings.results.get(name)
        cells[name] = NOT_AVAILABLE if value is None else value
    if findings.error is not None:
        cells |= dict.fromkeys(kind.verdicts, FAILED_VERDICT)
    return cells


def write_findings(
    writer: Writer, book: Book, kind: AnyKind, findings: Findings[Any], cells: Cells, skipped: Sequence[Problem] = ()
) -> None:
    """Fill every output, so that nothing is left from an earlier run. Verdicts go last, but first on a failure."""
    failed = findings.error is not None
    content = cells | _result_cells(kind, findings)
    warnings = list(dict.fromkeys(map(worded, findings.warnings)))
    content |= message_cells(
        messages_of(findings.error) if findings.error else warnings,
        language_of(book),
        book.area(names.ALL_MESSAGES) is not None,
        [problem.text for problem in skipped],
    )
    content[names.STAMP] = f"riskevac-xl {VERSION}"
    writer.put(names.STATE, names.FAILED)
    if value_of(book, names.FORMAT) != 1:  # there these names are free for the user
        writer.put("warning_count", NOT_AVAILABLE if failed else float(len(warnings)))
        writer.put("warnings", join(warnings, "\n"))
    verdicts = [name for name in output_names(book, kind) if name in kind.verdicts]
    others = [name for name in output_names(book, kind) if name not in kind.verdicts]
    others += filter(names.is_kept, content)
    groups = (verdicts, others) if failed else (others, verdicts)
    for group in groups:
        for name in group:
            writer.put(name, content.get(name))
        book.flush()
    if not failed and not writer.problems:
        writer.put(names.STATE, names.DONE)
        book.flush()
