"""Telling what we drew on a sheet from what its user has added.

A workbook lists a digest of each text, highlight and chart title that it was drawn with. So any later version can tell,
without knowing that layout, and adding an input needs no migration.
"""

import hashlib
import re
from collections.abc import Iterator

from riskevac_xl.core.inputs.parse import as_words
from riskevac_xl.core.results import PASSES, WARNING_RESULTS
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area, Cell
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.package import Element
from riskevac_xl.views.kind import AnyKind

DIGEST_LENGTH = 8


def digest(text: str) -> str:
    return hashlib.sha256("".join(text.split()).encode("utf-8", "replace")).hexdigest()[:DIGEST_LENGTH]


def rule_digest(formula: str) -> str:
    """Of a highlight's condition, wherever it stands and whichever program has saved it."""
    as_drawn = formula.replace(",0),1)", ",FALSE),TRUE)")  # LibreOffice saves those of our banners as numbers
    return digest("=" + re.sub(r"\$?[A-Z]{1,3}\$?[0-9]+|\W", "", as_drawn).upper())


def chart_digest(chart: Element) -> str:
    return digest(
        "#" + "".join(chart.xpath("*[local-name()='chart']/*[local-name()='title']//*[local-name()='t']/text()"))
    )


def our_names(book: WorkbookFile, kind: AnyKind) -> dict[str, Area]:
    """The cells that the user or a run fills."""
    public = {*kind.form.by_name, *kind.results, *WARNING_RESULTS, PASSES, names.CURRENT}
    listed = (name for name in book.names() if name in public or name.startswith(names.PREFIX))
    return {name: area for name in listed if (area := book.area(name))}


def loose_cells(book: WorkbookFile, kind: AnyKind, sheet: str) -> list[Cell]:
    """Those with content and no name of ours: our labels and formulas, a table's headings, and the user's notes."""
    tables = {table.name for table in kind.form.tables}
    named = [a.part(1, 0, a.rows - 1, a.columns) if n in tables else a for n, a in our_names(book, kind).items()]
    singles, blocks = {a.corner for a in named if a.is_cell}, [a for a in named if a.sheet == sheet and not a.is_cell]
    filled = {(sheet, *at) for at in book.sheet(sheet).stored} | book.sheet(sheet).formulas.keys()
    return sorted(cell for cell in filled - singles if not any(block.holds(*cell[1:]) for block in blocks))


def fingerprint(book: WorkbookFile, kind: AnyKind) -> str:
    """The digests of a workbook that nobody has added to, one after another."""

    def digests() -> Iterator[str]:
        for sheet in (sheet for sheet in book.sheets() if sheet not in book.structure.hidden):
            xml = book.sheet(sheet)
            yield from (
                digest(as_words(book.value(c))) for c in loose_cells(book, kind, sheet) if c not in xml.formulas
            )
            yield from {rule_digest(rule.text) for rule in xml.root.iterfind("{*}conditionalFormatting//{*}formula")}
        charts = (part for part in book.package.parts() if re.fullmatch(r"xl/charts/chart\d+\.xml", part))
        yield from (chart_digest(book.package.xml(part)) for part in charts)

    return "".join(sorted(digests()))
