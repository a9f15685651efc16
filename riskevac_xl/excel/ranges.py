"""Reading an `xlwings.Range` of an open workbook, in few calls to Excel."""

import sys
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from ..cells.address import Area
from ..cells.number_formats import GENERAL
from ..inputs.parse import CellError

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_FIRST_ERROR = -2146826288  # as COM numbers them; newer errors follow the seven classic ones


def from_excel(value: Any) -> Any:
    """A value from COM, or from xlwings with err_to_str, as our own."""
    if isinstance(value, str):
        return CellError(value) if value in _ERRORS.values() else value or None
    if type(value) is int and 0 <= value - _FIRST_ERROR < 88:
        return CellError(_ERRORS.get(value - _FIRST_ERROR, "#VALUE!"))
    return float(value) if type(value) is int or isinstance(value, Decimal) else value


def values_of(cells: Any, shape: tuple[int, int]) -> list[list[Any]]:
    """From Value2, since Value rounds a cell in a currency format to four decimals."""
    if sys.platform == "darwin":
        rows = cells.options(ndim=2, err_to_str=True).value
    elif not isinstance(rows := cells.api.Value2, tuple | list):
        rows = [[rows]]
    height, width = shape  # a reader may leave out the blank rows and columns at the end
    return [[*map(from_excel, row), *[None] * (width - len(row))] for row in [*rows, *[()] * (height - len(rows))]]


def is_filtered(sheet: Any) -> bool:
    return sys.platform != "darwin" and bool(sheet.api.FilterMode)


def cells_at(sheet: Any, area: Area) -> Any:
    return sheet.range((area.row, area.column), (area.last_row, area.last_column))


def uniform_parts(
    area: Area, ask: Callable[[Area], Any], matters: Callable[[Area], bool]
) -> Iterator[tuple[Area, Any]]:
    """Excel answers None for a range whose cells differ, so halve it until they do not."""
    if not matters(area):
        return
    if (answer := ask(area)) is not None or area.is_cell:
        yield area, answer
        return
    if area.columns > 1:
        half = area.columns // 2
        halves = area.part(0, 0, area.rows, half), area.part(0, half, area.rows, area.columns - half)
    else:
        halves = area.part(0, 0, area.rows // 2), area.part(area.rows // 2, 0, area.rows - area.rows // 2)
    for part in halves:
        yield from uniform_parts(part, ask, matters)


def formats_of(sheet: Any, area: Area, rows: list[list[Any]]) -> list[list[str]]:
    """The number format of each cell of an area that holds a number. `rows` are its values."""

    def has_numbers(part: Area) -> bool:
        return any(type(rows[r - area.row][c - area.column]) is float for _, r, c in part.cells())

    found = [[GENERAL] * area.columns for _ in rows]
    for part, code in uniform_parts(area, lambda part: cells_at(sheet, part).number_format, has_numbers):
        for _, row, column in part.cells():
            found[row - area.row][column - area.column] = code or GENERAL
    return found
