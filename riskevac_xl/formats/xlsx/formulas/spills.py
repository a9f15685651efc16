"""Laying an array result out on the sheet, as Excel would."""

from typing import Any

from riskevac_xl.core.inputs.parse import NOT_AVAILABLE, CellError
from riskevac_xl.formats.cells.address import LAST_COLUMN, LAST_ROW, Area, Cell
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.formats.xlsx.sheet_xml import Formula

from .engine import ResultRows

BLOCKED = CellError("#SPILL!")


def _is_free(book: WorkbookFile, wanted: Area, held: Area) -> bool:
    if wanted.last_row > LAST_ROW or wanted.last_column > LAST_COLUMN:
        return False
    if wanted.rows <= held.rows and wanted.columns <= held.columns:
        return True
    in_the_way = [cell for cell in book.filled_cells(wanted) if not held.holds(*cell[1:])]
    return not in_the_way and not any(map(wanted.overlaps, book.sheet(wanted.sheet).merged))


def _padded(table: ResultRows, row: int, column: int) -> Any:
    """A fixed array repeats a single row or column, and shows #N/A beyond the result."""
    if len(table) == 1:
        row = 0
    if len(table[0]) == 1:
        column = 0
    return table[row][column] if row < len(table) and column < len(table[0]) else NOT_AVAILABLE


def lay_out(book: WorkbookFile, formula: Formula, table: ResultRows) -> tuple[Area, dict[Cell, Any]]:
    """The formula's new extent, and the value of each cell that it fills or has left."""
    extent = formula.extent
    if formula.spills:
        extent = extent.part(0, 0, len(table), len(table[0]))
        if not _is_free(book, extent, formula.extent):
            extent = extent.part()
            table = [[BLOCKED]]
    values = dict.fromkeys(formula.extent.cells())
    for cell in extent.cells():
        value = _padded(table, cell[1] - extent.row, cell[2] - extent.column)
        values[cell] = 0.0 if value is None else value
    return extent, values
