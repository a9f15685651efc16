"""Writing many areas of an open sheet in few calls, and making sure that Excel then holds them."""

import contextlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from riskevac_xl.core.errors import WorkbookError
from riskevac_xl.core.inputs.parse import CellError
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.xlsx.file import same

from .ports import Port

Position = tuple[int, int]
_LONGEST_IN_AN_ARRAY = 8000  # characters; Excel can refuse a whole array for one text that is longer


def _stacked(areas: Iterable[Area]) -> list[Area]:
    """Those that stand one on another, and are equally wide, become one."""
    stacks: list[Area] = []
    for area in sorted(set(areas), key=lambda area: (area.column, area.columns, area.row)):
        top = stacks[-1] if stacks else None
        if top and (top.column, top.columns) == (area.column, area.columns) and area.row <= top.last_row + 1:
            stacks[-1] = top._replace(rows=max(top.last_row, area.last_row) - top.row + 1)
        else:
            stacks.append(area)
    return stacks


def _turned(areas: Iterable[Area]) -> list[Area]:
    return [Area(each.sheet, each.column, each.row, each.columns, each.rows) for each in areas]


def joined(areas: Iterable[Area]) -> list[Area]:
    """Fewer rectangles that cover exactly the same cells of a sheet.

    >>> [str(each) for each in joined(Area("S", *at) for at in [(1, 1), (2, 1), (1, 2), (2, 2), (4, 1)])]
    ['S!A1:B2', 'S!A4']
    """
    return _turned(_stacked(_turned(_stacked(areas))))


def _as_typed(value: Any) -> Any:
    """Excel parses values as if they were typed: an apostrophe keeps text as text, and #N/A becomes the error."""
    if isinstance(value, CellError):
        return value.code
    if isinstance(value, float):
        return float(value)  # COM does not know NumPy's
    if isinstance(value, str) and value:
        return "'" + value
    return "" if value is None else value


def _is_long(value: Any) -> bool:
    return isinstance(value, str) and len(value) > _LONGEST_IN_AN_ARRAY


def _is_as_written(found: Any, written: Any) -> bool:
    """Excel may change a text's line ends."""
    written = None if written == "" else written
    are_texts = type(found) is type(written) is str
    return same(found, written) or (are_texts and found.split() == written.split()) or str(found) == written


class SheetWrites:
    """Areas of one sheet that are to be written whole. Nothing outside them is ever touched."""

    def __init__(self, port: Port, sheet: str) -> None:
        self._port, self._sheet = port, sheet
        self._areas: list[Area] = []
        self._wanted: dict[Position, Any] = {}
        self._changed: set[Position] = set()

    def add(self, area: Area, values: Mapping[Position, Any], changed: Iterable[Position]) -> None:
        """An area that is as it should be is worth adding too, since it may join two that are not."""
        self._areas.append(area)
        self._wanted.update(values)
        self._changed.update(changed)

    def _put(self, area: Area) -> None:
        columns = range(area.column, area.last_column + 1)
        rows = [[self._wanted[row, column] for column in columns] for row in range(area.row, area.last_row + 1)]
        if area.is_cell:
            self._port.put(area, [[_as_typed(rows[0][0])]])
            return
        self._port.put(area, [["" if _is_long(value) else _as_typed(value) for value in row] for row in rows])
        for cell in area.cells():
            if _is_long(self._wanted[cell[1:]]):
                self._put(Area(*cell))

    def _not_held(self, areas: Sequence[Area]) -> set[Position]:
        top = min(area.row for area in areas)
        left = min(area.column for area in areas)
        bottom = max(area.last_row for area in areas)
        right = max(area.last_column for area in areas)
        found = self._port.values(Area(self._sheet, top, left, bottom - top + 1, right - left + 1))
        cells = (cell[1:] for area in areas for cell in area.cells())
        return {(r, c) for r, c in cells if not _is_as_written(found[r - top][c - left], self._wanted[r, c])}

    def _refusal(self, area: Area, reason: str) -> WorkbookError:
        return WorkbookError(
            Text(
                f"{area} に書き込めません。シートの保護、フィルター、セルの結合を解除してください。{reason}",
                f"{area} could not be written. Unprotect that sheet, clear any filter on it, and unmerge these cells. "
                f"{reason}".rstrip(),
            )
        )

    def _put_by_rows(self, wrong: set[Position]) -> None:
        """Under a filter, Excel writes a block to its visible rows alone, and says nothing. One row it does write."""
        rows = (area.part(n, 0, 1, area.columns) for area in dict.fromkeys(self._areas) for n in range(area.rows))
        rows_to_put = [row for row in rows if any(cell[1:] in wrong for cell in row.cells())]
        if not rows_to_put:
            return
        for row in rows_to_put:
            try:
                self._put(row)
            except Exception as error:  # pywin32's or appscript's
                raise self._refusal(row, f"({error})") from error
        if still_wrong := self._not_held(rows_to_put):
            raise self._refusal(Area(self._sheet, *min(still_wrong)), "")

    def send(self) -> None:
        blocks = [area for area in joined(self._areas) if any(cell[1:] in self._changed for cell in area.cells())]
        if not blocks:
            return
        if any(block.rows > 1 for block in blocks) and self._port.is_filtered(self._sheet):
            self._put_by_rows(self._changed)
            return
        with contextlib.suppress(Exception):  # by rows it then either works, or shows which cells are to blame
            for block in blocks:
                self._put(block)
        self._put_by_rows(self._not_held(blocks))
