"""A table is read by its headings. What is not read is said, and no row is lost in silence."""

import pytest

from riskevac_xl import InputError
from riskevac_xl.jobs.base import read_base
from riskevac_xl.views.workbooks.reading import value_of
from riskevac_xl.views.workbooks.run import run_book
from tests.support.books import RELEASED
from tests.support.tables import (
    REMARKS,
    arrange,
    cells_with,
    edited,
    example,
    put,
    read,
    rows_of,
    saved,
    turn_round,
)

NEW = ["building-en", "risk-ja", "plan-en", "floor-en", "ship-en", "ship-deck-ja", "tunnel-ja"]
WORKBOOKS = [(name, 3) for name in NEW] + [
    (path.stem, int(path.parent.name[-1])) for path in sorted(RELEASED.parent.glob("format*/*.xlsx"))
]
OTHER_ROOMS = "1 Other rooms"


def refusal(book, **changes):
    with pytest.raises(InputError) as caught:
        read(book, **changes)
    return str(caught.value)


def cells(problems):
    return [problem.cell for problem in problems]


def with_other_rooms(version=3):
    book = example("building-en", version)
    put(book, OTHER_ROOMS, "A7", ["East", 55.0, 1.2, 10.0, 20.0], ["West", 10.0, 0.9, 8.0, 5.0])
    return book


@pytest.mark.parametrize(("name", "version"), WORKBOOKS)
def test_moved_and_added_columns_change_nothing(name, version):
    book = example(name, version)
    assert (read(book).warnings, read(book).skipped) == ([], [])
    if name.startswith(("building", "risk")):
        book.write(book.area("other_rooms").part(1, 0, 1, 5), [["East", 55.0, 1.2, 10.0, 20.0]])
    expected = rows_of(book)
    turn_round(book)
    assert any(expected.values())
    assert rows_of(book) == expected
    assert read(book).warnings == []
    assert [problem.value for problem in read(book).skipped] == [REMARKS] * len(expected)


@pytest.mark.parametrize("version", [2, 3])
def test_a_column_that_is_moved_out_of_the_name_is_read(version):
    book = example("floor-en", version)
    expected, area = rows_of(book), book.area("rooms")
    arrange(book, "rooms", [0, 1, 2, *range(4, area.columns), 3])
    book.define("rooms", area._replace(columns=area.columns - 1))
    assert rows_of(book) == expected
    assert book.area("rooms") == area


def test_optional_columns_can_be_deleted_and_are_listed():
    book = example("floor-en")
    expected = [row[:9] for row in rows_of(book)["rooms"]]
    arrange(book, "rooms", range(9))
    assert rows_of(book)["rooms"] == [row + [None] * 12 for row in expected]
    (skipped,) = read(book).skipped
    assert "count as blank" in skipped.text.en
    assert read(book).warnings == []


def test_a_required_column_cannot_be_deleted():
    arrange(book := with_other_rooms(), "other_rooms", [0, 2, 3, 4])
    assert "1 Other rooms!B6" in refusal(book)
    assert "lacks these headings: Occupants" in refusal(book)


@pytest.mark.parametrize("version", [1, 3])
def test_a_deleted_row_of_headings_is_refused_until_it_is_typed_again(version):
    expected = rows_of(book := with_other_rooms(version))
    area = book.area("other_rooms")
    (headings,) = book.read(area._replace(rows=1))
    put(book, OTHER_ROOMS, "A6", ["name", "occupants", "door_width", "walk", "corridor_walk"])
    book.define("other_rooms", area.part(1, 0, area.rows - 1, area.columns))
    assert '1 Other rooms!A7 (other_rooms) = "East": the table\'s first row lacks' in refusal(book)
    put(book, OTHER_ROOMS, "A6", headings)
    assert rows_of(book) == expected


def test_a_row_pasted_over_the_headings_is_refused():
    book = example("floor-en", 2)
    book.write(book.area("walks").part(0, 0, 1, 7), book.read(book.area("walks").part(1, 0, 1, 7)))
    assert "1 Walks!A5" in refusal(book)


@pytest.mark.parametrize("heading", [None, "-", "Ocupants", 55.0, REMARKS, "※要確認", "Occupants (m)", "Area (m²)"])
def test_values_under_a_lost_optional_heading_are_refused(heading):
    put(book := example("floor-en"), "1 Rooms", "E5", [heading], [55.0])
    assert "1 Rooms!E5" in refusal(book)


def test_a_note_typed_over_a_heading_with_no_name_above_it_is_warned_of():
    book = example("plan-en")
    book.write(book.area("fans").part(0, 5, 2), [["※要確認"], [60.0]])
    assert [problem.value for problem in read(book).warnings] == ["※要確認"]


def test_headings_that_have_slid_over_other_columns_are_warned_of():
    book = example("floor-en")
    put(book, "1 Fans", "E5", [book.value(("1 Fans", 5, 6)), None], [5.0, None], [5.0, None])
    assert cells(read(book).warnings) == ["1 Fans!E5"]


