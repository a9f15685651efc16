"""Telling what we drew on a sheet from what its user has added.

A workbook lists a digest of each text, highlight and chart title that it was drawn with. So any later version can tell,
without knowing that layout, and adding an input needs no migration.
"""

import hashlib
import re

from riskevac_xl.core.inputs.parse import as_words
from riskevac_xl.core.results import PASSES, WARNING_RESULTS
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area, Cell
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.package import Element
from riskevac_xl.views.kind import AnyKind

from .tables import body

DIGEST_LENGTH = 8


def digest(text: str) -> str:
    return hashlib.sha256("".join(text.split()).encode("utf-8", "replace")).hexdigest()[:DIGEST_LENGTH]


def rule_digest(formula: str) -> str:
    """The digest of a highlight's condition, wherever it stands and whichever program has saved it."""
    as_drawn = formula.replace(",0),1)", ",FALSE),TRUE)")  # LibreOffice saves those of our banners as numbers
    return digest("=" + re.sub(r"\$?[A-Z]{1,3}\$?[0-9]+|\W", "", as_drawn).upper())


def chart_digest(chart: Element) -> str:
    """The digest of a chart's title."""
    pieces = chart.xpath("*[local-name()='chart']/*[local-name()='title']//*[local-name()='t']/text()")
    return digest("#" + "".join(pieces))


def our_names(book: WorkbookFile, kind: AnyKind) -> dict[str, Area]:
    """The cells that the user or a run fills."""
    public = {*kind.form.by_name, *kind.results, *WARNING_RESULTS, PASSES, names.CURRENT}
    listed = (name for name in book.names() if name in public or name.startswith(names.PREFIX))
    areas = {name: book.area(name) for name in listed}
    return {name: area for name, area in areas.items() if area}


def our_names_on(book: WorkbookFile, kind: AnyKind, sheet: str) -> dict[str, Area]:
    return {name: area for name, area in our_names(book, kind).items() if area.sheet == sheet}


def loose_cells(book: WorkbookFile, kind: AnyKind, sheet: str) -> list[Cell]:
    """The cells with content and no name of ours: our labels and formulas, a table's headings, and the user's notes."""
    tables = {table.name for table in kind.form.tables}
    named = [body(area) if name in tables else area for name, area in our_names_on(book, kind, sheet).items()]
    xml = book.sheet(sheet)
    loose = set(xml.stored) | {(row, column) for _, row, column in xml.formulas}
    loose -= {(area.row, area.column) for area in named if area.is_cell}
    for block in (area for area in named if not area.is_cell):
        rows = range(block.row, block.last_row + 1)
        columns = range(block.column, block.last_column + 1)
        loose = {(row, column) for row, column in loose if not (row in rows and column in columns)}
    return [(sheet, row, column) for row, column in sorted(loose)]


def _sheet_digests(book: WorkbookFile, kind: AnyKind, sheet: str) -> list[str]:
    """One for each label, and one for each different highlight."""
    xml = book.sheet(sheet)
    labels = (book.value(cell) for cell in loose_cells(book, kind, sheet) if cell not in xml.formulas)
    highlights = {rule_digest(rule.text) for rule in xml.root.iterfind("{*}conditionalFormatting//{*}formula")}
    return [*(digest(as_words(label)) for label in labels), *highlights]


def fingerprint(book: WorkbookFile, kind: AnyKind) -> str:
    """The digests of a workbook that nobody has added to, one after another."""
    digests = []
    for sheet in book.sheets():
        if sheet not in book.structure.hidden:
            digests += _sheet_digests(book, kind, sheet)
    for part in book.package.parts():
        if re.fullmatch(r"xl/charts/chart\d+\.xml", part):
            digests.append(chart_digest(book.package.xml(part)))
    return "".join(sorted(digests))
