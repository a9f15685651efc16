"""Reading a table from .xlsx or CSV, as people save them."""

import csv
import io
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from riskevac_xl.core.errors import InputError, WorkbookError, refuse
from riskevac_xl.core.inputs.parse import is_blank, normalise
from riskevac_xl.core.inputs.rules import not_among
from riskevac_xl.core.text import Text, join
from riskevac_xl.formats.cells.address import LAST_ROW, Area, parse_range
from riskevac_xl.formats.cells.book import read_formatted
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.formats.xlsx.package import read_file

from .decoding import decode

MOST_ROWS = 100_000
_HEADING_WITHIN = 30  # rows
Row = tuple[int, list[Any]]  # the row's number in its file, and its cells


_SUM = re.compile(r"(?:SUM\(|SUBTOTAL\(\d+, ?)([^()]*)\)", re.IGNORECASE)


class Source(NamedTuple):
    """A table's file, with its sheet or its encoding where the user has named one."""

    path: Path
    sheet: str | None = None
    encoding: str | None = None


class SourceTable(NamedTuple):
    """`decimal_comma`: the file's separator suggests that 1,500 could mean one and a half.

    `sums` are the rows that a workbook marks as totals. `notes` are for the user.
    """

    sheet: str
    headings: Row
    rows: list[Row]
    decimal_comma: bool = False
    sums: frozenset[int] = frozenset()
    notes: tuple[Text, ...] = ()


def _too_long() -> WorkbookError:
    return WorkbookError(
        Text(f"表は {MOST_ROWS:,} 行までです。分けてください。", f"A table may have {MOST_ROWS:,} rows. Split it.")
    )


def _csv_candidates(name: str, text: str) -> list[tuple[str, list[Row], bool]]:
    if max(text.count("\n"), text.count("\r")) > 3 * MOST_ROWS:
        raise _too_long()
    stated = re.match(r'"?sep=(.)"?\s', text)
    candidates = []
    for separator in stated[1] if stated else ",\t;|":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=False)
        try:
            rows: list[Row] = [(reader.line_num, list(cells)) for cells in reader]
        except csv.Error as error:
            line = reader.line_num
            raise WorkbookError(
                Text(f"{line} 行目を CSV として読めません ({error})。", f"Line {line} is not valid CSV ({error}).")
            ) from error
        candidates.append((name, rows, separator == ";"))
    return candidates


def _headed(
    sheet: str, rows: list[Row], decimal_comma: bool, is_heading: Callable[[str], bool]
) -> tuple[int, SourceTable | None]:
    """The table under the row with the most known headings, and how many those are."""
    filled = [row for row in rows if not all(map(is_blank, row[1]))]
    counts = [
        sum(isinstance(c, str) and is_heading(normalise(c)) for c in cells) for _, cells in filled[:_HEADING_WITHIN]
    ]
    if not (known := max(counts, default=0)):
        return 0, None
    index = counts.index(known)
    return known, SourceTable(sheet, filled[index], filled[index + 1 :], decimal_comma)


def _rows_of(book: FileBook, sheet: str) -> list[Row]:
    grid = book.grid(sheet)
    filled = [*grid, *(cell[1:] for cell in book.formula_texts(sheet))]
    numbers, width = sorted({row for row, _ in filled}), max((column for _, column in filled), default=0)
    if len(numbers) > MOST_ROWS + _HEADING_WITHIN or len(numbers) * width > 200 * MOST_ROWS:
        raise _too_long()
    return [(number, [grid.get((number, column)) for column in range(1, width + 1)]) for number in numbers]


def _sum_rows(book: FileBook, sheet: str) -> frozenset[int]:
    """The totals of Excel's tables, and rows that sum the column above them."""
    tables = (table for table in book.structure.tables.values() if table.has_totals and table.area.sheet == sheet)
    found = {table.area.last_row for table in tables}
    for (_, row, column), text in book.formula_texts(sheet).items():
        match = _SUM.fullmatch(text)
        if (area := match and parse_range(sheet, match[1])) and (area.column, area.columns) == (column, 1):
            found |= {row} if area.rows > 1 and area.last_row < row else set()
    return frozenset(found)


