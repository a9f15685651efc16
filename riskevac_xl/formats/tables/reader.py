"""Reading a table from .xlsx or CSV, as people save them."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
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
HEADING_WITHIN = 30  # rows
Row = tuple[int, list[Any]]  # the row's number in its file, and its cells
HeadingTest = Callable[[str], bool]

_SUM = re.compile(r"(?:SUM\(|SUBTOTAL\(\d+, ?)([^()]*)\)", re.IGNORECASE)
_SEPARATORS = ",\t;|"
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # a zip file, and Office's older container
_LINES_A_ROW, _CELLS_A_ROW = 3, 200  # the most that a table of MOST_ROWS may have, on average
_MOST_ROWS_NAMED = 20
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9][0-9]{0,2}[,.][0-9]{3}(?![0-9,.])")
AMBIGUOUS = Text(
    "セミコロン区切りの表では、この区切りが小数点か桁区切りか分かりません。カンマ区切りで保存してください。",
    "in a table separated by semicolons, this could mark decimals or thousands. Save it separated by commas.",
)


class Source(NamedTuple):
    """A table's file, with its sheet or its encoding where the user has named one."""

    path: Path
    sheet: str | None = None
    encoding: str | None = None


class SourceTable(NamedTuple):
    """A table as its file has it: the row of headings, and the filled rows under it.

    With `decimal_comma`, the file's separator suggests that 1,500 could mean one and a half. `sums` are the rows that
    a workbook marks as totals. `notes` are for the user.
    """

    sheet: str
    headings: Row
    rows: list[Row]
    decimal_comma: bool = False
    sums: frozenset[int] = frozenset()
    notes: tuple[Text, ...] = ()

    def address(self, number: int, index: int) -> str:
        """The address of a cell, from its row's number in the file and its index in the row."""
        return str(Area(self.sheet, number, index + 1))

    def is_ambiguous(self, cell: Any) -> bool:
        """Whether a cell has a number whose separator could, in this table, mark decimals or thousands."""
        return self.decimal_comma and bool(_THOUSANDS_OR_DECIMALS.match(normalise(cell or "")))


def _too_long() -> WorkbookError:
    return WorkbookError(
        Text(f"表は {MOST_ROWS:,} 行までです。分けてください。", f"A table may have {MOST_ROWS:,} rows. Split it.")
    )


def _filled(rows: Iterable[Row]) -> list[Row]:
    return [(number, cells) for number, cells in rows if not all(map(is_blank, cells))]


def _headed(
    sheet: str, rows: list[Row], decimal_comma: bool, is_heading: HeadingTest
) -> tuple[int, SourceTable | None]:
    """The most known headings that any row has, and the table under the first such row."""
    filled = _filled(rows)
    counts = [
        sum(isinstance(cell, str) and is_heading(normalise(cell)) for cell in cells)
        for _, cells in filled[:HEADING_WITHIN]
    ]
    known = max(counts, default=0)
    if not known:
        return 0, None
    index = counts.index(known)
    return known, SourceTable(sheet, filled[index], filled[index + 1 :], decimal_comma)


def _csv_rows(text: str, separator: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=False)
    try:
        return [(reader.line_num, list(cells)) for cells in reader]
    except csv.Error as error:
        line = reader.line_num
        raise WorkbookError(
            Text(f"{line} 行目を CSV として読めません ({error})。", f"Line {line} is not valid CSV ({error}).")
        ) from error


def _csv_table(name: str, text: str, is_heading: HeadingTest) -> SourceTable | None:
    """The table by the separator that the file states, or else by the one that gives the most known headings."""
    if max(text.count("\n"), text.count("\r")) > _LINES_A_ROW * MOST_ROWS:
        raise _too_long()
    stated = re.match(r'"?sep=(.)"?\s', text)
    separators = stated[1] if stated else _SEPARATORS
    found = [_headed(name, _csv_rows(text, separator), separator == ";", is_heading) for separator in separators]
    _, table = max(found, key=lambda each: each[0])
    return table


def _rows_of(book: FileBook, sheet: str) -> list[Row]:
    """The rows of a sheet that have a value or a formula, all as wide as the widest."""
    grid = book.grid(sheet)
    filled = [*grid, *(cell[1:] for cell in book.formula_texts(sheet))]
    numbers = sorted({row for row, _ in filled})
    width = max((column for _, column in filled), default=0)
    if len(numbers) > MOST_ROWS + HEADING_WITHIN or len(numbers) * width > _CELLS_A_ROW * MOST_ROWS:
        raise _too_long()
    return [(number, [grid.get((number, column)) for column in range(1, width + 1)]) for number in numbers]


def _sums_above(sheet: str, row: int, column: int, formula: str) -> bool:
    """Whether a formula is the sum of several cells above it in its own column."""
    match = _SUM.fullmatch(formula)
    area = parse_range(sheet, match[1]) if match else None
    if area is None:
        return False
    return area.column == column and area.columns == 1 and area.rows > 1 and area.last_row < row