def test_a_column_that_may_be_data_is_warned_of_until_it_is_marked():
    arrange(book := with_other_rooms(), "other_rooms", [0, ["Visitors", 30.0], 1, 2, 3, 4])
    assert cells(read(book).warnings) == ["1 Other rooms!B6"]
    put(book, OTHER_ROOMS, "B6", ["※Visitors"])
    assert (cells(read(book).warnings), cells(read(book).skipped)) == ([], ["1 Other rooms!B6"])


def test_a_table_of_the_users_own_beside_ours_is_left_alone():
    expected = rows_of(book := with_other_rooms())
    put(book, OTHER_ROOMS, "H6", ["Name", "Tenant"], ["East", "A & Co."])
    assert (rows_of(book), read(book).warnings) == (expected, [])


def test_a_dash_is_a_blank():
    expected = rows_of(book := example("floor-en"))
    area = book.area("rooms")
    rows = book.read(area.part(1, 0, 22, area.columns))
    book.write(
        area.part(1, 0, 22, area.columns),
        [["-ー－—"[n % 4] if v is None else v for v in r] for n, r in enumerate(rows)],
    )
    assert rows_of(book) == expected
    put(book, "1 Rooms", "B6", ["-"])
    assert "a value is required" in refusal(book)


@pytest.mark.parametrize(
    ("note", "is_warned_of"),
    [
        ("※面積は壁芯による", False),
        ("注1) 2024年の図面", False),
        ("Note: gross areas", False),
        ("面積は壁芯による。", True),
    ],
)
def test_a_note_under_a_table_is_no_row(note, is_warned_of):
    expected = rows_of(book := example("floor-en"))
    put(book, "1 Rooms", "A40", [note])
    assert rows_of(book) == expected
    assert cells(read(book).warnings if is_warned_of else read(book).skipped) == ["1 Rooms!A40"]


def test_a_lone_word_may_be_a_room_that_is_half_typed():
    put(book := example("floor-en"), "1 Rooms", "A30", ["倉庫"])
    assert '1 Rooms!A30 (rooms) = "倉庫": nothing else is typed in this row. If it is a note' in refusal(book)


def test_under_a_table_that_does_not_grow_a_note_is_skipped_and_a_row_is_not():
    put(book := with_other_rooms(), OTHER_ROOMS, "A23", ["※ 3階を除く"])
    assert cells(read(book).skipped) == ["1 Other rooms!A23"]
    put(book, OTHER_ROOMS, "A26", ["North", 30.0, 1.2, 10.0, 20.0])
    assert cells(read(book).warnings) == ["1 Other rooms!A26"]
    put(book, OTHER_ROOMS, "A23", ["North", 30.0, 1.2, 10.0, 20.0])
    assert "1 Other rooms!A23" in refusal(book)


def test_repeated_headings_are_skipped_unless_their_order_differs():
    book = with_other_rooms()
    (headings,) = book.read(book.area("other_rooms").part(0, 0, 1, 5))
    put(book, OTHER_ROOMS, "A9", headings, ["North", 30.0, 1.2, 10.0, 20.0])
    assert [row[0] for row in rows_of(book)["other_rooms"]] == ["East", "West", "North"]
    assert cells(read(book).skipped) == ["1 Other rooms!A9"]
    put(book, OTHER_ROOMS, "B9", [headings[3], headings[2], headings[1]])
    assert "in another order" in refusal(book)


def test_a_room_may_be_named_like_a_total_unless_it_is_one():
    put(book := with_other_rooms(), OTHER_ROOMS, "A9", ["データ集計", 4.0, 0.9, 6.0, 5.0])
    assert rows_of(book)["other_rooms"][-1][:2] == ["データ集計", 4]
    for total in (["データ集計", 65.0], ["合計", 4.0]):
        put(book, OTHER_ROOMS, "A9", total)
        assert "total row" in refusal(book)


def test_a_message_names_the_cell_where_it_now_is():
    turn_round(book := with_other_rooms())
    put(book, OTHER_ROOMS, "E8", ["many"])
    assert '1 Other rooms!E8 (other_rooms) = "many": Occupants' in refusal(book)


def test_a_table_may_have_no_rows_at_all():
    book = example("floor-en")
    put(book, "1 Fans", "A6", [None] * 6, [None] * 6)
    book.define("fans", book.area("fans")._replace(rows=1))
    assert rows_of(book)["fans"] == []


def test_optional_sheets_can_be_deleted():
    expected = rows_of(book := example("floor-en"))
    book = edited(book, deleting=["1 Fans", "1 Vents (B)", "1 Zones (B)", "1 To review", "Drawing data", "1 Walks"])
    assert rows_of(book) == expected | {"fans": [], "walks": []}
    assert [problem.name for problem in read(book).warnings] == ["walks"]
    assert "riskevac upgrade puts an empty one back" in refusal(book, fans=[["F", "outside", "exhaust", 10]])


