"""The VBA and the live path, on a model of Excel and the real xlwings. test_live.py runs these in a subprocess."""

import dataclasses
import functools
import io
import re
import types

import openpyxl
import pytest
from pyopenvba.interpreter import _values as vba

from riskevac_xl import WorkbookError, run_workbook
from riskevac_xl.apps.cli.demo import EXAMPLES
from riskevac_xl.apps.excel import ports
from riskevac_xl.formats.vba.macros import with_macros
from riskevac_xl.formats.vba.wrappers import functions_module
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.methods.functions.registry import FUNCTIONS
from riskevac_xl.views.registry import KINDS
from riskevac_xl.views.workbooks.blank import workbook_bytes
from tests.support import fake_pywin32
from tests.support.books import RELEASED
from tests.support.excel_model import Excel
from tests.support.excel_values import CALLS, FIRST_ERROR, to_python, to_vba
from tests.support.functions import EXPECTED, last_cell
from tests.support.tables import arrange, turn_round

SERVER, BOXES = fake_pywin32.install()
VALUE, NOT_AVAILABLE = FIRST_ERROR + 2015, FIRST_ERROR + 2042
AUTOMATIC, MANUAL = -4105, -4135
MOST_CALLS = 400  # from Python to Excel, in the first run of an example
SHORT = {"building": {"t_max": 400, "output_interval": 40}, "plan": {"output_interval": 300}}  # the model is slow


@functools.cache
def linked(kind, example, language):
    form = KINDS[kind].examples[example] if example else KINDS[kind].form
    form = form.with_example(SHORT.get("building" if kind == "risk" else kind, {}))
    return with_macros(workbook_bytes(KINDS[kind], form, language, with_button=True), language)


@pytest.fixture
def opened(tmp_path):
    def open_(kind="building", example=None, language="en"):
        (path := tmp_path / "book.xlsm").write_bytes(linked(kind, example, language))
        return Excel(path, SERVER)

    return open_


@pytest.fixture
def excel(opened):
    return opened()


def cells(excel, rows):
    """Puts rows on a new sheet, and returns their range."""
    sheet = excel.book.Worksheets.Add()
    (area := sheet.Range(sheet.Cells(1, 1), sheet.Cells(len(rows), len(rows[0])))).Value = rows
    return area


def reason(excel, name, *arguments):
    """The error value of a call, and what RB_WHY then says of its cell."""
    cell = cells(excel, [["#VALUE!"]])
    return excel.call(name, *arguments, cell=cell), excel.call("RB_WHY", cell)


def press(excel):
    excel.call("RunSmoke")
    return excel.idle()


def test_each_function_with_literals_and_with_ranges(excel):
    for name, function in FUNCTIONS.items():
        ranges = [cells(excel, value if isinstance(value, list) else [[value]]) for value in function.example]
        assert last_cell(excel.call(name, *function.example)) == last_cell(excel.call(name, *ranges)) == EXPECTED[name]


def test_a_table_keeps_its_shape_from_a_row_or_a_column(excel):
    table = excel.call("RB_SCENARIOS", cells(excel, [[0.9], ["80%"], [None]]))
    assert table == excel.call("RB_SCENARIOS", cells(excel, [[0.9, 0.8]]))
    assert table[1] == (1, True, True, pytest.approx(0.72))


def test_a_blank_or_error_cell_never_becomes_a_default(excel):
    for bad in (None, "#N/A", "#DIV/0!", "many"):
        error, why = reason(excel, "RB_RISK", "事務所", "2,000", cells(excel, [[bad]]))
        assert (error, "c0_h" in why) == (VALUE, True)
        assert not bad or "q_max" in reason(excel, "RB_FLOOR", "example", "verdict", cells(excel, [["q_max", bad]]))[1]


def test_never_reached_is_not_available(excel):
    assert excel.call("RB_FLOOR", "example", "corridor_t_limit", [["t_max", 100.0]]) == NOT_AVAILABLE


def test_a_union_is_refused(excel):
    error, why = reason(excel, "RB_SCENARIOS", cells(excel, [[0.9], [0.8], [0.7]]).Worksheet.Range("A1,A3"))
    assert (error, "union" in why) == (VALUE, True)


