"""Reading a table from .xlsx or CSV, as people save them."""

import codecs
import csv
import io
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError, WorkbookError
from ..inputs.parse import is_blank, normalise
from ..sheets.address import Area
from ..sheets.headless import FileBook
from ..sheets.xlsx.package import read_file
from ..text import Text

MOST_ROWS = 100_000
_HEADING_WITHIN = 30  # rows
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
Row = tuple[int, list[Any]]  # the row's number in its file, and its cells


class SourceTable(NamedTuple):
    """`decimal_comma`: the file's separator suggests that 1,500 could mean one and a half."""

    sheet: str
    headings: Row
    rows: list[Row]
    decimal_comma: bool = False


def _too_long() -> WorkbookError:
    return WorkbookError(
        Text(f"表は {MOST_ROWS:,} 行までです。分けてください。", f"A table may have {MOST_ROWS:,} rows. Split it.")
    )


def _decoded(content: bytes) -> str:
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings and b"\0" in content:
        encodings = ["utf-16-le" if content[1::2].count(0) >= content[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp932"]:
        try:
            return content.decode(encoding).rstrip("\x1a")
        except UnicodeDecodeError:
            continue
    raise WorkbookError(
        Text(
            "文字コードが UTF-8、UTF-16、Shift_JIS のどれでもありません。「CSV UTF-8」で保存し直してください。",
            'The encoding is not UTF-8, UTF-16 or Shift_JIS. Save the file again as "CSV UTF-8".',
        )
    )


def _csv_candidates(name: str, content: bytes) -> list[tuple[str, list[Row], bool]]:
    text = _decoded(content)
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


def _sheet_candidates(content: bytes) -> list[tuple[str, list[Row], bool]]:
    book, candidates = FileBook(content), []
    # A stored result is what its author saw; only a formula that has none needs calculating.
    unsaved = [formula.extent for cell, formula in book.formulas().items() if book.value(cell) is None]
    if problems := book.calculate_inputs(unsaved, []):
        raise InputError(problems)
    for sheet in book.structure.sheets:
        grid = book.grid(sheet)
        numbers, width = sorted({row for row, _ in grid}), max((column for _, column in grid), default=0)
        if len(numbers) > MOST_ROWS + _HEADING_WITHIN or len(numbers) * width > 200 * MOST_ROWS:
            raise _too_long()
        candidates.append(
            (sheet, [(number, book.read(Area(sheet, number, 1, 1, width))[0]) for number in numbers], False)
        )
    return candidates


def read_table(path: Path, is_heading: Callable[[str], bool]) -> SourceTable:
    """The table under the row with the most known headings, on whichever sheet and with whichever separator."""
    content = read_file(path)
    is_workbook = content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")) or path.suffix.lower().startswith(".xl")
    best, table = 0, None
    for sheet, rows, decimal_comma in (
        _sheet_candidates(content) if is_workbook else _csv_candidates(path.name, content)
    ):
        filled = [row for row in rows if not all(map(is_blank, row[1]))]
        for index, (_, cells) in enumerate(filled[:_HEADING_WITHIN]):
            known = sum(isinstance(cell, str) and is_heading(normalise(cell)) for cell in cells)
            if known > best:
                best, table = known, SourceTable(sheet, filled[index], filled[index + 1 :], decimal_comma)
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
