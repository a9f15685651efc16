"""What a run needs of a workbook. A file and an open Excel window differ only behind this."""

from collections.abc import Iterable, Sequence
from typing import Any, Protocol

from ..errors import Problem
from .address import Area, Cell

Rows = Sequence[Sequence[Any]]
CONSTANT_FORMULAS = {"TRUE()", "FALSE()", "#N/A"}  # how LibreOffice saves these values


class Book(Protocol):
    """Values are floats, text, booleans, dates, CellError, or None for a blank. Names are in lower case."""

    def names(self) -> Iterable[str]:
        """The workbook-level defined names."""

    def area(self, name: str) -> Area | None:
        """Where a name points; None if it is missing or is not one rectangle."""

    def define(self, name: str, area: Area) -> None:
        """Point an existing name at other cells."""

    def read(self, area: Area) -> list[list[Any]]:
        """The values of an area, by rows."""

    def write(self, area: Area, rows: Rows) -> None:
        """Replace the contents of an area. Text stays text."""

    def formula_cells(self, area: Area) -> list[Cell]:
        """The cells of an area that hold a formula, other than the CONSTANT_FORMULAS."""

    def filled_cells(self, area: Area) -> list[Cell]:
        """The cells of an area that hold anything."""

    def calculate_inputs(self, inputs: Sequence[Area], outputs: Sequence[Area]) -> list[Problem]:
        """Bring the formulas among the inputs up to date, and report those that cannot be."""