def test_currency_is_read_in_full_and_a_time_is_refused(excel):
    alpha, time = cells(excel, [[0.012345678]]), cells(excel, [[4.0]])
    alpha.NumberFormat, time.NumberFormat = "$#,##0.00", '0"分"'
    assert excel.call("RB_HRR", 100, alpha, 3000) == pytest.approx(123.45678, rel=1e-12)
    assert "分" in reason(excel, "RB_HRR", time, 0.05, 3000)[1]
    excel.named("alpha").Value, excel.named("alpha").NumberFormat = 0.051234, "$#,##0.00"
    assert press(excel) == []
    assert "α = 0.05123 " in excel.named("rx_out_fire").Value


def test_a_function_asks_excel_nothing_and_finds_python_once(excel):
    rows = cells(excel, [["q_max", 5000.0], ["alpha", 0.04], [None, None]])
    rows.Cells(2, 2).NumberFormat = "0.000"
    CALLS.clear()
    margins = [
        excel.call("RB_FLOOR", "example", "margin", given) for given in (rows, [["q_max", 5e3], ["alpha", 0.04]])
    ]
    assert (margins[0], CALLS.total(), excel.python.starts) == (margins[1], 0, 1)
    excel.python.has_ended = True
    assert (excel.call("RB_HRR", 100, 0.05, 3000), excel.python.starts) == (500, 2)


def test_each_cell_of_a_range_has_its_own_format(excel):
    rows = cells(excel, [["q_max", 5000.0], ["t_max", 30.0]])
    rows.Cells(2, 2).NumberFormat = '0"分"'
    assert "分" in reason(excel, "RB_FLOOR", "example", "verdict", rows)[1]


TWO_ROOMS = [
    ["name", "area", "height", "use", "start_time"],
    ["A", 50.0, 3.0, "office", 40.0],
    ["B", 20.0, 3.0, "office", None],
]
THEIR_DOORS = [["name", "from", "to", "width", "top"], ["a", "A", "outside", 1.0, 2.1], ["b", "B", "outside", 1.0, 2.1]]


@pytest.mark.parametrize("way", ["our VBA", "the last release's", "headless"])
def test_a_table_has_a_merged_value_in_each_of_its_rows_as_in_a_run(way, excel, tmp_path):
    def margin(rooms):
        return excel.call("RB_ANY_FLOOR", "example", rooms, THEIR_DOORS, "margin")

    expected = margin([*TWO_ROOMS[:2], [*TWO_ROOMS[2][:4], 40.0]])
    assert expected < margin(TWO_ROOMS)
    (rooms := cells(excel, TWO_ROOMS)).Worksheet.Range("E2:E3").Merge()
    if way == "headless":
        (sheet := (book := openpyxl.Workbook()).active).append([None])
        for row in (*TWO_ROOMS, *THEIR_DOORS):
            sheet.append(row)
        sheet["A1"] = '=RB_ANY_FLOOR("example",A2:E4,A5:E7,"margin")'
        sheet.merge_cells("E3:E4")
        book.save(path := tmp_path / "mine.xlsx")
        run_workbook(path)
        found = openpyxl.load_workbook(path, data_only=True).active["A1"].value
    elif way == "our VBA":
        found = margin(rooms)
    else:
        given = ["example", rooms, THEIR_DOORS, "margin"]
        found = SERVER.CallUDF("riskevac_udfs.functions", "RB_ANY_FLOOR", given, excel.book, None)
    assert found == pytest.approx(expected)


def test_a_merged_value_is_that_of_each_name_beside_it_but_is_one_of_a_list(excel):
    blank, typed = ([["t_start_fire_room", 20.0], ["t_start_other", each]] for each in (None, 20.0))
    (changes := cells(excel, blank)).Worksheet.Range("B1:B2").Merge()
    merged, *others = (excel.call("RB_FLOOR", "example", "t_egress_floor", each) for each in (changes, typed, blank))
    assert merged == others[0] != others[1]
    changes.Cells(1, 2).Value = 0.9
    assert excel.call("RB_SCENARIOS", changes.Worksheet.Range("B1:B2")) == excel.call("RB_SCENARIOS", 0.9)


def test_whole_columns_are_refused_without_being_read(excel):
    error, why = reason(excel, "RB_SCENARIOS", excel.book.Worksheets.Add().Range("A:B"))
    assert (error, "100,000" in why) == (VALUE, True)


def test_a_fault_of_ours_in_a_function_is_logged(excel, monkeypatch, log_folder):
    monkeypatch.setattr(type(FUNCTIONS["RB_HRR"]), "call", lambda *_: 1 / 0)
    error, why = reason(excel, "RB_HRR", 100, 0.05, 3000)
    assert (error, str(log_folder) in why) == (VALUE, True)


