import openpyxl
import pytest

import riskevac_xl
from riskevac_xl import WorkbookError, run_workbook
from riskevac_xl.apps.cli.main import main
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.methods.functions.declaration import OMITTED, FunctionError
from riskevac_xl.methods.functions.registry import FUNCTIONS
from tests.support.books import edit, stored
from tests.support.floors import as_tables


def is_current(path):
    """As the workbook's own formula has it."""
    book = FileBook(path.read_bytes())
    book.calculator.calculate_dependents()
    return book.read(book.area("results_current"))[0][0]


def test_rows_pasted_under_a_table_make_results_stale_and_are_taken_in(calculated):
    path = calculated("floor")
    workbook = openpyxl.load_workbook(path)
    workbook.save(path)
    assert is_current(path) is True
    for column, value in enumerate(("Annex", 40, 2.8), 1):
        workbook["1 Rooms"].cell(90, column, value)
    workbook.save(path)
    assert is_current(path) is False
    with pytest.raises(WorkbookError, match=r"1 Rooms'?!A90 \(rooms\) = \"Annex\": no way out"):
        run_workbook(path)
    assert stored(path, "overall_verdict", "passes") == ["ERROR", False]
    assert any(row[0] == "Office NE" for row in stored(path, "rx_kept_plan_labels"))
    workbook = openpyxl.load_workbook(path)
    for column, value in enumerate(("D99", "Annex", "Corridor E", 0.9, 2.1, "自閉扉"), 1):
        workbook["1 Openings"].cell(70, column, value)
    workbook.save(path)
    assert "Annex" in [row["fire_room"] for row in run_workbook(path).tables["fires"]]
    assert stored(path, "results_current") is True


def test_study_and_cfast_take_a_floor(new, tmp_path):
    (cases := tmp_path / "cases.csv").write_text("case,openings.S1.width\nwide,1.2\nbad,-1\n", "utf-8")
    path = edit(new("floor"), show_fire="Office SW")
    assert main(["study", str(path), str(cases), "--out", str(tmp_path / "out.csv")]) == 1
    assert "wide,ok,1.2,OK" in (tmp_path / "out.csv").read_text("utf-8-sig")
    assert main(["cfast", str(path)]) == 0
    text = path.with_suffix(".in").read_text("ascii")
    assert "!! R1: Office SW" in text
    assert (text.count("&COMP "), text.count("MECHANICAL")) == (7, 2)


def test_the_function_takes_ranges_with_or_without_headings():
    given, call = as_tables(), FUNCTIONS["RB_ANY_FLOOR"].call
    settings = [[name, value] for name, value in given.items() if not isinstance(value, list)]

    def ranged(rows):
        headings = list(dict.fromkeys(key for row in reversed(rows) for key in reversed(row)))
        return [headings, *([row.get(key) for key in headings] for row in rows)]

    tables = [ranged(given["rooms"]), ranged(given["openings"])]
    margin = call([settings, *tables, [["margin"]], OMITTED, given["fans"]])
    assert margin == riskevac_xl.calculate("floor", given)["margin"]
    assert call([settings, *tables, [["passes"]], OMITTED, OMITTED, [["alpha", 0.2]]]) is False
    tables[0][0][0] = "colour"
    with pytest.raises(FunctionError, match="heading"):
        call([settings, *tables, [["margin"]]])
