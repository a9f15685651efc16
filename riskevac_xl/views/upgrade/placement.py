"""Where each cell of one of our sheets goes in its new layout, and what the user has added to it."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping

import numpy as np

from riskevac_xl.core.inputs.parse import as_words
from riskevac_xl.formats.cells.address import LAST_COLUMN, LAST_ROW, Area, Cell
from riskevac_xl.formats.cells.names import is_our_formula
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.views.kind import AnyKind
from riskevac_xl.views.workbooks.tables import SheetTable
from riskevac_xl.views.workbooks.template import digest, loose_cells, our_names_on

from .columns import MovedTable, Shift


def shifted(area: Area, shift: Shift) -> Area:
    down, right = shift
    return area._replace(row=max(area.row + down, 1), column=max(area.column + right, 1))


def _shift_between(before: Area, after: Area) -> Shift:
    return after.row - before.row, after.column - before.column


class _Anchors:
    """The names and labels whose shifts are known."""

    def __init__(self, shifts: Mapping[Area, Shift]) -> None:
        self._shifts = list(shifts.values())
        edges = [(area.row, area.last_row, area.column, area.last_column) for area in shifts]
        self._top, self._bottom, self._left, self._right = np.array(edges, np.int64).reshape(-1, 4).T

    def shift_near(self, row: int, column: int) -> Shift:
        """The shift of the nearest anchor by rows, and among those by columns."""
        if not self._shifts:
            return 0, 0
        rows_away = np.maximum(np.maximum(self._top - row, row - self._bottom), 0)
        columns_away = np.maximum(np.maximum(self._left - column, column - self._right), 0)
        return self._shifts[int(np.argmin(rows_away * LAST_COLUMN + columns_away))]


def _labels(book: WorkbookFile, cells: Iterable[Cell]) -> dict[str, list[Cell]]:
    """The cells that have no formula, by the digests of their texts."""
    found = defaultdict(list)
    for cell in cells:
        if cell not in book.sheet(cell[0]).formulas:
            found[digest(as_words(book.value(cell)))].append(cell)
    return found


def _label_shifts(before: Mapping[str, list[Cell]], after: Mapping[str, list[Cell]]) -> dict[Area, Shift]:
    """The shift of each label that stands exactly once in each layout."""
    shifts = {}
    for key, old in before.items():
        new = after.get(key, [])
        if len(old) == 1 and len(new) == 1:
            shifts[Area(*old[0])] = _shift_between(Area(*old[0]), Area(*new[0]))
    return shifts


def _named_shifts(before: Mapping[str, Area], after: Mapping[str, Area], tables: Container[str]) -> dict[Area, Shift]:
    """The shift of each name that both layouts have. Tables are left out, since they move column by column."""
    whole = (name for name in before if name in after and name not in tables)
    return {before[name]: _shift_between(before[name], after[name]) for name in whole}


class Placement:
    """Where the cells of one sheet go. `notes` has the new place of each that the user has added.

    A named cell goes where its name does, a table's by its heading, and any other with the nearest name or label.
    """

    def __init__(
        self, old: WorkbookFile, new: WorkbookFile, kind: AnyKind, sheet: str, tables: Mapping[str, SheetTable]
    ) -> None:
        self._old, self._new, self.sheet = old, new, sheet
        before = our_names_on(old, kind, sheet)
        after = our_names_on(new, kind, sheet)
        self.tables = [MovedTable(tables[name], after[name]) for name in before if name in tables and name in after]
        self._named = _named_shifts(before, after, tables)
        for table in self.tables:
            self._named |= table.shifts()
        self._loose = loose_cells(old, kind, sheet)
        self._in_tables = [cell for name in before if name in tables for cell in old.filled_cells(tables[name].area)]
        self._labels = _labels(old, self._loose)
        drawn = loose_cells(new, kind, sheet)
        self._anchors = _Anchors(_label_shifts(self._labels, _labels(new, drawn)) | self._named)
        self._taken = [*after.values(), *new.sheet(sheet).merged, *(Area(*cell) for cell in drawn)]
        self.notes: dict[Cell, Area] = {}

    def _shift(self, row: int, column: int) -> Shift:
        if note := self.notes.get((self.sheet, row, column)):
            return note.row - row, note.column - column
        return self._anchors.shift_near(row, column)

    def near(self, area: Area) -> Area:
        """The new place of something that only has to stay beside what it was beside."""
        return shifted(area, self._shift(area.row, area.column))

    def _is_redrawn(self, cell: Cell) -> bool:
        """Whether the new layout has the same label, or a formula of ours, where this cell goes."""
        target = self.near(Area(*cell)).corner
        if formula := self._old.sheet(self.sheet).formulas.get(cell):
            return is_our_formula(formula.text) and target in self._new.sheet(self.sheet).formulas
        return bool(self._old.value(cell) == self._new.value(target))

    def own_labels(self) -> Counter[str]:
        """The digests of the texts that the new layout has in the same place."""
        return Counter(key for key, cells in self._labels.items() for cell in cells if self._is_redrawn(cell))

    def is_free(self, area: Area) -> bool:
        return not any(map(area.overlaps, self._taken))

    def _is_named(self, cell: Cell) -> bool:
        _, row, column = cell
        return any(area.holds(row, column) for area in self._named)

    def _find_notes(self, retired: Counter[str], commented: Iterable[Cell]) -> set[Cell]:
        """The user's own formulas, texts and comments. A text that is found to be ours is taken out of `retired`."""
        formulas = self._old.sheet(self.sheet).formulas
        notes = {cell for cell in self._loose if cell in formulas and not is_our_formula(formulas[cell].text)}
        for key, cells in self._labels.items():
            others = [cell for cell in cells if not self._is_redrawn(cell)]
            notes.update(others[retired[key] :])
            retired[key] = max(retired[key] - len(others), 0)
        notes.update(cell for cell in commented if cell not in self._loose and not self._is_named(cell))
        return notes

    def place_notes(self, retired: Counter[str], commented: Iterable[Cell], covered: Iterable[Area]) -> None:
        """Find a place for each note, to the right of anything in its way.

        `retired` has the texts that we drew and no longer do. `covered` are the cells under the new charts.
        """
        notes = self._find_notes(retired, commented)
        self._taken += covered
        beside: dict[Cell, Area] = {}
        for table in self.tables:
            notes.difference_update(table.headings())
            beside |= table.places_of(table.added({*notes, *self._in_tables, *self._loose}))
        for cell in [*sorted(beside), *sorted(notes.difference(beside))]:
            target = beside.get(cell) or self.near(Area(*cell))
            while not self.is_free(target):
                target = target.part(0, 1)
            self.notes[cell] = target
            self._taken.append(target)

    def _shifts_inside(self, area: Area) -> set[Shift]:
        """The shifts of the named cells and the notes in an area."""
        of_names = {shift for named, shift in self._named.items() if named.overlaps(area)}
        of_notes = {self._shift(row, column) for _, row, column in self.notes if area.holds(row, column)}
        return of_names | of_notes

    def _keeps_its_content(self, cell: Area) -> bool:
        """Of a cell that is neither named nor a note: whether it is a label that is drawn again, or stays blank."""
        if cell.corner in self._loose:
            return self._is_redrawn(cell.corner)
        return self.is_free(self.near(cell))

    def _gains_a_name(self, area: Area, target: Area) -> bool:
        """Whether named cells that were outside the area move into its new place."""
        outside = (shifted(named, shift) for named, shift in self._named.items() if not named.overlaps(area))
        return any(map(target.overlaps, outside))

    def exactly(self, area: Area) -> Area | None:
        """The new place of the cells of a reference. None unless it will hold what it held."""
        shifts = self._shifts_inside(area)
        if area.rows == LAST_ROW:  # whole columns
            return area if all(right == 0 for _, right in shifts) else None
        if area.columns == LAST_COLUMN:  # whole rows
            return area if all(down == 0 for down, _ in shifts) else None
        if area.is_cell and not shifts:
            return self.near(area) if self._keeps_its_content(area) else None
        if len(shifts) > 1:
            return None
        target = shifted(area, shifts.pop()) if shifts else self.near(area)
        return None if self._gains_a_name(area, target) else target