def test_the_wrappers_of_the_last_release_still_get_their_answers(excel):
    for name, function in FUNCTIONS.items():
        ranges = [cells(excel, value if isinstance(value, list) else [[value]]) for value in function.example]
        answer = SERVER.CallUDF("riskevac_udfs.functions", name, ranges, excel.book, None)
        assert last_cell(to_python(to_vba(answer))) == EXPECTED[name]


def test_a_python_that_cannot_start_is_waited_for_once(excel):
    excel.python.failure = "Timed out"
    answers = [reason(excel, "RB_HRR", time, 0.05, 3000) for time in (1, 2, 3)]
    assert excel.python.starts == 1
    assert all(error == VALUE and "riskevac link" in why and "Timed out" in why for error, why in answers)
    assert "riskevac link" in press(excel)[0]
    excel.python.failure = None
    press(excel)
    assert excel.call("RB_HRR", 100, 0.05, 3000) == 500


def test_rb_why_forgets_the_reason_of_an_earlier_formula(excel):
    excel.call("RB_RISK", "office", -1, cell=(cell := cells(excel, [["=NA()"]])))
    assert "floor_area" in excel.call("RB_WHY", cell)
    cell.Formula = "=1/0"
    assert "No RB_ function has failed" in excel.call("RB_WHY", cell)


def test_opening_registers_help_and_closing_stops_python(opened):
    (excel := opened(language="ja")).call("Auto_Open")
    assert [entry[1] for entry in excel.help[:-1]] == [function.summary.ja for function in FUNCTIONS.values()]
    excel.call("Auto_Close")
    assert (excel.python.starts, excel.python.stops) == (0, 1)


def test_our_wrappers_have_the_signatures_that_xlwings_would_generate():
    from riskevac_udfs import functions
    from xlwings.udfs import generate_vba_wrapper

    generate_vba_wrapper("m", functions, theirs := io.StringIO(), types.SimpleNamespace(Name="a.xlsm"))
    signature = re.compile(r"Function (RB_\w+\(.*?\))")
    assert set(signature.findall(theirs.getvalue())) == set(signature.findall(functions_module())) - {
        "RB_WHY(cell As Range)"
    }


def headless(tmp_path, **changes):
    run_workbook(tmp_path / "book.xlsm", out=tmp_path / "headless.xlsm", changes=changes)
    return Excel(tmp_path / "headless.xlsm", SERVER).contents()


@pytest.mark.parametrize(("kind", "example"), EXAMPLES.values())
def test_runsmoke_gives_cell_for_cell_what_the_headless_run_gives(opened, tmp_path, kind, example, monkeypatch):
    monkeypatch.setattr("riskevac_xl.apps.addin.run_smoke.PATIENCE", 600)
    excel = opened(kind, example, "ja")
    CALLS.clear()
    assert press(excel) == []
    calls = CALLS.total()
    assert excel.contents() == headless(tmp_path)
    assert calls <= MOST_CALLS


@pytest.mark.parametrize("port", [ports.port_to, lambda book, _: ports.XlwingsPort(book)], ids=["Windows", "Mac"])
def test_runsmoke_without_our_own_vba_gives_the_same(port, opened, tmp_path, monkeypatch):
    """As the macros of the last release call it, and those on a Mac."""
    monkeypatch.setattr("riskevac_xl.apps.excel.live.port_to", port)
    excel = opened("plan")
    BOXES.clear()
    excel.call("RunPython", "import riskevac_udfs.macros as m; m.run_smoke()")
    assert (BOXES, excel.contents()) == ([], headless(tmp_path))
    excel.named("alpha").Value = "fast"
    excel.call("RunPython", "import riskevac_udfs.macros as m; m.run_smoke()")
    assert "fast" in BOXES[0]


@pytest.mark.parametrize("through_our_vba", [True, False])
def test_a_damaged_name_of_the_users_does_not_stop_the_run(through_our_vba, excel, monkeypatch):
    damaged = excel.book.Names.Add("damaged", "=1").target
    usual = damaged.vba_member("RefersTo")

    def refers_to(name):
        if name.vba_get("Name") == "damaged":
            raise vba.error(1004, "Application-defined or object-defined error")
        return usual.getter(name)

    monkeypatch.setitem(type(damaged)._vba_members, "refersto", dataclasses.replace(usual, getter=refers_to))
    excel.call(*["RunSmoke"] if through_our_vba else ["RunPython", "import riskevac_udfs.macros as m; m.run_smoke()"])
    assert excel.named("verdict").Value == "OK"


