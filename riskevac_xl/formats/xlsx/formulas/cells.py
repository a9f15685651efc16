"""A workbook file as the formula engine reads it. It notes whether a formula has read anything that has changed."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from pyopenvba.formula._calc import nodes, values
from pyopenvba.formula._calc.cells import CellError as EngineError
from pyopenvba.formula._calc.evaluator import PendingCellsError, TableShape

from riskevac_xl.core.inputs.parse import CellError
from riskevac_xl.core.text import Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import Area, Cell, parse_range
from riskevac_xl.formats.xlsx.file import WorkbookFile, same
from riskevac_xl.formats.xlsx.package import MAIN
from riskevac_xl.formats.xlsx.structure import ListObject

from .syntax import UnsupportedError, is_relative, parsed

Item = TypeVar("Item")
Sparse = dict[int, dict[int, Item]]  # by row, then column
READS_UNKNOWN = Text("計算できないセルを参照しています", "it reads a cell that cannot be calculated")
_WHY_HIDDEN = Text(
    "SUBTOTAL の範囲の非表示の行が、フィルターによるものか分かりません",
    "SUBTOTAL covers a hidden row, and the file does not say whether a filter hid it",
)
_SUBTOTAL = re.compile(r"\b(SUBTOTAL|AGGREGATE)\(", re.IGNORECASE)


def to_engine(value: Any) -> values.Scalar:
    if isinstance(value, CellError):
        return EngineError(value.code)
    if value is None:
        return values.EMPTY
    return float(value) if type(value) is int else value


def from_engine(value: values.Scalar) -> Any:
    if isinstance(value, values.Lambda):
        return CellError("#CALC!")
    if isinstance(value, EngineError):
        return CellError(value.code)
    return None if isinstance(value, values.Empty) else value


def block(area: Area) -> values.Area:
    """An area as the engine has it."""
    return values.Area(area.sheet, area.row, area.column, area.last_row, area.last_column)


def _within(keys: dict[int, Any], low: int, high: int) -> Iterable[int]:
    """The keys from low to high, found by going through whichever is shorter."""
    if high - low < len(keys):
        return (key for key in range(low, high + 1) if key in keys)
    return sorted(key for key in keys if low <= key <= high)


def _inside(sparse: Sparse[Item], area: values.Area) -> Iterator[tuple[int, int, Item]]:
    for row in _within(sparse, area.top, area.bottom):
        cells = sparse[row]
        for column in _within(cells, area.left, area.right):
            yield row, column, cells[column]


def _shape(table: ListObject) -> TableShape:
    area = table.area
    edges = (area.row, area.column, area.last_row, area.last_column)
    return TableShape(table.name, area.sheet, *edges, table.has_header, table.has_totals, tuple(table.headings))


class _Sheet:
    """A sheet's values as the engine has them, and which of them differ from the file's."""

    def __init__(self, book: WorkbookFile, title: str) -> None:
        self.values: Sparse[values.Scalar] = defaultdict(dict)
        self.changed: Sparse[bool] = defaultdict(dict)
        self.owners: Sparse[Cell] = defaultdict(dict)  # the formula that fills each cell, until it is settled
        for (row, column), value in book.grid(title).items():
            self.values[row][column] = to_engine(value)
        for row, column in book.differing(title):
            self.changed[row][column] = True
        for cell, formula in book.sheet(title).formulas.items():
            for _, row, column in formula.extent.cells():
                self.owners[row][column] = cell


class EngineCells:
    """The workbook that the engine reads. It calls most of these methods by name.

    Reading a formula's cell before it is settled raises PendingCellsError. `unknown` ones cannot be calculated.
    """

    name, folder = "", None

    def __init__(self, book: WorkbookFile) -> None:
        self.book, self._structure = book, book.structure
        self.epoch_1904 = book.structure.is_1904
        self._definitions = book.structure.definitions()
        self._sheets: dict[str, _Sheet] = {}
        self._filters: dict[str, list[tuple[Area | None, bool]]] = {}
        self.unknown: set[Cell] = set()
        self.read_a_change = False

    def _sheet(self, title: str) -> _Sheet:
        if title not in self._sheets:
            self._sheets[title] = _Sheet(self.book, title)
        return self._sheets[title]

    def settle(self, area: Area) -> None:
        """A formula's cells now have their last values in the book."""
        sheet = self._sheet(area.sheet)
        stored = self.book.sheet(area.sheet).stored
        for cell in area.cells():
            _, row, column = cell
            sheet.owners[row].pop(column, None)
            sheet.values[row].pop(column, None)
            value = self.book.value(cell)
            if value is not None:
                sheet.values[row][column] = to_engine(value)
            if not same(stored.get((row, column)), value):
                sheet.changed[row][column] = True

    def has_changed(self, area: values.Area) -> bool:
        return any(_inside(self._sheet(area.sheet).changed, area))

    def cells(self, area: values.Area) -> Iterator[tuple[int, int, values.Scalar]]:
        sheet = self._sheet(area.sheet)
        if owners := list(dict.fromkeys(owner for _, _, owner in _inside(sheet.owners, area))):
            if pending := [owner for owner in owners if owner not in self.unknown]:
                raise PendingCellsError(pending)
            self.read_a_change = True
            raise UnsupportedError(READS_UNKNOWN)
        self.read_a_change = self.read_a_change or self.has_changed(area)
        return _inside(sheet.values, area)

    def cell(self, sheet: str, row: int, column: int) -> values.Scalar:
        return next((value for _, _, value in self.cells(values.Area(sheet, row, column, row, column))), values.EMPTY)

    def sheet_key(self, name: str) -> str | None:
        return self._structure.title(name)

    def sheet_order(self) -> list[str]:
        return self._structure.tabs

    def is_defined(self, name: str, sheet: str) -> bool:
        return any((scope, name.lower()) in self._definitions for scope in (sheet, None))

    def _was_an_input(self, name: str) -> bool:
        """Our own formulas still use the names of a deleted sheet, after those have been tidied away."""
        seen = self.book.area(names.SEEN)
        is_single = seen is not None and [name] in self.book.read(seen.part(0, 0, seen.rows))
        return is_single or (None, names.seen(name)) in self._definitions

    def defined_name(self, name: str, sheet: str | None) -> nodes.Node | None:
        text = self._definitions.get((sheet, name.lower()), self._definitions.get((None, name.lower())))
        if text is None and self.table(name):
            return nodes.StructuredReference(name)
        if text is None and self._was_an_input(name):
            return parsed("#NAME?")
        if text is None:
            raise UnsupportedError(Text(f"{name} はこのブックにありません", f"{name} is not in this workbook"))
        node = parsed(text)
        if is_relative(node):
            raise UnsupportedError(Text(f"名前 {name} は相対参照です", f"the name {name} is a relative reference"))
        return node

    def table(self, name: str) -> TableShape | None:
        table = self._structure.tables.get(name.lower())
        return _shape(table) if table else None

    def table_at(self, sheet: str, row: int, column: int) -> TableShape | None:
        tables = self._structure.tables.values()
        return next((_shape(table) for table in tables if table.area.overlaps(Area(sheet, row, column))), None)

    def formula_text(self, sheet: str, row: int, column: int) -> str | None:
        formula = self.book.sheet(sheet).formulas.get((sheet, row, column))
        return formula.text if formula else None

    def used(self, sheet: str) -> tuple[int, int]:
        """The last row and the last column that hold anything."""
        held = self._sheet(sheet)
        rows = [(row, max(cells)) for sparse in (held.values, held.owners) for row, cells in sparse.items() if cells]
        return max((row for row, _ in rows), default=0), max((column for _, column in rows), default=0)

    def row_hidden(self, sheet: str, row: int) -> bool:
        return row in self.book.sheet(sheet).hidden_rows

    def _filters_of(self, sheet: str) -> list[tuple[Area | None, bool]]:
        """The cells of each filter, the sheet's own or a table's, and whether it has criteria."""
        if sheet not in self._filters:
            tables = self.book.package.related(self._structure.sheets[sheet], "table").values()
            roots = (self.book.sheet(sheet).root, *map(self.book.package.xml, tables))
            filters = (each for root in roots for each in root.iterfind(f"{MAIN}autoFilter"))
            self._filters[sheet] = [(parse_range(sheet, each.get("ref", "")), len(each) > 0) for each in filters]
        return self._filters[sheet]

    def row_filtered(self, sheet: str, row: int) -> bool:
        """Whether a filter hid the row. A file does not say, so one under a filter that has criteria counts."""
        if not self.row_hidden(sheet, row):
            return False
        filters = self._filters_of(sheet)
        if not filters:
            return False
        if any(has_criteria for area, has_criteria in filters if area and area.holds(row, area.column)):
            return True
        raise UnsupportedError(_WHY_HIDDEN)

    def subtotal(self, sheet: str, row: int, column: int) -> bool:
        return bool(_SUBTOTAL.search(self.formula_text(sheet, row, column) or ""))

    def spill(self, sheet: str, row: int, column: int) -> values.Area | None:
        self.cell(sheet, row, column)  # which raises until the formula is settled
        formula = self.book.sheet(sheet).formulas.get((sheet, row, column))
        return block(formula.extent) if formula and formula.is_array else None
