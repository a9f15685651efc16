"""Comparing freshly calculated cells with those that a workbook has stored."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from riskevac_xl.core.text import Text, join
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area, Cell
from riskevac_xl.formats.cells.names import is_our_formula
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.views.kind import AnyKind
from riskevac_xl.views.layout.outputs import SECTION

from .pairing import Row, is_figure, paired_in_sections, paired_rows

DEFAULT_TOLERANCE = 1e-3
_MOST_NAMED = 20
_RECORDS = (names.output("record"), names.output("route_b_working"))  # a row for each step, each in its own unit
_NO_ROW = Text("行なし", "no such row")


class Difference(NamedTuple):
    """One cell whose stored value is not the calculated one. `name` is that of a result, or the label of a row."""

    cell: Area
    name: str
    stored: Any
    calculated: Any


def _differs(old: Any, new: Any, tolerance: float, scale: float = 0.0) -> bool:
    """LibreOffice stores TRUE and FALSE as 1 and 0, so they are numbers here."""
    if isinstance(old, int | float) and isinstance(new, int | float):
        return old != new and not abs(old - new) <= tolerance * max(abs(old), abs(new), scale)
    return bool((None if old == "" else old) != (None if new == "" else new))


def _is_bookkeeping(book: FileBook, cell: Cell, formula: str) -> bool:
    """Our own formulas only repeat inputs and results, and the version that wrote them."""
    state = book.area(names.STATE)
    return is_our_formula(formula) or (state is not None and cell[0] == state.sheet)


def _in_single_cells(book: FileBook, kind: AnyKind | None, tolerance: float) -> Iterator[Difference]:
    single: dict[Area, str] = {}
    for name in kind.results if kind else ():
        if area := book.area(name):
            single[area] = name
    formulas = book.formulas()
    for cell in sorted(book.calculated):
        if not (kind and _is_bookkeeping(book, cell, formulas[cell].text)):
            single |= {Area(*part): single.get(Area(*part), "") for part in formulas[cell].extent.cells()}
    for area, name in single.items():
        old = book.sheet(area.sheet).stored.get((area.row, area.column))
        new = book.value(area.corner)
        if _differs(old, new, tolerance):
            yield Difference(area, name, old, new)


def _filled_rows(block: Area, rows: list[list[Any]], width: int) -> list[Row]:
    filled = ((number, cells) for number, cells in enumerate(rows, block.row) if any(c is not None for c in cells))
    return [Row(number, cells + [None] * (width - len(cells))) for number, cells in filled]


def _in_table(book: FileBook, before: Area, now: Area, tolerance: float, *, is_record: bool) -> Iterator[Difference]:
    """A number is judged against the largest in its column, except in a record, which may also gain rows."""
    stored = book.sheet(before.sheet).stored
    width = max(before.columns, now.columns)
    columns = range(before.column, before.last_column + 1)
    grid = [[stored.get((row, column)) for column in columns] for row in range(before.row, before.last_row + 1)]
    old_rows = _filled_rows(before, grid, width)
    new_rows = _filled_rows(now, book.read(now), width)
    scales = [0.0] * width
    for row in () if is_record else new_rows:
        scales = [max(s, abs(v)) if type(v) is float else s for s, v in zip(scales, row.cells, strict=True)]

    def changed(old: Row, new: Row) -> Iterator[int]:
        for index, (was, is_now) in enumerate(zip(old.cells, new.cells, strict=True)):
            if (is_figure(was) or is_figure(is_now)) and _differs(was, is_now, tolerance, scales[index]):
                yield index

    def agree(old: Row, new: Row) -> bool:
        return next(changed(old, new), None) is None

    pairs = (
        paired_in_sections(old_rows, new_rows, SECTION, agree) if is_record else paired_rows(old_rows, new_rows, agree)
    )
    missing = Row(0, [_NO_ROW] * width)
    for old, new in pairs:
        if old is None and is_record:
            continue
        shown = old or new or missing
        for index in changed(old or missing, new or missing):
            cell = Area(before.sheet, shown.number, before.column + index)
            yield Difference(cell, shown.label, (old or missing).cells[index], (new or missing).cells[index])


def _in_tables(book: FileBook, tolerance: float) -> Iterator[Difference]:
    """Charts only repeat the results, and the numbers in the list of messages only count them."""
    as_stored = WorkbookFile(book.package.original)
    for name in filter(names.is_output, book.names()):
        before, now = as_stored.area(name), book.area(name)
        if before and now and name != names.ALL_MESSAGES and not name.startswith(names.output("chart_")):
            found = _in_table(book, before, now, tolerance, is_record=name in _RECORDS)
            yield from sorted(found, key=lambda difference: difference.cell)


def _shown(value: Any) -> Text | str:
    if value is None:
        return Text("空欄", "blank")
    if isinstance(value, Text):
        return value
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def differences(book: FileBook, kind: AnyKind | None, tolerance: float) -> Text | None:
    """The cells of a book, just calculated in memory, that differ from its file."""
    found = [*_in_single_cells(book, kind, tolerance), *_in_tables(book, tolerance)]
    if not found:
        return None
    lines: list[Text | str] = [
        Text(
            f"{len(found):,} セルが保存された結果と異なります (保存値 → 計算値):",
            f"{len(found):,} cells differ from the stored results (stored → calculated):",
        )
    ]
    for cell, name, old, new in found[:_MOST_NAMED]:
        lines.append(join((f"{cell} ({name}): " if name else f"{cell}: ", _shown(old), " → ", _shown(new)), ""))
    if len(found) > _MOST_NAMED:
        lines.append("…")
    return join(lines, "\n")