def test_a_shorter_run_under_a_filter_renews_every_row_and_keeps_the_filter(excel, tmp_path):
    press(excel)
    (sheet := excel.book.Worksheets("4 List")).Range("A5:B16").AutoFilter(1, ">200")
    excel.named("alpha").Value, excel.named("t_max").Value, excel.named("case_name").Value = 0.2, 320, "007"
    assert press(excel) == []
    assert sheet.FilterMode
    (found, _), (expected, _) = excel.contents(), headless(tmp_path, alpha=0.2, t_max=320, case_name="007")
    assert found == expected


def test_a_ships_typed_table_is_made_again_under_a_filter(opened, tmp_path):
    (excel := opened("ship")).named("simulation_plan").AutoFilter(4, "2")
    cases = excel.named("cases")
    cases.Cells(2, 3).Value, cases.Cells(3, 3).Value = 0, 1
    assert press(excel) == []
    assert excel.contents()[0] == headless(tmp_path, **{"cases.1.probability": 0, "cases.2.probability": 1})[0]


def test_columns_that_are_inserted_and_deleted_give_what_the_headless_run_gives(tmp_path):
    book = FileBook(linked("plan", None, "ja"))
    turn_round(book)
    arrange(book, "rooms", [1, 2, 3, 4])
    book.write(book.area("fans").part(3, 6), [["※ 給気は含まない"]])
    (path := tmp_path / "book.xlsm").write_bytes(book.to_bytes())
    excel = Excel(path, SERVER)
    assert press(excel) == []
    assert excel.contents() == headless(tmp_path)
    formulas = {text for row in excel.book.Worksheets("rx_state").UsedRange.Formula for text in row}
    assert any("!$19:$19" in str(text) for text in formulas)
    excel.named("rooms").Cells(1, 2).Value = 2.8
    assert "B19" in press(excel)[0]
    assert excel.named("rx_state").Value == "failed"


def test_merged_cells_give_their_value_to_each_row(opened, tmp_path):
    areas = (
        (excel := opened("plan")).named("rooms").Worksheet.Range(*(excel.named("rooms").Cells(n, 2) for n in (3, 4)))
    )
    areas.Cells(2, 1).Value = None
    areas.Merge()
    assert press(excel) == []
    expected = run_workbook(tmp_path / "book.xlsm", changes={"rooms.3.area": 90})["first_t_limit"]
    assert excel.named("first_t_limit").Value == expected


def test_a_copied_sheet_of_a_released_workbook_is_marked(tmp_path):
    (path := tmp_path / "old.xlsm").write_bytes(with_macros((RELEASED / "ship-en.xlsx").read_bytes(), "en"))
    excel = Excel(path, SERVER)
    copy = excel.book.Worksheets.Add()  # the model cannot copy a sheet that has conditional formats
    copy.Range("A2").Formula = excel.book.Worksheets("3 Result").Range("A2").Formula
    for _ in range(2):
        assert press(excel) == []
        assert "is a copy" in copy.Range("A2").Value
        assert f"{copy.Name}: this sheet is a copy" in excel.named("rx_out_messages").Value


def test_bad_input_is_shown_in_words_and_clears_the_verdict(excel, tmp_path):
    press(excel)
    excel.named("alpha").Value, excel.named("corridor_area").Value = "fast", -1
    with pytest.raises(WorkbookError) as caught:
        run_workbook(tmp_path / "book.xlsm", changes={"alpha": "fast", "corridor_area": "-1"})
    assert press(excel) == [str(caught.value).replace('"-1"', "-1")]
    assert [excel.named(name).Value for name in ("verdict", "margin")] == ["ERROR", NOT_AVAILABLE]


@pytest.mark.parametrize("calculation", [AUTOMATIC, MANUAL])
def test_settings_are_restored_when_excel_refuses_a_write(excel, calculation):
    (app := excel.book.Application).Calculation = calculation
    press(excel)
    assert ("F9" in (excel.named("warnings").Value or "")) == (calculation == MANUAL)
    excel.named("alpha").Value = 0.2
    excel.book.Worksheets("4 List").Protect()
    assert "protected" in press(excel)[0]
    assert (app.Calculation, app.ScreenUpdating, app.EnableEvents, app.StatusBar) == (calculation, True, True, False)
    assert [excel.named(name).Value for name in ("rx_state", "verdict")] == ["failed", "ERROR"]
