"""The workbook that is open in Excel, as a `Book`. Each call to Excel is slow, so sheets are read whole, once."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...errors import Problem
from ...inputs.parse import CellError
from ..address import Area, Cell, parse_reference
from ..book import CONSTANT_FORMULAS, Rows

_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}
_ERROR_NUMBERS = range(-2146826288, -2146826200)  # xlwings names only the seven classic errors


def from_excel(value: Any) -> Any:
    """A cell's value as xlwings gives it with err_to_str, as our own."""
    if isinstance(value, str) and value in _ERRORS:
        return CellError(value)
    if type(value) is int:
        return CellError("#VALUE!") if value in _ERROR_NUMBERS else float(value)
    return value


def _to_excel(value: Any) -> Any:
    """Excel parses values as if they were typed: an apostrophe keeps text as text, and #N/A becomes the error."""
    return "'" + value if isinstance(value, str) and value else value.code if isinstance(value, CellError) else value


class LiveBook:
    """`book` is an `xlwings.Book`."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._names = {name.name.lower(): name for name in book.names}
        self._areas: dict[str, Area | None] = {}
        self._values: dict[str, dict[tuple[int, int], Any]] = {}
        self._formulas: dict[str, set[tuple[int, int]]] = {}

    def names(self) -> Iterable[str]:
        return [name for name in self._names if "!" not in name]

    def area(self, name: str) -> Area | None:
        if name not in self._areas:
            self._areas[name] = parse_reference(self._names[name].refers_to) if name in self._names else None
        return self._areas[name]

    def define(self, name: str, area: Area) -> None:
        self._names[name].refers_to = f"={area.reference}"
        self._areas[name] = area

    def _load(self, sheet: str) -> None:
        if sheet in self._values:
            return
        used = self._book.sheets[sheet].used_range
        values, formulas = used.options(ndim=2, err_to_str=True).value, used.formula
        top, left = used.row, used.column
        self._values[sheet], self._formulas[sheet] = {}, set()
        for row, (cells, texts) in enumerate(
            zip(values, [[formulas]] if isinstance(formulas, str) else formulas, strict=True), top
        ):
            for column, (value, text) in enumerate(zip(cells, texts, strict=True), left):
                if value is not None:
                    self._values[sheet][row, column] = from_excel(value)
                if str(text).startswith("=") and text != value and text[1:] not in CONSTANT_FORMULAS:
                    self._formulas[sheet].add((row, column))

    def read(self, area: Area) -> list[list[Any]]:
        self._load(area.sheet)
        values, columns = self._values[area.sheet], range(area.column, area.last_column + 1)
        return [[values.get((row, column)) for column in columns] for row in range(area.row, area.last_row + 1)]

    def write(self, area: Area, rows: Rows) -> None:
        if self.read(area) == rows:
            return
        corners = (area.row, area.column), (area.last_row, area.last_column)
        self._book.sheets[area.sheet].range(*corners).value = [[_to_excel(value) for value in row] for row in rows]
        for row, cells in enumerate(rows, area.row):
            self._values[area.sheet].update(((row, column), value) for column, value in enumerate(cells, area.column))

    def formula_cells(self, area: Area) -> list[Cell]:
        self._load(area.sheet)
        return [(area.sheet, *position) for position in self._formulas[area.sheet] if area.holds(*position)]

    def filled_cells(self, area: Area) -> list[Cell]:
        self._load(area.sheet)
        values = self._values[area.sheet]
        return [(area.sheet, *at) for at, value in values.items() if value is not None and area.holds(*at)]

    def calculate_inputs(self, inputs: Sequence[Area], outputs: Sequence[Area]) -> list[Problem]:
        """Excel may be in manual calculation, with inputs' formulas out of date."""
        self._book.app.calculate()
        self._values.clear()
        return []
