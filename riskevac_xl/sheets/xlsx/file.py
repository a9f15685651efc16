"""A workbook file in memory, with the edits that have been made to it."""

from collections.abc import Iterable
from typing import Any

from ..address import Area, Cell
from ..book import CONSTANT_FORMULAS, Rows
from .charts import refresh_charts
from .package import Package
from .patch import Edits, Stored, patched
from .sheet_xml import Formula, SheetXml
from .structure import Structure
from .values import Grid, StoredValues


class WorkbookFile:
    def __init__(self, content: bytes) -> None:
        self.package = Package(content)
        self.structure = Structure(self.package)
        self.stored = StoredValues(content)
        self.changed: list[Area] = []
        self._sheets: dict[str, SheetXml] = {}
        self._edits: dict[str, Edits] = {}

    def sheet(self, title: str) -> SheetXml:
        if title not in self._sheets:
            self._sheets[title] = SheetXml(title, self.package.read(self.structure.sheets[title]))
        return self._sheets[title]

    def formulas(self) -> dict[Cell, Formula]:
        return {cell: f for title in self.structure.sheets for cell, f in self.sheet(title).formulas.items()}

    def names(self) -> Iterable[str]:
        return [name for sheet, name in self.structure.definitions() if sheet is None]

    def area(self, name: str) -> Area | None:
        return self.structure.area(name)

    def define(self, name: str, area: Area) -> None:
        self.structure.define(name, area)

    def value(self, cell: Cell) -> Any:
        sheet, row, column = cell
        edited = self._edits.get(sheet, {}).get(row, ())
        if column not in edited:
            return self.stored.of(sheet).get((row, column))
        value = self._edits[sheet][row][column]
        return value.value if isinstance(value, Stored) else value

    def result(self, cell: Cell) -> Any:
        """As `value`, for a formula's own cell. Much quicker on a large sheet."""
        sheet, row, column = cell
        is_edited = column in self._edits.get(sheet, {}).get(row, ())
        return self.value(cell) if is_edited else self.sheet(sheet).stored_result(cell)

    def read(self, area: Area) -> list[list[Any]]:
        columns = range(area.column, area.last_column + 1)
        return [[self.value((area.sheet, row, c)) for c in columns] for row in range(area.row, area.last_row + 1)]

    def grid(self, sheet: str) -> Grid:
        """Every value of a sheet, as it is now."""
        edited = ((row, column) for row, cells in self._edits.get(sheet, {}).items() for column in cells)
        grid = self.stored.of(sheet) | {position: self.value((sheet, *position)) for position in edited}
        return {position: value for position, value in grid.items() if value is not None}

    def formula_cells(self, area: Area) -> list[Cell]:
        formulas = self.sheet(area.sheet).formulas
        return [cell for cell in self.all_formula_cells(area) if formulas[cell].text not in CONSTANT_FORMULAS]

    def all_formula_cells(self, area: Area) -> list[Cell]:
        formulas = self.sheet(area.sheet).formulas
        if area.is_cell:
            return [area.corner] if area.corner in formulas else []
        return [cell for cell, formula in formulas.items() if area.overlaps(formula.extent)]

    def filled_cells(self, area: Area) -> list[Cell]:
        edits = self._edits.get(area.sheet, {})
        edited = {(area.sheet, r, c) for r, cells in edits.items() for c in cells if area.holds(r, c)}
        filled = set(self.sheet(area.sheet).filled(area)) - edited
        return sorted(filled | {cell for cell in edited if self.value(cell) is not None})

    def write(self, area: Area, rows: Rows) -> None:
        for cell in self.all_formula_cells(area):
            self.sheet(area.sheet).forget_formula(cell)
            # Excel rebuilds a missing calculation chain, but calls a file corrupt if it lists a cell without a formula.
            for chain in self.package.related(self.structure.part, "calcChain").values():
                self.package.remove(self.structure.part, chain)
        edits = self._edits.setdefault(area.sheet, {})
        for number, row in enumerate(rows, area.row):
            edits.setdefault(number, {}).update(enumerate(row, area.column))
        self.changed.append(area)

    def store(self, cell: Cell, value: Any) -> None:
        """Put in a formula's result, as `Stored`, or a value that it spills."""
        sheet, row, column = cell
        self._edits.setdefault(sheet, {}).setdefault(row, {})[column] = value

    def to_bytes(self) -> bytes:
        for title, edits in self._edits.items():
            if content := patched(self.sheet(title), edits):
                self.package.replace(self.structure.sheets[title], content)
        if self.changed:
            refresh_charts(self.package, self.structure, self.changed, self.read)
        return self.package.to_bytes()
