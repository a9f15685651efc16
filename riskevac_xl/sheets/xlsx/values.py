"""Reading the stored values of a workbook with openpyxl, one sheet at a time."""

import io
import warnings
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from ...inputs.parse import CellError
from .package import corrupt

Grid = dict[tuple[int, int], Any]


def _plain(cell: Any) -> Any:
    value = cell.value
    if cell.data_type == "e":
        return CellError(value)
    return unescape(value) if isinstance(value, str) else float(value) if type(value) is int else value


class StoredValues:
    def __init__(self, content: bytes) -> None:
        self._content = content
        self._workbook: Any = None
        self._grids: dict[str, Grid] = {}

    def of(self, sheet: str) -> Grid:
        if sheet not in self._grids:
            try:
                with warnings.catch_warnings():  # they speak of what a save would lose, and openpyxl never saves here
                    warnings.simplefilter("ignore")
                    self._grids[sheet] = self._read(sheet)
            except Exception as error:  # openpyxl raises all kinds for a damaged file
                raise corrupt(error) from error
        return self._grids[sheet]

    def _read(self, sheet: str) -> Grid:
        if self._workbook is None:
            stream = io.BytesIO(self._content)
            self._workbook = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        if sheet not in self._workbook:
            return {}
        worksheet = self._workbook[sheet]
        worksheet.reset_dimensions()  # some programs store wrong ones
        return {(c.row, c.column): _plain(c) for row in worksheet.iter_rows() for c in row if c.value is not None}
