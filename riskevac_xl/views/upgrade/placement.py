"""Where each cell of one of our sheets goes in its new layout, and what the user has added to it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from riskevac_xl.core.inputs.parse import as_words
from riskevac_xl.formats.cells.address import LAST_COLUMN, LAST_ROW, Area, Cell
from riskevac_xl.formats.cells.names import is_our_formula
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.views.kind import AnyKind
from riskevac_xl.views.workbooks.tables import SheetTable
from riskevac_xl.views.workbooks.template import digest, loose_cells, our_names

from .columns import MovedTable, Shift


def shifted(area: Area, shift: Shift) -> Area:
    return area._replace(row=max(area.row + shift[0], 1), column=max(area.column + shift[1], 1))


class _Anchors:
    """The names and labels whose shifts are known."""

    def __init__(self, shifts: Mapping[Area, Shift]) -> None:
        self._shifts = list(shifts.values())
        edges = [(area.row, area.last_row, area.column, area.last_column) for area in shifts]
        self._top, self._bottom, self._left, self._right = np.array(edges, np.int64).reshape(-1, 4).T

    def shift_near(self, row: int, column: int) -> Shift:
        """That of the nearest by rows, and among those by columns."""
        if not self._shifts:
            return 0, 0
        rows_away = np.maximum(np.maximum(self._top - row, row - self._bottom), 0)
        columns_away = np.maximum(np.maximum(self._left - column, column - self._right), 0)
        return self._shifts[int(np.argmin(rows_away * LAST_COLUMN + columns_away))]


def _labels(book: WorkbookFile, cells: Iterable[Cell]) -> dict[str, list[Cell]]:
    found = defaultdict(list)
    for cell in (cell for cell in cells if cell not in book.sheet(cell[0]).formulas):
        found[digest(as_words(book.value(cell)))].append(cell)
    return found


class Placement:
    """A named cell goes where its name does, a table's by its heading, and any other with the nearest name or label."""

    def __init__(
        self, old: WorkbookFile, new: WorkbookFile, kind: AnyKind, sheet: str, tables: Mapping[str, SheetTable]
    ) -> None:
        self._old, self._new, self.sheet = old, new, sheet
        before, after = ({n: a for n, a in our_names(book, kind).items() if a.sheet == sheet} for book in (old, new))
        self.tables = [MovedTable(tables[name], after[name]) for name in before if name in tables and name in after]
        whole = {name: area for name, area in before.items() if name in after and name not in tables}
        self._named = {a: (after[n].row - a.row, after[n].column - a.column) for n, a in whole.items()}
        for table in self.tables:
            self._named |= table.shifts()
        self._loose = loose_cells(old, kind, sheet)
        self._inside = [cell for name in before if name in tables for cell in old.filled_cells(tables[name].area)]
        self._labels, labels = _labels(old, self._loose), _labels(new, drawn := loose_cells(new, kind, sheet))
        pairs = (
            (cells[0], labels[key][0]) for key, cells in self._labels.items() if len(cells) == len(labels[key]) == 1
        )
        self._anchors = _Anchors({Area(*a): (b[1] - a[1], b[2] - a[2]) for a, b in pairs} | self._named)
        self._taken = [*after.values(), *new.sheet(sheet).merged, *(Area(*cell) for cell in drawn)]
        self.notes: dict[Cell, Area] = {}

    def _shift(self, row: int, column: int) -> Shift:
        if note := self.notes.get((self.sheet, row, column)):
            return note.row - row, note.column - column
        return self._anchors.shift_near(row, column)

    def near(self, area: Area) -> Area:
        """For something that only has to stay beside what it was beside."""
        return shifted(area, self._shift(area.row, area.column))

    def _is_redrawn(self, cell: Cell) -> bool:
        target = self.near(Area(*cell)).corner
        if formula := self._old.sheet(self.sheet).formulas.get(cell):
            return is_our_formula(formula.text) and target in self._new.sheet(self.sheet).formulas
        return bool(self._old.value(cell) == self._new.value(target))

    def own_labels(self) -> Counter[str]:
        """The digests of the texts that the new layout has in the same place."""
        return Counter(key for key, cells in self._labels.items() for cell in cells if self._is_redrawn(cell))

    def is_free(self, area: Area) -> bool:
        return not any(map(area.overlaps, self._taken))

    def place_notes(self, retired: Counter[str], commented: Iterable[Cell], covered: Iterable[Area]) -> None:
        """`retired` has the texts that we drew and no longer do. A note goes to the right of anything in its way."""
        formulas = self._old.sheet(self.sheet).formulas
        notes = {cell for cell in self._loose if cell in formulas and not is_our_formula(formulas[cell].text)}
        for key, cells in self._labels.items():
            others = [cell for cell in cells if not self._is_redrawn(cell)]
            notes.update(others[retired[key] :])
            retired[key] = max(retired[key] - len(others), 0)
        notes.update(c for c in commented if c not in self._loose and not any(a.holds(*c[1:]) for a in self._named))
        self._taken += covered
        beside: dict[Cell, Area] = {}
        for table in self.tables:
            notes.difference_update(table.headings())
            beside |= table.places_of(table.added({*notes, *self._inside, *self._loose}))
        for cell in [*sorted(beside), *sorted(notes.difference(beside))]:
            target = beside.get(cell) or self.near(Area(*cell))
            while not self.is_free(target):
                target = target.part(0, 1)
            self.notes[cell] = target
            self._taken.append(target)

    def exactly(self, area: Area) -> Area | None:
        """For a reference: None unless it will hold what it held."""
        inside = {shift for named, shift in self._named.items() if named.overlaps(area)}
        inside |= {self._shift(*cell[1:]) for cell in self.notes if area.holds(*cell[1:])}
        if area.rows == LAST_ROW or area.columns == LAST_COLUMN:
            return area if all(shift[area.rows == LAST_ROW] == 0 for shift in inside) else None
        if area.is_cell and not inside:
            is_blank = area.corner not in self._loose and self.is_free(self.near(area))
            return (
                self.near(area) if is_blank or (area.corner in self._loose and self._is_redrawn(area.corner)) else None
            )
        target = shifted(area, next(iter(inside))) if len(inside) == 1 else self.near(area)
        strangers = (
            named
            for named, shift in self._named.items()
            if not named.overlaps(area) and shifted(named, shift).overlaps(target)
        )
        return None if len(inside) > 1 or any(strangers) else target
