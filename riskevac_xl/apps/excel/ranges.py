"""Reading the cells of an open workbook, in few calls to Excel."""

import sys
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from riskevac_xl.core.inputs.parse import CellError
from riskevac_xl.formats.cells.address import Area, parse_range
from riskevac_xl.formats.cells.number_formats import GENERAL

Ask = Callable[[list[Area]], list[Any]]  # an answer for each area
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_FIRST_ERROR = -2146826288  # as COM numbers them; newer errors follow the seven classic ones


def from_excel(value: Any) -> Any:
    """A value from COM, or from xlwings with err_to_str, as our own."""
    if isinstance(value, str):
        return CellError(value) if value in _ERRORS.values() else value or None
    if type(value) is int and 0 <= value - _FIRST_ERROR < 88:
        return CellError(_ERRORS.get(value - _FIRST_ERROR, "#VALUE!"))
    return float(value) if type(value) is int or isinstance(value, Decimal) else value


def own_rows(found: Any, area: Area) -> list[list[Any]]:
    """What Excel gave for an area, which for a single cell is a bare value."""
    rows = found if isinstance(found, tuple | list) else [[found]]
    rows = [*rows, *[()] * (area.rows - len(rows))]  # a reader may leave out the blank rows and columns at the end
    return [[*map(from_excel, row), *[None] * (area.columns - len(row))] for row in rows]


def values_of(cells: Any, area: Area) -> list[list[Any]]:
    """Of an `xlwings.Range`. From Value2, since Value rounds a cell in a currency format to four decimals."""
    on_a_mac = sys.platform == "darwin"
    return own_rows(cells.options(ndim=2, err_to_str=True).value if on_a_mac else cells.api.Value2, area)


def cells_at(sheet: Any, area: Area) -> Any:
    return sheet.range((area.row, area.column), (area.last_row, area.last_column))


def _halves(area: Area) -> tuple[Area, Area]:
    if area.columns > 1:
        half = area.columns // 2
        return area.part(0, 0, area.rows, half), area.part(0, half, area.rows, area.columns - half)
    return area.part(0, 0, area.rows // 2), area.part(area.rows // 2, 0, area.rows - area.rows // 2)


def uniform_parts(area: Area, ask: Ask, matters: Callable[[Area], bool]) -> Iterator[tuple[Area, Any]]:
    """Excel answers None for a range whose cells differ, so halve it until they do not."""
    parts = [area]
    while asked := list(filter(matters, parts)):
        parts = []
        for part, answer in zip(asked, ask(asked), strict=True):
            if answer is not None or part.is_cell:
                yield part, answer
            else:
                parts += _halves(part)


def merged_areas(
    area: Area, are_merged: Ask, address_of_merge: Callable[[Area], str], matters: Callable[[Area], bool]
) -> list[Area]:
    """Each merge that reaches into a part of the area that `matters`. Excel is asked about one cell of each."""
    found: list[Area] = []
    for part, is_merged in uniform_parts(area, are_merged, matters):
        if not is_merged:
            continue
        for cell in (Area(*cell) for cell in part.cells()):
            if not any(map(cell.overlaps, found)):
                found.append(parse_range(area.sheet, address_of_merge(cell)) or cell)
    return found


def formats_of(area: Area, rows: list[list[Any]], ask: Ask) -> list[list[str]]:
    """The number format of each cell of an area that holds a number. `rows` are its values."""

    def has_numbers(part: Area) -> bool:
        return any(type(rows[r - area.row][c - area.column]) is float for _, r, c in part.cells())

    found = [[GENERAL] * area.columns for _ in rows]
    for part, code in uniform_parts(area, ask, has_numbers):
        for _, row, column in part.cells():
            found[row - area.row][column - area.column] = code or GENERAL
    return found
