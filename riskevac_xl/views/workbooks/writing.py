"""From a report to the cells of a workbook."""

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
    if isinstance(value, Text):
        return value(language)[:_LONGEST_TEXT] or None
    return None if isinstance(value, float) and not math.isfinite(value) else value


def output_names(book: Book, kind: AnyKind) -> list[str]:
    return [*kind.results, *filter(names.is_output, book.names())]


class Writer:
    """Users' content is never overwritten: a block that would cover some is left out, and noted in `problems`."""

    def __init__(self, book: Book, language: Language) -> None:
        self._book, self._language = book, language
        self.problems: list[Problem] = []

    def _obstructed(self, name: str, held: Area, wanted: Area) -> bool:
        book, cells = self._book, self._book.formula_cells(wanted)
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
        language, blanks = self._language, [None] * wanted.columns
        plain = [
            [v if v is None or (type(v) is float and v - v == 0) else _plain(v, language) for v in row] for row in rows
        ]
        self._book.write(wanted, [row + blanks[len(row) :] for row in plain] + [blanks] * (wanted.rows - len(rows)))
        return wanted

    def put(self, name: str, content: Any) -> None:
        """Put a value or a block at a name. None blanks it."""
        if (held := self._book.area(name)) is None:
            return
        rows = content.rows if isinstance(content, Flexible) else content if isinstance(content, list) else [[content]]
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
        book, named = self._book, found.area
        if found.lost:
            headings = join(found.table.columns[column].heading for column in found.lost)
            self.problems.append(Problem(name, _INCOMPLETE + headings, cell=str(named.part(0, 0, 1, named.columns))))
            return
        found = found.with_neighbours(book)
        whole, held = found.area, body(found.area)
        present = [[v.number if isinstance(v, Formatted) else v for v in row] for row in read_as_seen(book, held)]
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


def write_findings(
    writer: Writer, book: Book, kind: AnyKind, findings: Findings[Any], cells: Cells, skipped: Sequence[Problem] = ()
) -> None:
    """Fill every output, so that nothing is left from an earlier run. Verdicts go last, but first on a failure.

    A result that does not exist is #N/A: Excel takes a blank as 0 and ranks text above numbers, and either could
    pass a comparison in a user's formula.
    """
    failed = findings.error is not None
    results = {name: NOT_AVAILABLE if (value := findings.results.get(name)) is None else value for name in kind.results}
    content = cells | results | dict.fromkeys(kind.verdicts if failed else (), FAILED_VERDICT)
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
    for group in (verdicts, others) if failed else (others, verdicts):
        for name in group:
            writer.put(name, content.get(name))
        book.flush()
    if not failed and not writer.problems:
        writer.put(names.STATE, names.DONE)
        book.flush()
