"""Writing to an open sheet in blocks, and the text of a message box."""

import random

import numpy as np
import pytest

from riskevac_xl import WorkbookError
from riskevac_xl.apps.excel.blocks import SheetWrites, joined
from riskevac_xl.apps.excel.session import for_a_box
from riskevac_xl.formats.cells.address import Area


def cells_of(areas):
    return {cell for area in areas for cell in area.cells()}


def test_joining_covers_the_same_cells_and_no_other():
    dice, saved = random.Random(1), 0
    for _ in range(300):
        areas = [Area("S", *(dice.randint(1, most) for most in (6, 3, 2, 2))) for _ in range(8)]
        blocks = joined(areas)
        assert cells_of(blocks) == cells_of(areas)
        saved += len(areas) - len(blocks)
    assert saved > 600


class Sheet:
    """It ignores a write to a cell that is `deaf`, as Excel does under a merge."""

    def __init__(self, deaf=()):
        self.cells, self.puts, self.deaf = {}, [], deaf

    def is_filtered(self, _):
        return False

    def put(self, area, rows):
        self.puts.append(str(area))
        for cell, value in zip(area.cells(), (value for row in rows for value in row), strict=True):
            assert type(value) in (float, str) and (area.is_cell or len(str(value)) <= 8203)
            if cell[1:] not in self.deaf:
                self.cells[cell[1:]] = value.removeprefix("'") or None if isinstance(value, str) else value

    def values(self, area):
        columns = range(area.column, area.last_column + 1)
        return [[self.cells.get((row, column)) for column in columns] for row in range(area.row, area.last_row + 1)]


def sent(sheet, values):
    writes = SheetWrites(sheet, "S")
    for row, value in enumerate(values, 1):
        writes.add(Area("S", row, 1), {(row, 1): value}, [(row, 1)])
    writes.send()
    return sheet.values(Area("S", 1, 1, len(values)))


def test_neighbours_go_in_one_call_but_a_long_text_in_its_own():
    values = [np.float64(1.5), "=1+1", "x" * 9000, None]
    assert sent(sheet := Sheet(), values) == [[value] for value in values]
    assert sheet.puts == ["S!A1:A4", "S!A3"]


def test_a_cell_that_excel_does_not_take_is_named():
    with pytest.raises(WorkbookError, match="S!A2 could not be written"):
        sent(Sheet(deaf=[(2, 1)]), [1.0, 2.0, 3.0])


@pytest.mark.parametrize(
    "text", ["あ" * 2000, "あいうえお" * 20 + "\n" + "x" * 990, "室の面積\n" * 40, "x" * 3000 + "\ny"]
)
def test_a_message_box_says_that_it_was_cut(text):
    shown = for_a_box(text)
    assert len(shown.encode("cp932")) <= 1024 and len(shown.splitlines()) <= 26
    assert "…" in shown and shown[:4] == text[:4]


def test_a_short_message_is_shown_whole():
    assert for_a_box("一\ntwo") == "一\ntwo"
