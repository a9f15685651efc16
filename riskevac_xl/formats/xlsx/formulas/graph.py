"""Which formulas read which cells. Ranges are never expanded into edges, so a running sum costs no n²."""

import bisect
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from riskevac_xl.formats.cells.address import Area, Cell
from riskevac_xl.formats.xlsx.sheet_xml import Formula

from .syntax import Reach


class Graph:
    """The dependencies among a workbook's formulas, to follow in either direction."""

    def __init__(self, formulas: dict[Cell, Formula], reaches: dict[Cell, Reach]) -> None:
        self._formulas, self._reaches = formulas, reaches
        self._readers: dict[Area, list[Cell]] = defaultdict(list)
        for cell, reach in reaches.items():
            for area in reach.reads:
                self._readers[area].append(cell)
        self._singles: dict[str, list[Area]] = defaultdict(list)
        self._ranges: dict[str, list[Area]] = defaultdict(list)
        for area in self._readers:
            (self._singles if area.is_cell else self._ranges)[area.sheet].append(area)
        self._edges = {
            sheet: np.array([(a.row, a.last_row, a.column, a.last_column) for a in areas]).T.copy()
            for sheet, areas in self._ranges.items()
        }

    def _read_areas(self, area: Area, unseen: dict[str, Any]) -> list[Area]:
        """The areas that formulas read and that overlap this one. Each range is given out once."""
        found = [area] if area.is_cell else [a for a in self._singles[area.sheet] if area.holds(a.row, a.column)]
        if area.sheet in self._edges:
            top, bottom, left, right = self._edges[area.sheet]
            hit = (top <= area.last_row) & (bottom >= area.row) & (left <= area.last_column) & (right >= area.column)
            indexes = np.flatnonzero(hit & unseen[area.sheet])
            unseen[area.sheet][indexes] = False
            found += [self._ranges[area.sheet][index] for index in indexes]
        return found

    def downstream(self, changed: Iterable[Area]) -> set[Cell]:
        """The formulas that depend on these cells."""
        found: set[Cell] = set()
        waiting = list(changed)
        unseen = {sheet: np.ones(len(areas), bool) for sheet, areas in self._ranges.items()}
        while waiting:
            for area in self._read_areas(waiting.pop(), unseen):
                new = set(self._readers.get(area, ())) - found
                found |= new
                waiting += [self._formulas[cell].extent for cell in new]
        return found

    def with_downstream(self, cells: Iterable[Cell]) -> set[Cell]:
        cells = set(cells)
        return cells | self.downstream(self._formulas[cell].extent for cell in cells)

    def upstream(self, areas: Iterable[Area]) -> set[Cell]:
        """The formulas in these areas, and all that they depend on."""
        unseen: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for sheet, row, column in sorted(self._formulas):
            unseen[sheet][column].append(row)
        arrays = {cell for cell, formula in self._formulas.items() if not formula.extent.is_cell}
        found: set[Cell] = set()
        waiting = list(areas)
        while waiting:
            area = waiting.pop()
            new = [cell for cell in arrays if area.overlaps(self._formulas[cell].extent)]
            arrays.difference_update(new)
            columns = unseen[area.sheet]
            covered = [area.column] if area.columns == 1 else [c for c in columns if area.holds(area.row, c)]
            for column in covered:
                rows = columns[column]
                inside = slice(bisect.bisect_left(rows, area.row), bisect.bisect_right(rows, area.last_row))
                new += [(area.sheet, row, column) for row in rows[inside]]
                del rows[inside]
            found.update(new)
            waiting += [read for cell in new for read in self._reaches[cell].reads]
        return found
