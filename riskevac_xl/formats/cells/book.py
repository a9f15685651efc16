"""What a run needs of a workbook. A file and an open Excel window differ only behind this."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from riskevac_xl.core.errors import Problem

from .address import Area, Cell
from .number_formats import as_shown

Rows = Sequence[Sequence[Any]]
CONSTANT_FORMULAS = {"TRUE()", "FALSE()", "#N/A"}  # how LibreOffice saves these values


class FormulaProblems(NamedTuple):
    """The formulas that could not be calculated, and those whose values are in doubt."""

    errors: list[Problem]
    warnings: list[Problem]


class Book(Protocol):
    """A workbook to read and write, whether it is a file or is open in Excel.

    Values are floats, text, booleans, CellError, or None for a blank. Names are in lower case.
    """

    def names(self) -> Iterable[str]:
        """The workbook-level defined names."""

    def area(self, name: str, sheet: str | None = None) -> Area | None:
        """Where a name of the workbook, or of one sheet, points; None if it is missing or is not one rectangle."""

    def define(self, name: str, area: Area, sheet: str | None = None) -> None:
        """Make a name, or point it at other cells."""

    def sheets(self) -> list[str]:
        """The names of the worksheets."""

    @property
    def is_manual(self) -> bool:
        """Whether the user has turned automatic calculation off."""

    def formula_texts(self, sheet: str) -> dict[Cell, str]:
        """A sheet's formulas, without their equals signs."""

    def replace_formula(self, cell: Cell, text: str) -> None:
        """Give a cell that has a formula of ours another one, without its equals sign."""

    def merged(self, area: Area) -> list[Area]:
        """The merged cells that cover a blank cell of an area, and perhaps others that overlap it."""

    def number_formats(self, area: Area) -> list[list[str]]:
        """The format code of each cell that holds a number, by rows."""

    def read(self, area: Area) -> list[list[Any]]:
        """The values of an area, by rows."""

    def write(self, area: Area, rows: Rows) -> None:
        """Replace the contents of an area. Text stays text."""

    def flush(self) -> None:
        """Writes and names may be held back, though they are read back at once. After this they are in the workbook."""

    def formula_cells(self, area: Area) -> list[Cell]:
        """The cells of an area that hold a formula, other than the CONSTANT_FORMULAS."""

    def filled_cells(self, area: Area) -> list[Cell]:
        """The cells of an area that hold anything."""

    def calculate_inputs(self, inputs: Sequence[Area], outputs: Sequence[Area]) -> FormulaProblems:
        """Bring the formulas among the inputs up to date, and report those that cannot be, or are in doubt."""


def read_formatted(book: Book, area: Area) -> list[list[Any]]:
    """The values, with each number as its format shows it."""
    rows = book.read(area)
    if not any(type(value) is float for row in rows for value in row):
        return rows
    return [list(map(as_shown, *pair)) for pair in zip(rows, book.number_formats(area), strict=True)]


def places_under(merged: Area, area: Area) -> Iterator[tuple[int, int]]:
    """The rows and columns, from 0 within `area`, that merged cells cover."""
    for row in range(max(area.row, merged.row), min(area.last_row, merged.last_row) + 1):
        for column in range(max(area.column, merged.column), min(area.last_column, merged.last_column) + 1):
            yield row - area.row, column - area.column


def read_as_seen(book: Book, area: Area) -> list[list[Any]]:
    """The values as their author means them: with their number formats, and a merged one in each cell under it."""
    rows = read_formatted(book, area)
    for merged in book.merged(area):
        value = read_formatted(book, merged.part())[0][0]
        for row, column in places_under(merged, area):
            rows[row][column] = value
    return rows
