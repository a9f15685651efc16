"""An upgrade puts our columns back in order, and loses nothing that was added in, beside or under a table."""

import pytest

from riskevac_xl import InputError
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.views.upgrade.workbook import upgraded
from riskevac_xl.views.workbooks.reading import kind_of, value_of
from riskevac_xl.views.workbooks.template import rule_digest
from tests.support.tables import REMARKS, arrange, cells_with, edited, example, put, read, rows_of, turn_round


def upgrade(book):
    return FileBook(upgraded(book.to_bytes()).to_bytes())


def on_sheet(book, sheet, value):
    return [cell.a1() for cell in cells_with(book, value) if cell.sheet == sheet]


def test_moved_columns_and_remarks_of_format_1():
    expected = rows_of(book := example("tunnel-ja", 1))
    turn_round(book)
    book = upgrade(book)
    assert (rows_of(book), read(book).warnings) == (expected, [])
    for table in kind_of(book).form.tables:
        beside = book.area(table.name).part(0, len(table.columns), 3)
        assert book.read(beside) == [[REMARKS], [f"{table.name} の備考"], [12.5]]


def test_a_floor_of_format_2_with_all_that_people_do():
    book = example("floor-en", 2)
    arrange(book, "rooms", [["No.", 1.0, 2.0], 0, 2, 1, [REMARKS, "Name"], *range(3, 9)])
    put(book, "1 Rooms", "C5", ["height"])
    put(book, "1 Rooms", "B40", ["※ gross areas"])
    put(book, "1 Openings", "Q5", ["Maker", "Memo", None, "Name"], ["A", None, None, "x"], [None, "new", None, "y"])
    book = edited(book, deleting=["1 Fans", "1 Vents (B)"])
    expected, warned = rows_of(book), [problem.value for problem in read(book).warnings if problem.cell]
    book = upgrade(book)
    assert rows_of(book) == expected
    assert [problem.value for problem in read(book).warnings] == warned == ["Maker"]
    beside = book.read(book.area("rooms").part(0, 21, 3, 3))
    assert beside == [["No.", REMARKS, None], [1, "Name", None], [2, None, None]]
    assert on_sheet(book, "1 Rooms", "※ gross areas") == ["A40"]
    beside = book.read(book.area("openings").part(0, 17, 3, 4))
    assert beside == [["Maker", "Memo", None, "Name"], ["A", None, None, "x"], [None, "new", None, "y"]]
    assert book.area("fans").sheet == "1 Fans"


def test_our_highlights_are_known_as_libreoffice_saves_them():
    drawn = 'IF(results_current,IFERROR(LEFT($A$2,1)="※",FALSE),TRUE)'
    saved = 'IF(results_current,IFERROR(LEFT($A$2,1)="※",0),1)'
    assert rule_digest(saved) == rule_digest(drawn)
    assert rule_digest(saved) in value_of(example("floor-en", 2), "rx_template")


def test_a_formula_follows_its_column_and_one_that_counts_columns_is_refused():
    arrange(book := example("plan-en", 1), "rooms", [0, 2, 1, 3])
    areas = book.area("rooms").part(1, 2, 6)
    after = upgrade(edited(book, own_formula=f"=SUM({areas.reference})"))
    assert after.formula_texts("Mine") == {("Mine", 1, 1): f"SUM({after.area('rooms').part(1, 1, 6).reference})"}
    with pytest.raises(InputError, match=r"Mine!A1.*by its number"):
        upgrade(edited(book, own_formula="=INDEX(rooms,2,3)"))
