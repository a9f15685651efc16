"""A workbook file in memory, with the edits that have been made to it."""

import math
from collections.abc import Iterable
from typing import Any

from riskevac_xl.formats.cells.address import Area, Cell
from riskevac_xl.formats.cells.book import CONSTANT_FORMULAS, Rows
from riskevac_xl.formats.cells.number_formats import GENERAL

from .charts import refresh_charts
from .package import Package, serialise
from .patch import Edits, Stored, patched
from .sheet_xml import Formula, SheetXml
from .structure import Structure
from .values import Grid, Shared


def same(a: Any, b: Any, tolerance: float = 1e-14) -> bool:
    """Whether two values are the same in a cell. Spreadsheets store 15 digits, and only Python takes TRUE for 1."""
    if type(a) in (int, float) and type(b) in (int, float):
        return math.isclose(a, b, rel_tol=tolerance)
    return bool(a == b and isinstance(a, bool) == isinstance(b, bool))


def _edited_value(edit: Any) -> Any:
    return edit.value if isinstance(edit, Stored) else edit


class WorkbookFile:
    """An .xlsx or .xlsm file. Edits are held apart from its sheets, and go into them in `to_bytes`.

    `changed` has the areas that have been written. `Book` describes the methods that are its own.
    """

    def __init__(self, content: bytes) -> None:
        self.package = Package(content)
        self.structure = Structure(self.package)
        self._shared = Shared(self.package, self.structure.part)
        self.changed: list[Area] = []
        self._sheets: dict[str, SheetXml] = {}
        self._edits: dict[str, Edits] = {}

    def sheet(self, title: str) -> SheetXml:
        if title not in self._sheets:
            self._sheets[title] = SheetXml(title, self.package.read(self.structure.sheets[title]), self._shared)
        return self._sheets[title]

    def formulas(self) -> dict[Cell, Formula]:
        return {cell: f for title in self.structure.sheets for cell, f in self.sheet(title).formulas.items()}

    def names(self) -> Iterable[str]:
        return [name for sheet, name in self.structure.definitions() if sheet is None]

    def area(self, name: str, sheet: str | None = None) -> Area | None:
        return self.structure.area(name, sheet)

    def define(self, name: str, area: Area, sheet: str | None = None) -> None:
        self.structure.define(name, area, sheet)

    def sheets(self) -> list[str]:
        return list(self.structure.sheets)

    @property
    def is_manual(self) -> bool:
        return self.structure.is_manual

    def formula_texts(self, sheet: str) -> dict[Cell, str]:
        return {cell: formula.text for cell, formula in self.sheet(sheet).formulas.items()}

    def replace_formula(self, cell: Cell, text: str) -> None:
        sheet = self.sheet(cell[0])
        sheet.set_formula(cell, text)
        sheet.formulas[cell] = Formula(text, Area(*cell))
        self.package.replace(self.structure.sheets[cell[0]], serialise(sheet.root))
        self.changed.append(Area(*cell))

    def merged(self, area: Area) -> list[Area]:
        return [merged for merged in self.sheet(area.sheet).merged if merged.overlaps(area)]

    def number_formats(self, area: Area) -> list[list[str]]:
        sheet = self.sheet(area.sheet)
        formats = self._shared.number_formats
        columns = range(area.column, area.last_column + 1)
        rows = range(area.row, area.last_row + 1)
        return [[formats.get(sheet.style(row, column), GENERAL) for column in columns] for row in rows]

    def _edited(self, sheet: str) -> Grid:
        """The present value of each cell that has been written."""
        edits = self._edits.get(sheet, {})
        return {(row, column): _edited_value(edit) for row, cells in edits.items() for column, edit in cells.items()}

    def differing(self, sheet: str) -> list[tuple[int, int]]:
        """The cells whose values are no longer those in the file."""
        stored = self.sheet(sheet).stored
        return [at for at, value in self._edited(sheet).items() if not same(stored.get(at), value)]

    def value(self, cell: Cell) -> Any:
        sheet, row, column = cell
        edits = self._edits.get(sheet, {}).get(row, {})
        if column in edits:
            return _edited_value(edits[column])
        return self.sheet(sheet).stored.get((row, column))

    def result(self, cell: Cell) -> Any:
        """As `value`, for a formula's own cell; None for one that is left for Excel to calculate."""
        sheet, row, column = cell
        edits = self._edits.get(sheet, {}).get(row, {})
        if column not in edits:
            return self.sheet(sheet).stored_result(cell)
        edit = edits[column]
        return None if isinstance(edit, Stored) and edit.is_pending else _edited_value(edit)

    def read(self, area: Area) -> list[list[Any]]:
        columns = range(area.column, area.last_column + 1)
        return [[self.value((area.sheet, row, c)) for c in columns] for row in range(area.row, area.last_row + 1)]

    def grid(self, sheet: str) -> Grid:
        """Every value of a sheet, as it is now."""
        grid = self.sheet(sheet).stored | self._edited(sheet)
        return {position: value for position, value in grid.items() if value is not None}

    def formula_cells(self, area: Area) -> list[Cell]:
        formulas = self.sheet(area.sheet).formulas
        return [cell for cell in self.all_formula_cells(area) if formulas[cell].text not in CONSTANT_FORMULAS]

    def all_formula_cells(self, area: Area) -> list[Cell]:
        """As `formula_cells`, with the CONSTANT_FORMULAS."""
        formulas = self.sheet(area.sheet).formulas
        if area.is_cell:
            return [area.corner] if area.corner in formulas else []
        return [cell for cell, formula in formulas.items() if area.overlaps(formula.extent)]

    def filled_cells(self, area: Area) -> list[Cell]:
        edits = self._edits.get(area.sheet, {})
        edited = {(area.sheet, r, c) for r, cells in edits.items() for c in cells if area.holds(r, c)}
        filled = set(self.sheet(area.sheet).filled(area)) - edited
        return sorted(filled | {cell for cell in edited if self.value(cell) is not None})

    def drop_calculation_chain(self) -> None:
        """Excel rebuilds a missing chain, but calls a file corrupt if it lists a cell without a formula."""
        for chain in self.package.related(self.structure.part, "calcChain").values():
            self.package.remove(self.structure.part, chain)

    def write(self, area: Area, rows: Rows) -> None:
        for cell in self.all_formula_cells(area):
            self.sheet(area.sheet).forget_formula(cell)
            self.drop_calculation_chain()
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
        self.structure.save()
        return self.package.to_bytes()