def test_route_b_can_be_deleted_while_it_is_not_asked_for():
    room, door = ["Office", 200, 2.8], ["Exit", "Office", "outside", 1.2, 2.1]
    read(book := example("floor-en"), rooms=[room], openings=[door], walks=[], fans=[], t_max="200")
    book = edited(book, deleting=[sheet for sheet in book.sheets() if "Route B" in sheet or "(B)" in sheet])
    for name in ("vents", "route_b_path"):  # as the Name Manager's filter of broken names invites
        book.structure.set_definition(name, None)
    assert run_book(book, {}).error is None
    assert "deleted" not in (value_of(book, "warnings") or "")
    assert value_of(saved(book), "results_current") is True
    assert "the sheet with this check's inputs was deleted" in refusal(book, verify_route_b="yes")


@pytest.mark.parametrize("own_formula", [None, "=alpha*2"])
def test_a_deleted_sheet_that_had_rows_is_warned_of_at_every_run(own_formula):
    run_book(book := with_other_rooms(), {})
    book = edited(saved(book), deleting=[OTHER_ROOMS], own_formula=own_formula)
    for _ in range(2):
        assert run_book(book, {}).error is None
        book = saved(book)
        assert "could flatter" in value_of(book, "warnings")
        assert value_of(book, "results_current") is True


def test_a_table_that_has_only_lost_its_name_is_refused():
    book = with_other_rooms()
    book.structure.set_definition("other_rooms", "#REF!", None)
    assert "this defined name is missing" in refusal(saved(book))


def test_changes_go_to_the_column_with_the_heading(tmp_path):
    turn_round(book := with_other_rooms())
    put(book, OTHER_ROOMS, "A9", ["※ 3階を除く"])
    read(book, **{"other_rooms.West.occupants": "77"})
    assert book.value((OTHER_ROOMS, 8, 5)) == 77
    rows = [[name, 5.0, 0.9, 6.0, 7.0] for name in "ABC"]
    read(book, other_rooms=rows)
    assert rows_of(book)["other_rooms"] == rows
    assert [book.value((OTHER_ROOMS, *at)) for at in ((7, 2), (9, 1))] == ["other_rooms の備考", "※ 3階を除く"]
    (path := tmp_path / "base.xlsx").write_bytes(book.to_bytes())
    assert [row for row in read_base(path).raw["other_rooms"] if any(row)] == rows


def test_a_change_puts_a_deleted_column_back():
    arrange(book := example("floor-en"), "fans", range(4))
    read(book, **{"fans.2.delay": "45"})
    assert [row[-1] for row in rows_of(book)["fans"]] == [None, 45]


@pytest.mark.parametrize("version", [1, 2, 3])
def test_results_are_current_after_a_run_and_stale_after_an_edit(version):
    book = example("plan-en", version)
    expected = run_book(book, {"t_max": 100}).results
    turn_round(book)
    arrange(book, "rooms", [1, 2, 3, 4])
    book = saved(book)
    assert value_of(book, "results_current") is False
    assert run_book(book, {}).results == expected
    book = saved(book)
    assert value_of(book, "results_current") is True
    for name, column in (("rooms", 2), ("openings", 6), ("hrr_curve", 2)):
        copy = saved(book)
        copy.write(copy.area(name).part(1, column), [[1.25]])
        assert value_of(saved(copy), "results_current") is False
    book.write(book.area("rooms").part(0, 4, 2), [["air_temp"], [30.0]])
    assert value_of(saved(book), "results_current") is False


def test_what_is_skipped_is_listed_on_the_sheet_of_messages():
    turn_round(book := with_other_rooms())
    run_book(book, {})
    listed = " ".join(str(row[1]) for row in book.read(book.area("rx_out_all_messages")))
    assert f'1 Other rooms!B6 (other_rooms) = "{REMARKS}": this column is not an input' in listed
    assert "Other rooms!B6" not in (value_of(book, "warnings") or "")


@pytest.mark.parametrize("is_inside", [True, False])
def test_remarks_go_with_their_rows_when_a_ships_table_is_made_again(is_inside):
    changes = {"cases.1.probability": 0, "cases.2.probability": 1}
    plain, book = example("ship-en", 1), example("ship-en", 1)  # these have results just beyond the remarks
    area = book.area("simulation_plan")
    arrange(book, "simulation_plan", [5, 4, 3, 2, 1, 0, [REMARKS]])
    book.define("simulation_plan", area._replace(columns=6 + is_inside))
    book.write(area.part(64, 6), [["checked"]])
    (row,) = book.read(area.part(64, 0, 1, 7))
    assert run_book(book, changes).results == run_book(plain, changes).results
    assert rows_of(book)["simulation_plan"] == rows_of(plain)["simulation_plan"]
    (moved,) = [cell for cell in cells_with(book, "checked") if cell.sheet == area.sheet]
    assert moved.row < area.row + 64
    assert book.read(moved.part(0, -6, 1, 7)) == [row]
    assert book.area("simulation_plan").rows == area.rows
    assert book.read(book.area("rx_out_plan_times")) == plain.read(plain.area("rx_out_plan_times"))


def test_a_ships_table_is_left_alone_while_its_rows_are_right():
    book = example("ship-en")
    area = book.area("simulation_plan")
    book.write(area.part(area.rows - 1, 0, 2), [["※ in its last row"], ["※ under it"]])
    assert run_book(book, {}).error is None
    assert book.area("simulation_plan") == area
