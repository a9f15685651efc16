"""Where the columns of a table go in the new layout: ours back into our order, and the user's to their right."""

from collections.abc import Iterable

from riskevac_xl.formats.cells.address import LAST_ROW, Area, Cell
from riskevac_xl.views.workbooks.tables import SheetTable

Shift = tuple[int, int]  # rows, columns


class MovedTable:
    """A table on its way to the new layout. `found` is as the user has it, and `target` is where its name goes."""

    def __init__(self, found: SheetTable, target: Area) -> None:
        self._found, self._target = found, target
        self._rows_down = target.row - found.area.row

    @property
    def name(self) -> str:
        return self._found.table.name

    @property
    def is_rearranged(self) -> bool:
        """Whether any column of it will have another number."""
        present = [(place, column) for column, place in enumerate(self._found.places) if place is not None]
        return len(present) < self._found.area.columns or any(place != column for place, column in present)

    def shifts(self) -> dict[Area, Shift]:
        """The shift of each of our columns, with its heading."""
        area = self._found.area
        return {
            area.part(0, place, area.rows): (self._rows_down, self._target.column + column - (area.column + place))
            for column, place in enumerate(self._found.places)
            if place is not None
        }

    def headings(self) -> list[Cell]:
        return [column.corner for column in self.shifts()]

    def added(self, cells: Iterable[Cell]) -> list[Cell]:
        """Those of the cells that are in the table's rows, but in none of our columns."""
        area = self._found.area
        last_row = LAST_ROW if self._found.table.grows else area.last_row
        ours = {column.column for column in self.shifts()}
        return [
            (sheet, row, column) for sheet, row, column in cells if area.row <= row <= last_row and column not in ours
        ]

    def places_of(self, added: Iterable[Cell]) -> dict[Cell, Area]:
        """Where the user's cells go. Each column moves whole, and one that stood apart from the table still does."""
        area = self._found.area
        cells = list(added)
        columns = {column for _, _, column in cells}
        filled = columns | set(range(area.column, area.last_column + 1))

        def is_apart(column: int) -> bool:
            return not filled.issuperset(range(min(column, area.column), max(column, area.last_column)))

        targets: dict[int, int] = {}
        last = self._target.last_column
        for column in sorted(columns, key=lambda column: (is_apart(column), column)):
            needs_a_gap = is_apart(column) and column - 1 not in targets
            last += 2 if needs_a_gap else 1
            if column > area.last_column and is_apart(column):  # it need not move, unless it is in the way
                last = max(last, column + self._target.column - area.column)
            targets[column] = last
        return {
            (sheet, row, column): Area(area.sheet, row + self._rows_down, targets[column])
            for sheet, row, column in cells
        }