def _sum_rows(book: FileBook, sheet: str) -> frozenset[int]:
    """The totals of Excel's tables, and rows that sum the column above them."""
    tables = (table for table in book.structure.tables.values() if table.has_totals and table.area.sheet == sheet)
    found = {table.area.last_row for table in tables}
    for (_, row, column), formula in book.formula_texts(sheet).items():
        if _sums_above(sheet, row, column, formula):
            found.add(row)
    return frozenset(found)


def _spread(merged: Area, rows: dict[int, list[Any]], headings: list[Any]) -> None:
    """Put a merged value in each headed cell under it, unless it is a comment."""
    value = rows[merged.row][merged.column - 1]
    if str(value).startswith("#"):
        return
    covered = range(merged.column - 1, min(merged.last_column, len(headings)))
    headed = [index for index in covered if not is_blank(headings[index])]
    for number in range(merged.row, merged.last_row + 1):
        if number in rows:
            for index in headed:
                rows[number][index] = value


def _hidden_notes(book: FileBook, sheet: str, headings: list[Any], rows: list[Row]) -> Iterator[Text]:
    """The notes that hidden rows and columns are used like the others."""
    xml = book.sheet(sheet)
    if hidden := [str(number) for number, _ in rows if number in xml.hidden_rows]:
        named = join(hidden[:_MOST_ROWS_NAMED])
        yield f"{sheet}: " + Text("非表示の行も計算しました: ", "hidden rows are run too: ") + named
    hidden = [
        str(heading)
        for column, heading in enumerate(headings, 1)
        if heading and any(column in span for span in xml.hidden_columns())
    ]
    if hidden:
        yield f"{sheet}: " + Text("非表示の列も使いました: ", "hidden columns are used too: ") + join(hidden)


def _as_seen(book: FileBook, table: SourceTable) -> SourceTable:
    """A sheet's table with its formulas calculated, its number formats, and a merged value in each cell under it."""
    sheet = table.sheet
    top, headings = table.headings
    body = Area(sheet, top + 1, 1, LAST_ROW - top, len(headings))
    calculated = book.calculate_inputs([body], [])
    if calculated.errors:
        raise InputError(calculated.errors)
    numbers = [number for number, _ in _rows_of(book, sheet) if number > top]
    rows = {number: read_formatted(book, Area(sheet, number, 1, 1, body.columns))[0] for number in numbers}
    for merged in book.merged(body):
        if merged.row in rows:
            _spread(merged, rows, headings)
    filled = _filled(rows.items())
    notes = [warning.text for warning in calculated.warnings]
    notes += _hidden_notes(book, sheet, headings, filled)
    return table._replace(rows=filled, sums=_sum_rows(book, sheet), notes=tuple(notes))


def _is_clearly_ours(table: SourceTable, is_heading: HeadingTest, is_input: HeadingTest) -> bool:
    """Whether a table has an input among its headings, and most of them are known.

    A sheet of notes may have a cell that reads like a label, or like one input.
    """
    headings = [normalise(cell) for cell in table.headings[1] if isinstance(cell, str) and not is_blank(cell)]
    return any(map(is_input, headings)) and 2 * sum(map(is_heading, headings)) > len(headings)


def _sheets_to_search(book: FileBook, wanted: str | None) -> list[str]:
    if not wanted:
        return book.sheets()
    if title := book.structure.title(wanted):
        return [title]
    raise refuse("--sheet", not_among(book.sheets()), wanted)


def _name_one(cause: Text, tables: list[SourceTable]) -> WorkbookError:
    cure = Text("。--sheet で 1 つ指定してください。", ". Name one with --sheet.")
    return WorkbookError(cause + join(table.sheet for table in tables) + cure)


def _sheet_table(
    book: FileBook, is_heading: HeadingTest, is_input: HeadingTest, wanted: str | None
) -> SourceTable | None:
    """The table on the `wanted` sheet, or else on the one visible sheet that has one."""
    found = []
    for sheet in _sheets_to_search(book, wanted):
        _, table = _headed(sheet, _rows_of(book, sheet), False, is_heading)
        if table and (table.rows or book.formula_texts(sheet)):
            found.append(table)
    if not found:
        return None
    tables = [table for table in found if _is_clearly_ours(table, is_heading, is_input)] or found
    shown = [table for table in tables if wanted or table.sheet not in book.structure.hidden]
    if not shown:
        raise _name_one(Text("表は非表示のシートにだけあります: ", "Only a hidden sheet has a table: "), tables)
    if len(shown) > 1:
        raise _name_one(Text("表のあるシートが複数あります: ", "Several sheets have a table: "), shown)
    return _as_seen(book, shown[0])


def read_table(source: Source, is_heading: HeadingTest, is_input: HeadingTest) -> SourceTable:
    """The table in a workbook or a CSV. `is_heading` knows all its headings, and `is_input` those of inputs."""
    path = source.path
    content = read_file(path)
    if content.startswith(_WORKBOOK_STARTS) or path.suffix.lower().startswith(".xl"):
        table = _sheet_table(FileBook(content), is_heading, is_input, source.sheet)
    else:
        table = _csv_table(path.name, decode(content, source.encoding), is_heading)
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
