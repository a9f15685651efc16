"""Rectangles of cells, and their A1 references. Rows and columns count from 1."""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
Cell = tuple[str, int, int]  # sheet, row, column

_CORNER = r"(?:\$?([A-Za-z]{1,3}))?(?:\$?([0-9]{1,7}))?"
_RANGE = re.compile(f"{_CORNER}(?::{_CORNER})?")
_SHEET = re.compile(r"(?:'((?:[^']|'')+)'|([^'!,()\s]+))!(.+)", re.DOTALL)


@functools.cache
def letters(column: int) -> str:
    """A column's name, from its number.

    >>> letters(1), letters(28)
    ('A', 'AB')
    """
    before, last = divmod(column - 1, 26)
    return (letters(before) if before else "") + chr(ord("A") + last)


@functools.cache
def column_number(name: str) -> int:
    number = 0
    for letter in name.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


class Area(NamedTuple):
    """A rectangle of cells: its top left corner, and its size."""

    sheet: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1

    @property
    def last_row(self) -> int:
        return self.row + self.rows - 1

    @property
    def last_column(self) -> int:
        return self.column + self.columns - 1

    @property
    def corner(self) -> Cell:
        return self.sheet, self.row, self.column

    @property
    def is_cell(self) -> bool:
        return self.rows == self.columns == 1

    def a1(self, mark: str = "") -> str:
        """As B2 or B2:C5, with `mark` before each column and row."""
        first = f"{mark}{letters(self.column)}{mark}{self.row}"
        return first if self.is_cell else f"{first}:{mark}{letters(self.last_column)}{mark}{self.last_row}"

    @property
    def reference(self) -> str:
        """As a formula or a defined name has it."""
        return f"{quoted(self.sheet)}!{self.a1('$')}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.a1()}"

    def part(self, row: int = 0, column: int = 0, rows: int = 1, columns: int = 1) -> "Area":
        """An area at an offset from this one's corner."""
        return Area(self.sheet, self.row + row, self.column + column, rows, columns)

    def holds(self, row: int, column: int) -> bool:
        return 0 <= row - self.row < self.rows and 0 <= column - self.column < self.columns

    def overlaps(self, other: "Area") -> bool:
        return (
            self.sheet == other.sheet
            and -other.rows < other.row - self.row < self.rows
            and -other.columns < other.column - self.column < self.columns
        )

    def cells(self) -> Iterator[Cell]:
        columns = range(self.column, self.column + self.columns)
        return ((self.sheet, row, column) for row in range(self.row, self.row + self.rows) for column in columns)


def split_sheet(reference: str) -> tuple[str | None, str]:
    """The sheet that a reference names, if any, and the rest of it."""
    match = _SHEET.fullmatch(reference)
    if match is None:
        return None, reference
    in_quotes, bare, rest = match.groups()
    return (in_quotes.replace("''", "'") if in_quotes else bare), rest


def parse_range(sheet: str, text: str) -> Area | None:
    """A1, A1:B2, A:B or 1:2; None for anything else."""
    match = _RANGE.fullmatch(text)
    if match is None:
        return None
    left, top, right, bottom = match.groups()
    has_two_corners = ":" in text
    if not has_two_corners:
        right, bottom = left, top
    corners_are_alike = bool(left) == bool(right) and bool(top) == bool(bottom)
    names_cells = left and top
    names_whole_lines = has_two_corners and (left or top)
    if not (corners_are_alike and (names_cells or names_whole_lines)):
        return None
    first_row, last_row = sorted((int(top), int(bottom))) if top else (1, LAST_ROW)
    first, last = sorted((column_number(left), column_number(right))) if left else (1, LAST_COLUMN)
    if first_row < 1 or last_row > LAST_ROW or last > LAST_COLUMN:
        return None
    return Area(sheet, first_row, first, last_row - first_row + 1, last - first + 1)


def parse_reference(reference: str) -> Area | None:
    """One rectangle on a named sheet; None for anything else.

    >>> str(parse_reference("='It''s'!$B$2:$C$5"))
    "It's!B2:C5"
    """
    sheet, rest = split_sheet(reference.strip().removeprefix("="))
    return parse_range(sheet, rest) if sheet and sheet != "#REF" else None
