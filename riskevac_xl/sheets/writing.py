"""From a report to the cells of a workbook."""

import math
from collections.abc import Mapping
from typing import Any

from ..errors import InputError, Problem, RiskEvacError
from ..inputs.form import Form
from ..inputs.parse import NOT_AVAILABLE
from ..text import Language, Text, join
from ..version import VERSION
from . import names
from .address import Area
from .book import Book, Rows
from .kind import Cells, Flexible, Kind, Report
from .reading import body

FAILED_VERDICT = "ERROR"
_MOST_MESSAGES = 7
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
        return value(language) or None
    return None if isinstance(value, float) and not math.isfinite(value) else value


def output_names(book: Book, kind: Kind) -> list[str]:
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

    def put_table(self, name: str, rows: list[list[Any]]) -> None:
        """Rewrite an input table. Formulas in it are kept, provided that no row has to move."""
        book, whole = self._book, self._book.area(name)
        assert whole is not None
        held = body(whole)
        filled = [*rows, [None] * whole.columns]
        if book.read(held) == filled + [filled[-1]] * (held.rows - len(filled)):
            return
        if written := self._fill(name, held, filled, whole.columns):
            book.define(name, whole._replace(rows=written.rows + 1))

    def remember_inputs(self, form: Form, raw: Mapping[str, Any]) -> None:
        """Keep a copy of the inputs, with which the sheet's own formulas compare them."""
        book = self._book
        if area := book.area(names.SEEN):
            book.write(area.part(0, 1, area.rows), [[raw.get(row[0])] for row in book.read(area)])
        for table in form.tables:
            if area := book.area(table.name):
                self.put(names.seen(table.name), Flexible(book.read(area)))


def _summary(messages: list[Text]) -> Text:
    more = len(messages) - _MOST_MESSAGES
    rest = [
        Text(
            f"…ほか {more} 件。riskevac run がすべてを表示します。",
            f"… and {more} more. `riskevac run` prints them all.",
        )
    ]
    return join(["• " + message for message in messages[:_MOST_MESSAGES]] + rest * (more > 0), "\n")


def messages_of(error: RiskEvacError) -> list[Text]:
    return [problem.text for problem in error.problems] if isinstance(error, InputError) else [error.text]


def write_report(writer: Writer, book: Book, kind: Kind, report: Report, cells: Cells) -> None:
    """Fill every output, so that nothing is left from an earlier run. Verdicts go last, but first on a failure.

    A result that does not exist is #N/A: Excel takes a blank as 0 and ranks text above numbers, and either could
    pass a comparison in a user's formula.
    """
    failed = report.error is not None
    results = {name: NOT_AVAILABLE if (value := report.results.get(name)) is None else value for name in kind.results}
    content = cells | results | dict.fromkeys(kind.verdicts if failed else (), FAILED_VERDICT)
    content[names.MESSAGES] = _summary(messages_of(report.error) if report.error else report.warnings)
    content[names.STAMP] = f"riskevac-xl {VERSION}"
    writer.put(names.STATE, names.FAILED)
    for name in sorted(output_names(book, kind), key=lambda name: (name in kind.verdicts) != failed):
        writer.put(name, content.get(name))
    if not failed and not writer.problems:
        writer.put(names.STATE, names.DONE)
