"""Comparing freshly calculated cells with those that a workbook has stored."""

from collections.abc import Iterator
from typing import Any

from ..cells import names
from ..cells.address import Area, Cell
from ..cells.names import is_our_formula
from ..text import Text, join
from ..workbooks.kind import AnyKind
from ..xlsx.headless import FileBook

DEFAULT_TOLERANCE = 1e-3
_MOST_NAMED = 20


def _differs(old: Any, new: Any, tolerance: float, scale: float = 0.0) -> bool:
    if type(old) is float and type(new) in (int, float):
        return bool(abs(old - new) > tolerance * max(abs(old), abs(new), scale))
    return bool(
        (None if old == "" else old) != (None if new == "" else new) or isinstance(old, bool) != isinstance(new, bool)
    )


def _is_bookkeeping(book: FileBook, cell: Cell, formula: str) -> bool:
    """Our own formulas only repeat inputs and results, and the version that wrote them."""
    state = book.area(names.STATE)
    return is_our_formula(formula) or (state is not None and cell[0] == state.sheet)


def _differing_cells(book: FileBook, kind: AnyKind | None, tolerance: float) -> Iterator[tuple[Area, str]]:
    def stored(area: Area) -> Any:
        return book.sheet(area.sheet).stored.get((area.row, area.column))

    single = {area: name for name in (kind.results if kind else ()) if (area := book.area(name))}
    formulas = book.formulas()
    for cell in sorted(book.calculated):
        if not (kind and _is_bookkeeping(book, cell, formulas[cell].text)):
            single |= {Area(*part): single.get(Area(*part), "") for part in formulas[cell].extent.cells()}
    yield from (
        (area, name) for area, name in single.items() if _differs(stored(area), book.value(area.corner), tolerance)
    )
    for name in filter(names.is_output, book.names()):
        if (block := book.area(name)) and not name.startswith(names.output("chart_")):
            for index, column in enumerate(zip(*book.read(block), strict=True)):
                # Within a table, a number is judged against the largest in its column. Wording is not compared.
                scale = max((abs(value) for value in column if type(value) is float), default=0.0)
                for row, new in enumerate(column):
                    old = stored(area := block.part(row, index))
                    if (type(old) is float or type(new) is float) and _differs(old, new, tolerance, scale):
                        yield area, ""


def differences(book: FileBook, kind: AnyKind | None, tolerance: float) -> Text | None:
    """The cells of a book, just calculated in memory, that differ from its file."""
    found = list(_differing_cells(book, kind, tolerance))
    if not found:
        return None

    def shown(value: Any) -> Text | str:
        return Text("空欄", "blank") if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)

    lines = [
        Text(
            f"{len(found):,} セルが保存された結果と異なります (保存値 → 計算値):",
            f"{len(found):,} cells differ from the stored results (stored → calculated):",
        )
    ]
    for area, name in found[:_MOST_NAMED]:
        old, new = book.sheet(area.sheet).stored.get((area.row, area.column)), book.value(area.corner)
        lines.append(join((f"{area}{f' ({name})' if name else ''}: ", shown(old), " → ", shown(new)), ""))
    return join(lines + ["…"] * (len(found) > _MOST_NAMED), "\n")
