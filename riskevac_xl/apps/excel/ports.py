"""The few things that a run asks of an open workbook. On Windows each use of a member is a call across processes."""

import functools
import sys
from collections.abc import Sequence
from typing import Any, Literal, Protocol

from riskevac_xl.formats.cells.address import Area, parse_range
from riskevac_xl.formats.cells.book import Rows

from .ranges import cells_at, own_rows, values_of

# A format or a flag is None for cells that differ. The address of a merged area is asked of one cell only.
Question = Literal["format", "is_merged", "merged_area"]


class Port(Protocol):
    """A way to ask things of an open workbook. `asks_in_bulk` is whether many questions cost no more than one."""

    asks_in_bulk: bool

    def names(self) -> list[tuple[str, str]]:
        """Each name, with its sheet if it has one, and its formula."""

    def point(self, place: int, formula: str) -> None:
        """Change a name, by its place in `names`. By its text, Excel could give the active sheet's namesake."""

    def add_name(self, name: str, formula: str, sheet: str | None) -> None: ...

    def sheets(self) -> list[str]: ...

    def used(self, sheet: str) -> tuple[Area, list[list[Any]], Any]:
        """The used area, its values, and its formulas as `formulas` gives them."""

    def values(self, area: Area) -> list[list[Any]]: ...

    def formulas(self, area: Area) -> Any:
        """Rows of texts, or the text of a single cell."""

    def put(self, area: Area, rows: Rows) -> None:
        """As if they were typed."""

    def put_formula(self, cell: Area, formula: str) -> None: ...

    def is_filtered(self, sheet: str) -> bool: ...

    def ask(self, question: Question, areas: Sequence[Area]) -> list[Any]:
        """An answer for each area. They are all on one sheet."""


def _formula(name: Any, member: str) -> str:
    try:
        return str(getattr(name, member))
    except Exception:  # a damaged name, which may well be none of ours
        return ""


class ComPort:
    """Excel's own objects, for xlwings' ranges make dozens of calls for one.

    `macros` names the open file that has RiskEvacCells.bas. Its loops run inside Excel, and save hundreds of calls.
    """

    def __init__(self, book: Any, macros: str | None) -> None:
        self._book, self._app, self.asks_in_bulk = book, book.Application, macros is not None
        self._module = "'" + (macros or "").replace("'", "''") + "'!"
        self._names, self._worksheets = book.Names, book.Worksheets
        self._sheet = functools.cache(lambda title: self._worksheets(title))
        self._cells = functools.cache(lambda area: self._sheet(area.sheet).Range(area.a1()))

    def names(self) -> list[tuple[str, str]]:
        if not self.asks_in_bulk:
            return [(name.Name, _formula(name, "RefersTo")) for name in self._names]
        listed = self._app.Run(f"{self._module}RbNames", self._book) or ()
        return [(name or "", formula or "") for name, formula in zip(listed[::2], listed[1::2], strict=True)]

    def point(self, place: int, formula: str) -> None:
        self._names(place + 1).RefersTo = formula

    def add_name(self, name: str, formula: str, sheet: str | None) -> None:
        (self._sheet(sheet).Names if sheet else self._names).Add(name, formula)

    def sheets(self) -> list[str]:
        if self.asks_in_bulk:
            return list(self._app.Run(f"{self._module}RbSheets", self._book) or ())
        return [sheet.Name for sheet in self._worksheets]

    def used(self, sheet: str) -> tuple[Area, list[list[Any]], Any]:
        cells = self._sheet(sheet).UsedRange
        area = parse_range(sheet, cells.Address)
        assert area
        return area, own_rows(cells.Value2, area), cells.Formula

    def values(self, area: Area) -> list[list[Any]]:
        return own_rows(self._cells(area).Value2, area)

    def formulas(self, area: Area) -> Any:
        return self._cells(area).Formula

    def put(self, area: Area, rows: Rows) -> None:
        self._cells(area).Value = rows[0][0] if area.is_cell else rows

    def put_formula(self, cell: Area, formula: str) -> None:
        self._cells(cell).Formula = formula

    def is_filtered(self, sheet: str) -> bool:
        return bool(self._sheet(sheet).FilterMode)

    def ask(self, question: Question, areas: Sequence[Area]) -> list[Any]:
        if self.asks_in_bulk:
            addresses = [area.a1() for area in areas]
            return list(self._app.Run(f"{self._module}RbLooks", self._sheet(areas[0].sheet), question, addresses))
        if question == "merged_area":
            return [self._cells(area).MergeArea.Address for area in areas]
        return [getattr(self._cells(area), "NumberFormat" if question == "format" else "MergeCells") for area in areas]


class XlwingsPort:
    """For a Mac, which has no COM."""

    asks_in_bulk = False

    def __init__(self, book: Any) -> None:
        self._book = book
        self._sheet = functools.cache(lambda title: book.sheets[title])

    def _cells(self, area: Area) -> Any:
        return cells_at(self._sheet(area.sheet), area)

    def names(self) -> list[tuple[str, str]]:
        return [(name.name, _formula(name, "refers_to")) for name in self._book.names]

    def point(self, place: int, formula: str) -> None:
        list(self._book.names)[place].refers_to = formula

    def add_name(self, name: str, formula: str, sheet: str | None) -> None:
        (self._sheet(sheet) if sheet else self._book).names.add(name, formula)

    def sheets(self) -> list[str]:
        return [sheet.name for sheet in self._book.sheets]

    def used(self, sheet: str) -> tuple[Area, list[list[Any]], Any]:
        cells = self._sheet(sheet).used_range
        area = Area(sheet, cells.row, cells.column, *cells.shape)
        return area, values_of(cells, area), cells.formula

    def values(self, area: Area) -> list[list[Any]]:
        return values_of(self._cells(area), area)

    def formulas(self, area: Area) -> Any:
        return self._cells(area).formula

    def put(self, area: Area, rows: Rows) -> None:
        self._cells(area).value = rows

    def put_formula(self, cell: Area, formula: str) -> None:
        self._cells(cell).formula = formula

    def is_filtered(self, sheet: str) -> bool:
        """Unknown here. Rows that a filter keeps from being written are found when they are read back."""
        return False

    def ask(self, question: Question, areas: Sequence[Area]) -> list[Any]:
        if question == "merged_area":
            return [self._cells(area).merge_area.address for area in areas]
        return [
            getattr(self._cells(area), "number_format" if question == "format" else "merge_cells") for area in areas
        ]


def port_to(book: Any, macros: str | None) -> Port:
    """`book` is an `xlwings.Book`."""
    return XlwingsPort(book) if sys.platform == "darwin" else ComPort(book.api, macros)
