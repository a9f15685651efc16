"""Copies of our sheets. A run reads and writes only the originals, so a copy must never look calculated."""

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.results import PASSES
from riskevac_xl.core.text import Language, Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.cells.book import Book
from riskevac_xl.views.kind import AnyKind
from riskevac_xl.views.layout.status import COPY_BANNER, COPY_WORD

_NOT_CALCULATED = Text(
    "このシートはコピーで、入力は読み込まれず、結果も更新されません。複数の階やケースは、ファイルごとコピーして "
    "riskevac run でまとめて計算するか、riskevac study の表にしてください。",
    "this sheet is a copy: its inputs are not read, and its results are not calculated. For several floors or cases, "
    "copy the whole file and use riskevac run on the folder, or list them in a table for riskevac study.",
)


def _banners(book: Book, kind: AnyKind) -> dict[str, Area]:
    """The banner of each sheet that has one of ours, though none of the workbook's names is on it."""
    ours = (name for name in book.names() if name in kind.form.by_name or names.is_output(name) or names.is_kept(name))
    homes = {area.sheet for area in map(book.area, (*ours, names.STATE)) if area}
    return {
        sheet: Area(*cell)
        for sheet in book.sheets()
        if sheet not in homes
        for cell, text in book.formula_texts(sheet).items()
        if names.STAMP in text and names.STATE in text
    }


def _never(book: Book) -> Area | None:
    """A cell that is FALSE for good, for a copy's own `results_current` to point to."""
    state = book.area(names.STATE)
    return state and state.part(0, 1)


def _is_marked(book: Book, sheet: str) -> bool:
    return (own := book.area(names.CURRENT, sheet)) is not None and own == _never(book)


def _mark(book: Book, kind: AnyKind, banner: Area, language: Language) -> None:
    """Its figures are left for the user to keep, but no cell of it says OK, or that it is current."""
    sheet, formulas = banner.sheet, book.formula_texts(banner.sheet)
    if "rx_home" not in formulas[banner.corner]:  # in format 1, a copy cannot tell by itself
        for cell in (cell for cell, text in formulas.items() if f"IF({names.CURRENT}," in text and names.STATE in text):
            book.write(Area(*cell), [[(COPY_BANNER if cell == banner.corner else COPY_WORD)(language)]])
    for name in kind.verdicts:
        original = book.area(name)
        area = book.area(name, sheet) or (original and original._replace(sheet=sheet))
        if area and book.read(area.part()) == [["OK"]] and not book.formula_cells(area.part()):
            book.write(area.part(), [[f"OK ({COPY_WORD(language)})"]])
    if (never := _never(book)) and not _is_marked(book, sheet):
        for name in (names.CURRENT, *[PASSES] * (PASSES in book.names())):
            book.define(name, never, sheet)


def mark_copies(book: Book, kind: AnyKind, language: Language) -> list[Problem]:
    """Returns a warning for each copy, those that an earlier run has marked included."""
    banners = _banners(book, kind)
    for banner in banners.values():
        _mark(book, kind, banner, language)
    copies = [sheet for sheet in book.sheets() if sheet in banners or _is_marked(book, sheet)]
    if copies and (never := _never(book)):
        book.write(never, [[False]])
    return [Problem(sheet, _NOT_CALCULATED) for sheet in copies]
