"""A table of inputs as it stands on a sheet: found by its name, and read and written by its headings."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from riskevac_xl.core.errors import Problem
from riskevac_xl.core.inputs.columns import UNCALCULATED, Columns, Remark, TypedColumn, Weight
from riskevac_xl.core.inputs.fields import Table
from riskevac_xl.core.inputs.grid import MARK_IT, Grid, has_headings, judge_row, read_grid
from riskevac_xl.core.inputs.parse import CellError, is_blank
from riskevac_xl.core.text import Language, Text
from riskevac_xl.formats.cells import names
from riskevac_xl.formats.cells.address import LAST_COLUMN, LAST_ROW, Area
from riskevac_xl.formats.cells.book import Book, read_as_seen

Said = tuple[Weight, Problem]
_LOOKED_UNDER = 30  # rows
_BELOW_TABLE = Text(
    "表の下の値は読み込まれません。表の中に行を挿入して入力してください。",
    "this is below the table, and is not read. Insert rows inside the table and type there.",
)
_KEEPS_STALE = Text(
    "表の中にエラー値があると、結果は常に「要再計算」と表示されます。",
    "while this error value is in the table, the results will be shown as out of date.",
)


def body(table: Area) -> Area:
    """The rows under a table's headings.

    Its name covers the headings and a closing row too, so that any row inserted in it falls inside.
    """
    return table.part(1, 0, table.rows - 1, table.columns)


@dataclass(frozen=True)
class SheetTable:
    """A table of inputs, with its columns in whatever order its user has put them.

    `area` is what the name should cover. `places` has each column's offset in it, or None for one that is absent.
    `lost` are the absent columns that the workbook was made with. `floor` is the last row under it, and `edge` the
    last column to its right, before other cells of ours.
    """

    table: Table
    area: Area
    places: tuple[int | None, ...]
    lost: tuple[int, ...]
    remarks: tuple[Remark, ...]
    floor: int
    edge: int

    def cell(self, row: int, column: int, rows: int = 1) -> Area:
        """A cell, counting from the first row under the headings. For an absent column, the whole row."""
        place = self.places[column]
        if place is None:
            return self.area.part(row + 1, 0, rows, self.area.columns)
        return self.area.part(row + 1, place, rows)

    def blocks(self) -> list[Area]:
        """The body, without the columns that are not read."""
        runs: list[list[int]] = []  # of adjoining columns
        for place in sorted(place for place in self.places if place is not None):
            if runs and runs[-1][-1] == place - 1:
                runs[-1].append(place)
            else:
                runs.append([place])
        return [self.area.part(1, run[0], self.area.rows - 1, len(run)) for run in runs]

    def read(self, book: Book) -> Grid:
        return read_grid(self.table, self.places, read_as_seen(book, body(self.area)))

    def data_rows(self, grid: Grid) -> Iterator[int]:
        """The rows that may be written, which are all but the notes. A growing table has no last one."""
        notes = {remark.row - 1 for remark in grid.remarks}
        rows = itertools.count() if self.table.grows else range(self.area.rows - 1)
        return (row for row in rows if row not in notes)

    def write(self, book: Book, number: int, row: Sequence[Any]) -> None:
        """Write a row that is in the table's own order. Other columns are left alone."""
        for block in self.blocks():
            start = block.column - self.area.column
            order = [self.places.index(place) for place in range(start, start + block.columns)]
            book.write(block.part(number, 0, 1, block.columns), [[row[column] for column in order]])

    def has_rows(self, present: list[list[Any]], rows: list[list[Any]]) -> bool:
        """Whether the body starts with these rows, and has nothing after them but notes."""
        held = read_grid(self.table, self.places, present).rows
        return held[: len(rows)] == rows and all(cell is None for row in held[len(rows) :] for cell in row)

    def remade(self, present: list[list[Any]], rows: list[list[Any]]) -> list[list[Any]]:
        """The body with other rows in it. A row is known by all its columns but the last, which is the typed one.

        What the user has added to a row goes with it. If the row is no more, that goes to the end, as notes do.
        """
        places = [place for place in self.places if place is not None]
        notes = {remark.row - 1 for remark in read_grid(self.table, places, present).remarks}
        left = {}  # by the row's number: a note whole, or else the user's own cells
        numbers = {}
        for number, cells in enumerate(present):
            added = [None if place in places else cell for place, cell in enumerate(cells)]
            left[number] = cells if number in notes else added
            numbers[tuple(cells[place] for place in places[:-1])] = number
        made = []
        for row in rows:
            number = numbers.get(tuple(row[:-1]), -1)
            cells = left.pop(number, [None] * self.area.columns)
            for place, value in zip(places, row, strict=True):
                cells[place] = value
            made.append(cells)
        return made + [cells for cells in left.values() if not all(map(is_blank, cells))]

    def with_neighbours(self, book: Book) -> "SheetTable":
        """Widened over the user's columns that adjoin it on the right, as far as they have headings and no formulas."""
        area = self.area
        while area.last_column < self.edge:
            neighbour = area.part(0, area.columns, area.rows)
            if not book.filled_cells(neighbour.part()) or book.formula_cells(neighbour):
                break
            area = area._replace(columns=area.columns + 1)
        return replace(self, area=area)

    def with_column(self, book: Book, column: int, language: Language) -> "SheetTable":
        """Put back a column that was deleted, in the first free one to the right."""
        rows = names.GROWN_ROWS if self.table.grows else self.area.rows
        after = itertools.count(self.area.columns)
        place = next(place for place in after if not book.filled_cells(self.area.part(0, place, rows)))
        book.write(self.area.part(0, place), [[self.table.columns[column].heading(language)]])
        area = self.area._replace(columns=place + 1)
        book.define(self.table.name, area)
        places = (*self.places[:column], place, *self.places[column + 1 :])
        return replace(self, area=area, places=places, lost=tuple(each for each in self.lost if each != column))

    def said(self, remarks: Iterable[Remark]) -> Iterator[Said]:
        """The remarks as problems that know their cells."""
        for each in remarks:
            cell = self.area.part(each.row, each.place)
            yield each.weight, Problem(self.table.name, each.message, each.value, cell=str(cell))

    def error_values(self, book: Book) -> Iterator[Remark]:
        """The first error value in each column that is not read. The workbook cannot compare one with its copy."""
        for place in range(self.area.columns):
            if place in self.places:
                continue
            for row, (cell,) in enumerate(book.read(self.area.part(0, place, self.area.rows))):
                if isinstance(cell, CellError):
                    yield Remark(Weight.WARNING, _KEEPS_STALE, cell, row, place)
                    break

    def under(self, book: Book, titles: Sequence[str]) -> Iterator[Remark]:
        """What is typed past the end of a table that does not grow, down to the next of our `titles`."""
        rows = book.read(self.area.part(self.area.rows, 0, self.floor - self.area.last_row, self.area.columns))
        for number, cells in enumerate(rows, self.area.rows):
            row = [None if place is None else cells[place] for place in self.places]
            filled = [place for place in self.places if place is not None and not is_blank(cells[place])]
            if any(str(cell).startswith(tuple(titles)) for cell in cells):
                return
            if not filled:
                continue
            judged = judge_row(self.table, row, is_last=True)
            is_lone_text = len(filled) == 1 and isinstance(cells[filled[0]], str)
            is_note = judged is not None and judged[0] is not Weight.ERROR
            adjoins_the_table = number == self.area.rows
            message = _BELOW_TABLE
            if is_note:
                weight = Weight.SKIPPED
            elif adjoins_the_table:
                weight = Weight.ERROR
                if is_lone_text:
                    message += MARK_IT
            elif is_lone_text:
                weight = Weight.SKIPPED
            else:
                weight = Weight.WARNING
            yield Remark(weight, message, cells[min(filled)], number, min(filled))


