"""The workbook that is open in Excel, as a `Book`. Each call to Excel is slow, so sheets are read whole, once."""

import functools
from collections.abc import Iterable, Sequence
from typing import Any

from ..cells.address import Area, Cell, parse_reference, split_sheet
from ..cells.book import CONSTANT_FORMULAS, Findings, Rows
from ..errors import WorkbookError
from ..inputs.parse import CellError
from ..text import Text
from ..xlsx.file import same
from .ranges import cells_at, formats_of, is_filtered, uniform_parts, values_of

_TOP_OF_A_SHEET = 200, 30  # the rows and columns in which a banner or a headline of ours can be


def _to_excel(value: Any) -> Any:
    """Excel parses values as if they were typed: an apostrophe keeps text as text, and #N/A becomes the error."""
    return "'" + value if isinstance(value, str) and value else value.code if isinstance(value, CellError) else value


def _is_as_written(found: Sequence[Any], written: Sequence[Any]) -> bool:
    """Excel may change a text's line ends."""
    pairs = zip(found, (None if value == "" else value for value in written), strict=True)
    return all(same(a, b) or (type(a) is type(b) is str and a.split() == b.split()) or str(a) == b for a, b in pairs)


def _differing(found: Rows, written: Rows) -> list[int]:
    return [index for index, pair in enumerate(zip(found, written, strict=True)) if not _is_as_written(*pair)]


class LiveBook:
    """`book` is an `xlwings.Book`. Make this before calculation is turned off for a run."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._names: dict[tuple[str | None, str], Any] = {}
        for name in book.names:
            sheet, own = split_sheet(name.name)
            self._names[sheet, own.lower()] = name
        self._areas: dict[tuple[str | None, str], Area | None] = {}
        self._values: dict[str, dict[tuple[int, int], Any]] = {}
        self._formulas: dict[str, set[tuple[int, int]]] = {}
        self._sheet = functools.cache(lambda title: book.sheets[title])
        self.is_manual = bool(book.app.calculation == "manual")

    def names(self) -> Iterable[str]:
        return [name for sheet, name in self._names if sheet is None]

    def area(self, name: str, sheet: str | None = None) -> Area | None:
        if (key := (sheet, name)) not in self._areas:
            self._areas[key] = parse_reference(self._names[key].refers_to) if key in self._names else None
        return self._areas[key]

    def define(self, name: str, area: Area, sheet: str | None = None) -> None:
        if (key := (sheet, name)) in self._names:
            self._names[key].refers_to = f"={area.reference}"
        else:
            self._names[key] = (self._sheet(sheet) if sheet else self._book).names.add(name, f"={area.reference}")
        self._areas[key] = area

    def sheets(self) -> list[str]:
        return [sheet.name for sheet in self._book.sheets]

    def formula_texts(self, sheet: str) -> dict[Cell, str]:
        rows = cells_at(self._sheet(sheet), Area(sheet, 1, 1, *_TOP_OF_A_SHEET)).formula
        rows = [[rows]] if isinstance(rows, str) else rows or []
        texts = (((sheet, r, c), str(text)) for r, row in enumerate(rows, 1) for c, text in enumerate(row, 1))
        return {cell: text[1:] for cell, text in texts if text.startswith("=")}

    def replace_formula(self, cell: Cell, text: str) -> None:
        cells_at(self._sheet(cell[0]), Area(*cell)).formula = f"={text}"

    def _load(self, sheet: str) -> None:
        if sheet in self._values:
            return
        used = self._sheet(sheet).used_range
        values, formulas = values_of(used, used.shape), used.formula
        top, left = used.row, used.column
        self._values[sheet], self._formulas[sheet] = {}, set()
        for row, (cells, texts) in enumerate(
            zip(values, [[formulas]] if isinstance(formulas, str) else formulas, strict=True), top
        ):
            for column, (value, text) in enumerate(zip(cells, texts, strict=True), left):
                if value is not None:
                    self._values[sheet][row, column] = value
                if str(text).startswith("=") and text != value and text[1:] not in CONSTANT_FORMULAS:
                    self._formulas[sheet].add((row, column))

    def read(self, area: Area) -> list[list[Any]]:
        self._load(area.sheet)
        values, columns = self._values[area.sheet], range(area.column, area.last_column + 1)
        return [[values.get((row, column)) for column in columns] for row in range(area.row, area.last_row + 1)]

    def number_formats(self, area: Area) -> list[list[str]]:
        return formats_of(self._sheet(area.sheet), area, self.read(area))

    def merged(self, area: Area) -> list[Area]:
        sheet, found = self._sheet(area.sheet), list[Area]()

        def has_blanks(part: Area) -> bool:
            return any(None in row for row in self.read(part))

        for part, is_merged in uniform_parts(area, lambda part: cells_at(sheet, part).merge_cells, has_blanks):
            for cell in (Area(*cell) for cell in part.cells() if is_merged):
                if not any(map(cell.overlaps, found)):
                    whole = cells_at(sheet, cell).merge_area
                    found.append(Area(area.sheet, whole.row, whole.column, *whole.shape))
        return found

    def _put(self, area: Area, rows: Rows) -> list[int]:
        """Write rows, and return those that Excel does not then hold."""
        cells = cells_at(self._sheet(area.sheet), area)
        cells.value = [[_to_excel(value) for value in row] for row in rows]
        return _differing(values_of(cells, (area.rows, area.columns)), rows)

    def write(self, area: Area, rows: Rows) -> None:
        if self.read(area) == rows:
            return
        # Under a filter, Excel writes a block to its visible rows alone, and says nothing. A single row it does write.
        by_rows = area.rows > 1 and is_filtered(self._sheet(area.sheet))
        for index in _differing(self.read(area), rows) if by_rows else self._put(area, rows):
            if self._put(row := area.part(index, 0, 1, area.columns), [rows[index]]):
                raise WorkbookError(
                    Text(
                        f"{row} に書き込めません。フィルターやセルの結合を解除してください。",
                        f"{row} could not be written. Clear any filter on that sheet, and unmerge these cells.",
                    )
                )
        for number, cells in enumerate(rows, area.row):
            self._values[area.sheet].update(((number, c), value) for c, value in enumerate(cells, area.column))
        self._formulas[area.sheet] -= {at for at in self._formulas[area.sheet] if area.holds(*at)}

    def formula_cells(self, area: Area) -> list[Cell]:
        self._load(area.sheet)
        return [(area.sheet, *position) for position in self._formulas[area.sheet] if area.holds(*position)]

    def filled_cells(self, area: Area) -> list[Cell]:
        self._load(area.sheet)
        values = self._values[area.sheet]
        return [(area.sheet, *at) for at, value in values.items() if value is not None and area.holds(*at)]

    def calculate_inputs(self, inputs: Sequence[Area], outputs: Sequence[Area]) -> Findings:
        """Excel may be in manual calculation, with inputs' formulas out of date."""
        self._book.app.calculate()
        self._values.clear()
        return Findings([], [])
