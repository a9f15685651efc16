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
    banners = {}
    for sheet in book.sheets():
        if sheet in homes:
            continue
        for cell, text in book.formula_texts(sheet).items():
            if names.STAMP in text and names.STATE in text:
                banners[sheet] = Area(*cell)
    return banners


def _never(book: Book) -> Area | None:
    """A cell that is FALSE for good, for a copy's own `results_current` to point to."""
    state = book.area(names.STATE)
    return state.part(0, 1) if state else None


def _is_marked(book: Book, sheet: str) -> bool:
    own = book.area(names.CURRENT, sheet)
    return own is not None and own == _never(book)


def _overwrite_banners(book: Book, banner: Area, language: Language) -> None:
    """In format 1 a copy cannot tell by itself that it is one, so its banner and headlines become plain words."""
    formulas = book.formula_texts(banner.sheet)
    if "rx_home" in formulas[banner.corner]:
        return
    for cell, text in formulas.items():
        if f"IF({names.CURRENT}," in text and names.STATE in text:
            words = COPY_BANNER if cell == banner.corner else COPY_WORD
            book.write(Area(*cell), [[words(language)]])


def _qualify_verdicts(book: Book, kind: AnyKind, sheet: str, language: Language) -> None:
    """Each plain OK among the verdicts gets the word for a copy after it."""
    for name in kind.verdicts:
        area = book.area(name, sheet)
        original = book.area(name)
        if area is None and original:
            area = original._replace(sheet=sheet)
        if area and book.read(area.part()) == [["OK"]] and not book.formula_cells(area.part()):
            book.write(area.part(), [[f"OK ({COPY_WORD(language)})"]])


def _mark(book: Book, kind: AnyKind, banner: Area, language: Language) -> None:
    """Mark a copy. Its figures are left for the user to keep, but no cell of it says OK, or that it is current."""
    sheet = banner.sheet
    _overwrite_banners(book, banner, language)
    _qualify_verdicts(book, kind, sheet, language)
    never = _never(book)
    if never and not _is_marked(book, sheet):
        has_passes = PASSES in book.names()
        book.define(names.CURRENT, never, sheet)
        if has_passes:
            book.define(PASSES, never, sheet)


def mark_copies(book: Book, kind: AnyKind, language: Language) -> list[Problem]:
    """Mark every copy, and return a warning for each, those that an earlier run has marked included."""
    banners = _banners(book, kind)
    for banner in banners.values():
        _mark(book, kind, banner, language)
    copies = [sheet for sheet in book.sheets() if sheet in banners or _is_marked(book, sheet)]
    never = _never(book) if copies else None
    if never:
        book.write(never, [[False]])
    return [Problem(sheet, _NOT_CALCULATED) for sheet in copies]