def _surroundings(table: Table, named: Area, others: Iterable[Area]) -> tuple[Area, int]:
    """The table's rows, as far to each side as the next of our own cells; and the last free row under it."""
    rows = max(named.rows, names.GROWN_ROWS) if table.grows else max(named.rows, 2)
    band = Area(named.sheet, named.row, 1, rows, LAST_COLUMN)
    near = [other for other in others if other.sheet == named.sheet]
    beside = [other for other in near if other.overlaps(band._replace(rows=named.rows))]
    left = max((other.last_column + 1 for other in beside if other.last_column < named.column), default=1)
    right = min((other.column - 1 for other in beside if other.column > named.last_column), default=LAST_COLUMN)
    downwards = named._replace(rows=LAST_ROW)
    above_others = [other.row - 1 for other in near if other.row > named.last_row and other.overlaps(downwards)]
    floor = min([*above_others, named.last_row + _LOOKED_UNDER, LAST_ROW])
    return band._replace(column=left, columns=right - left + 1), floor


def _typed_columns(book: Book, named: Area, filled: dict[int, list[int]]) -> dict[int, TypedColumn]:
    """What each column holds, by its offset from the name's first. `filled` has each column's filled rows."""

    def value(row: int, column: int) -> Any:
        return book.read(Area(named.sheet, row, column))[0][0] if row else None

    def is_apart(column: int) -> bool:
        between = [*range(column + 1, named.column), *range(named.last_column + 1, column)]
        return any(other not in filled for other in between)

    typed = {}
    for column in sorted({*filled, *range(named.column, named.last_column + 1)}):
        rows = [row for row in filled.get(column, ()) if row != named.row]
        values = book.read(Area(named.sheet, named.row, column, max(rows, default=named.row) - named.row + 1))
        cells = [UNCALCULATED if values[row - named.row][0] is None else values[row - named.row][0] for row in rows]
        typed[column - named.column] = TypedColumn(
            values[0][0],
            [cell for cell in cells if not is_blank(cell)],
            above=value(named.row - 1, column),
            is_outside=not named.holds(named.row, column),
            is_apart=is_apart(column),
        )
    return typed


