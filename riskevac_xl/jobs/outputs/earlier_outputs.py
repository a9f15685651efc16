"""Knowing what release 0.1.0 wrote. It sealed nothing, so we cannot be sure that such a file holds no edit."""

import csv
import io
import zipfile
from typing import Any

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.views.workbooks.reading import is_ours, value_of

RELEASE = "0.1.0"
_FIRST_HEADINGS = (["file", "status"], ["case", "status"], ["rank", "tunnel"])
_LAST_HEADINGS = (["error", "warnings", "version"], ["error", "warnings", "version", "risk_unit", "placeholders"])
_PYTHONS_PERMISSIONS = 0o600 << 16  # which zipfile gives to each part, and no spreadsheet does
_DECLARATION = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


def _rows(content: bytes) -> list[list[Any]]:
    """Those of a CSV, or of a workbook that has only the sheet of a table of results."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))
    book = FileBook(content)
    if book.structure.tabs != ["results"]:
        return []
    filled = book.sheet("results").stored
    width = max((column for row, column in filled if row == 1), default=0)
    return book.read(Area("results", 1, 1, max((row for row, _ in filled), default=0), width))


def is_earlier_table(content: bytes) -> bool:
    """A table of `run --summary`, `study` or `rank`, by its headings and its column of versions."""
    try:
        headings, *rows = _rows(content) or [[]]
    except (WorkbookError, UnicodeDecodeError, csv.Error):
        return False
    if headings[:2] not in _FIRST_HEADINGS or not any(headings[-len(last) :] == last for last in _LAST_HEADINGS):
        return False
    column = headings.index("version")
    return all(row[column : column + 1] == [RELEASE] for row in rows)


def _was_last_saved_by_us(book: FileBook) -> bool:
    """And not sealed, as every later copy is."""
    with zipfile.ZipFile(io.BytesIO(book.package.original)) as archive:
        by_python = all(entry.external_attr == _PYTHONS_PERMISSIONS for entry in archive.infolist())
        is_sealed = bool(archive.comment)
    has_our_sheet = any(book.package.read(part).startswith(_DECLARATION) for part in book.structure.sheets.values())
    return by_python and has_our_sheet and not is_sealed


def is_earlier_copy(content: bytes, source: bytes) -> bool:
    """A copy in `--out`. A user's own workbook has no stamp, so it must have the sheets of its source."""
    try:
        book = FileBook(content)
        if not _was_last_saved_by_us(book):
            return False
        if is_ours(book):
            return bool(value_of(book, names.STAMP) == f"riskevac-xl {RELEASE}")
        has_our_functions = any("RB_" in formula.text.upper() for formula in book.formulas().values())
        return has_our_functions and book.sheets() == FileBook(source).sheets()
    except WorkbookError:
        return False
