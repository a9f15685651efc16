"""Sheets as people rearrange them: copied, merged, cut and pasted, and formatted."""

import re

import openpyxl
import pytest

from riskevac_xl import WorkbookError, run_workbook
from tests.support.books import (
    address,
    cells,
    copy_sheet,
    edit,
    released,
    rewrite,
    sheet_values,
    stored,
    with_short_series,
)


def changed(path, change):
    change(workbook := openpyxl.load_workbook(path))
    workbook.save(path)
    return path


@pytest.mark.parametrize("is_old", [False, True])
@pytest.mark.parametrize(
    ("kind", "title"), [("building", "1 Input"), ("building", "3 Result"), ("risk", "5 Risk"), ("tunnel", "3 Result")]
)
def test_a_copied_sheet_never_looks_calculated(new, tmp_path, kind, title, is_old):
    passing = {"smoke_model": "published"} if kind == "risk" and not is_old else {}
    run_workbook(path := released(f"{kind}-en.xlsx", tmp_path) if is_old else new(kind), changes=passing)
    copy_sheet(with_short_series(path), title, "5F")
    for _ in range(2):
        assert re.match("5F: this sheet is a copy.*riskevac study", run_workbook(path).warnings[0])
        copy = sheet_values(path, "5F")
        assert ("is a copy" in copy["A2"], "COPY" in copy.values()) == (True, True)
        assert "OK" not in [value for cell, value in copy.items() if not (kind == "risk" and cell[0] == "P")]
        assert "match the inputs" in sheet_values(path, title)["A2"]


def test_moved_and_hidden_sheets_are_not_copies(new):
    def rearrange(workbook):
        workbook.move_sheet("3 Result", -3)
        workbook.create_sheet("Notes", 0)
        workbook["1 Input"].sheet_state = "hidden"

    assert run_workbook(path := changed(new(), rearrange)).warnings == ()
    assert sheet_values(path, "3 Result")["A5"] == "OK"


@pytest.mark.parametrize("other", ["fire_room_area", "margin"])
def test_two_names_on_one_cell(new, other):
    def paste(workbook):
        workbook.defined_names["corridor_area"].attr_text = workbook.defined_names[other].attr_text

    with pytest.raises(WorkbookError, match=rf"{address(new(), other)} \(corridor_area\): {other} is on this cell"):
        run_workbook(changed(new(), paste))


def merge(table, rows, column):
    def change(workbook):
        first, last = (cells(workbook, table)[row][column] for row in rows)
        first.parent.merge_cells(f"{first.coordinate}:{last.coordinate}")

    return change


@pytest.mark.parametrize(
    ("kind", "merging", "same"),
    [
        ("plan", merge("openings", (2, 3), 6), {"openings.3.leaves": 2}),
        ("tunnel", merge("facilities", (1, 2), 2), {"facilities.2.reliability": 0.9}),
        ("ship", merge("simulation_plan", (10, 11), 5), {}),
    ],
)
def test_a_merged_value_holds_in_each_row(new, kind, merging, same):
    expected = run_workbook(new(kind, name="plain.xlsx"), changes=same).results
    assert run_workbook(path := changed(new(kind), merging)).results == expected
    assert stored(path, "results_current") is True


def test_a_cell_under_a_merge_cannot_be_set(new):
    with pytest.raises(WorkbookError, match="merged"):
        run_workbook(changed(new("plan"), merge("rooms", (2, 3), 1)), changes={"rooms.3.area": 5})


def formatted(path, name, value, code):
    def change(workbook):
        cells(workbook, name).value, cells(workbook, name).number_format = value, code

    return changed(path, change)


@pytest.mark.parametrize(
    ("value", "code", "message"),
    [(4, '0"分"', "unit"), (4, "0\\ \\m\\i\\n", "unit"), (2.4, "0%", "unit"), (1 / 360, 'h"時"mm"分"', "time of day")],
)
def test_a_format_that_shows_another_unit(new, value, code, message):
    with pytest.raises(WorkbookError, match=f"t_start_other.*{message}"):
        run_workbook(formatted(new(), "t_start_other", value, code))


@pytest.mark.parametrize("number", [27, 32, 33, 55, 56, 58])
def test_japanese_built_in_formats_are_dates(new, number):
    path = formatted(new(), "t_start_other", 0.003, "0.00E+00")
    with pytest.raises(WorkbookError, match="time of day"):
        run_workbook(rewrite(path, lambda _, text: text.replace('numFmtId="11"', f'numFmtId="{number}"')))


@pytest.mark.parametrize("code", ['0"秒"', '0.0" s"', '"約"0', "[$¥-411]#,##0", "[Red]0.0_);(0.0)", "0.00E+00", "@"])
def test_a_format_that_changes_nothing(new, code):
    assert run_workbook(formatted(new(), "t_start_other", 240, code))["t_egress_a"] == pytest.approx(291.98, abs=0.01)


def test_manual_calculation_is_named(new):
    path = rewrite(new(), lambda _, text: text.replace("<calcPr ", '<calcPr calcMode="manual" '))
    assert "F9" in run_workbook(path).warnings[0]


def test_an_empty_fill_is_read_and_strict_is_explained(new):
    empty = re.compile('<fill><patternFill patternType="gray125"/></fill>')
    assert run_workbook(rewrite(new(), lambda _, text: empty.sub("<fill/>", text)))["verdict"] == "OK"
    old, strict = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    spaces = re.compile(f"{old}(spreadsheetml|officeDocument)/2006/")
    with pytest.raises(WorkbookError, match=r"Strict.*Save As"):
        run_workbook(rewrite(new(), lambda _, text: spaces.sub(rf"{strict}\1/", text)))


def test_a_released_workbooks_own_names_are_left_to_the_user(tmp_path):
    def name_own_cells(workbook):
        for name, cell in (("warnings", "A1"), ("area_per_door", "A2")):
            workbook.defined_names[name] = openpyxl.workbook.defined_name.DefinedName(name, attr_text=f"Mine!${cell}")

    path = with_short_series(released("building-en.xlsx", tmp_path))
    changed(edit(path, {"A1": "mine", "A2": 3}), name_own_cells)
    assert run_workbook(path)["t_egress_a"] == pytest.approx(188.2 + 51.98, abs=0.3)
    assert sheet_values(path, "Mine") == {"A1": "mine", "A2": 3}