def _with_retyped_headings(book: Book, table: Table, named: Area) -> Area:
    """The name's cells, with the row above if that has the headings: one inserted to put them back falls there.

    The columns' own names, which our sheets show there, do not count: they stay behind when cells are moved.
    """
    if named.row == 1:
        return named
    above, first = book.read(named.part(-1, 0, 2, named.columns))
    own_names = [column.name for column in table.columns]
    if has_headings(table, first) or not has_headings(table, [cell for cell in above if cell not in own_names]):
        return named
    return named.part(-1, 0, named.rows + 1, named.columns)


def find_table(book: Book, table: Table, named: Area, others: Iterable[Area], version: float) -> SheetTable:
    """Find a table's columns and its last row, starting from the cells of its name.

    A column that is moved to either end leaves the name's range, so headings are looked for beside it too.
    `others` are the cells of our other names. A growing table takes in whatever is typed under it.
    """
    named = _with_retyped_headings(book, table, named)
    window, floor = _surroundings(table, named, others)
    filled = defaultdict(list)
    for _, row, column in book.filled_cells(window):
        filled[column].append(row)
    columns = Columns(table, _typed_columns(book, named, filled), version)
    used = [place for place in columns.places if place is not None]
    left = min([0, *used])
    right = max([named.columns - 1, *used])
    filled_rows = (row for place in range(left, right + 1) for row in filled.get(named.column + place, ()))
    last = max([named.row, *filled_rows])
    has_grown = table.grows and last > named.last_row
    rows = last - named.row + 2 if has_grown else max(named.rows, 2)  # with the headings and a closing row
    area = named.part(0, left, rows, right - left + 1)
    return SheetTable(
        table,
        area,
        tuple(None if place is None else place - left for place in columns.places),
        tuple(columns.lost),
        tuple(remark._replace(place=remark.place - left) for remark in columns.remarks()),
        max(floor, area.last_row),
        window.last_column,
    )