def _as_seen(book: FileBook, table: SourceTable) -> SourceTable:
    """With its formulas calculated, its number formats, and a merged value in each headed cell under it."""
    sheet, (top, headings) = table.sheet, table.headings
    body = Area(sheet, top + 1, 1, LAST_ROW - top, len(headings))
    findings = book.calculate_inputs([body], [])
    if findings.errors:
        raise InputError(findings.errors)
    rows = {n: read_formatted(book, Area(sheet, n, 1, 1, body.columns))[0] for n, _ in _rows_of(book, sheet) if n > top}
    for merged in (merged for merged in book.merged(body) if merged.row > top and merged.row in rows):
        value = rows[merged.row][merged.column - 1]
        for cells in (rows[number] for number in range(merged.row, merged.last_row + 1) if number in rows):
            for index in range(merged.column - 1, min(merged.last_column, body.columns)):
                if not is_blank(headings[index]) and not str(value).startswith("#"):
                    cells[index] = value
    filled = [(number, cells) for number, cells in rows.items() if not all(map(is_blank, cells))]
    notes, xml = [warning.text for warning in findings.warnings], book.sheet(sheet)
    if hidden := [str(number) for number, _ in filled if number in xml.hidden_rows]:
        notes.append(f"{sheet}: " + Text("非表示の行も計算しました: ", "hidden rows are run too: ") + join(hidden[:20]))
    if hidden := [str(h) for n, h in enumerate(headings, 1) if h and any(n in span for span in xml.hidden_columns())]:
        notes.append(f"{sheet}: " + Text("非表示の列も使いました: ", "hidden columns are used too: ") + join(hidden))
    return table._replace(rows=filled, sums=_sum_rows(book, sheet), notes=tuple(notes))


def _sheet_table(
    book: FileBook, is_heading: Callable[[str], bool], is_input: Callable[[str], bool], wanted: str | None
) -> SourceTable | None:
    if wanted and not book.structure.title(wanted):
        raise refuse("--sheet", not_among(book.sheets()), wanted)
    found = []
    for sheet in [book.structure.title(wanted) or ""] if wanted else book.sheets():
        _, table = _headed(sheet, _rows_of(book, sheet), False, is_heading)
        # A sheet of notes may have a cell that reads like a label, or like one input.
        if table and (table.rows or book.formula_texts(sheet)):
            cells = [normalise(c) for c in table.headings[1] if isinstance(c, str) and not is_blank(c)]
            found.append((any(map(is_input, cells)) and 2 * sum(map(is_heading, cells)) > len(cells), table))
    tables = [table for is_clear, table in found if is_clear] or [table for _, table in found]
    shown = [table for table in tables if wanted or table.sheet not in book.structure.hidden]
    if len(shown) > 1 or (tables and not shown):
        cause = (
            Text("表のあるシートが複数あります: ", "Several sheets have a table: ")
            if shown
            else Text("表は非表示のシートにだけあります: ", "Only a hidden sheet has a table: ")
        )
        cure = Text("。--sheet で 1 つ指定してください。", ". Name one with --sheet.")
        raise WorkbookError(cause + join(table.sheet for table in shown or tables) + cure)
    return _as_seen(book, shown[0]) if shown else None


def read_table(source: Source, is_heading: Callable[[str], bool], is_input: Callable[[str], bool]) -> SourceTable:
    """The table on the one visible sheet that has one, or with whichever separator gives the most known headings."""
    path, content = source.path, read_file(source.path)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")) or path.suffix.lower().startswith(".xl"):
        table = _sheet_table(FileBook(content), is_heading, is_input, source.sheet)
    else:
        candidates = _csv_candidates(path.name, decode(content, source.encoding))
        _, table = max((_headed(*candidate, is_heading) for candidate in candidates), key=lambda found: found[0])
    if table is None or not table.rows:
        raise WorkbookError(
            Text(
                f"{path.name} に、入力の名前を見出しとする表がありません。見出しの下に 1 行 1 件で入力してください。",
                f"{path.name} has no table headed by the names of inputs. "
                "Put one case in each row under such headings.",
            )
        )
    if len(table.rows) > MOST_ROWS:
        raise _too_long()
    return table
