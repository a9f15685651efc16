"""Tests of the live path through the real xlwings, with only COM replaced. test_live.py runs them in a subprocess."""

import io
import re
import types

import pytest

from riskevac_xl import WorkbookError, run_workbook
from riskevac_xl.cli.demo import EXAMPLES
from riskevac_xl.functions.registry import FUNCTIONS
from riskevac_xl.sheets.excel.vba import functions_module
from tests.support import fake_com
from tests.support.books import edit
from tests.support.fake_com import ERRORS, MANUAL, MISSING, COMException, Sheet, Workbook
from tests.support.functions import EXPECTED, last_cell

SERVER, BOXES = fake_com.install()


@pytest.fixture
def cells(new):
    """Puts rows on a sheet, and returns their range."""
    book = Workbook(new())

    def put(rows):
        values = {
            (r, c): fake_com.as_typed(f"'{v}") if isinstance(v, str) else v
            for r, row in enumerate(rows, 1)
            for c, v in enumerate(row, 1)
        }
        return fake_com.Range(Sheet(book, "S", values, {}), 1, 1, len(rows), len(rows[0]))

    return put


def call(name, *arguments):
    """As our VBA wrapper calls: with every argument, missing or not."""
    missing = (MISSING,) * (len(FUNCTIONS[name].arguments) - len(arguments))
    return SERVER.CallUDF("riskevac_udfs.functions", name, arguments + missing, None, None)


def reason(name, *arguments):
    with pytest.raises(COMException) as caught:
        call(name, *arguments)
    return caught.value.description


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_with_literals_and_with_ranges(cells, name):
    example = FUNCTIONS[name].example
    literals = [tuple(map(tuple, value)) if isinstance(value, list) else value for value in example]
    ranges = [cells(value if isinstance(value, list) else [[value]]) for value in example]
    assert last_cell(call(name, *literals)) == last_cell(call(name, *ranges)) == EXPECTED[name]


def test_a_table_keeps_its_shape_from_a_row_or_a_column(cells):
    table = call("RB_SCENARIOS", cells([[0.9], ["80%"], [None]]))
    assert table == call("RB_SCENARIOS", cells([[0.9, 0.8]]))
    assert table[1] == [1, True, True, pytest.approx(0.72)]


@pytest.mark.parametrize("bad", [None, "", ERRORS["#N/A"], ERRORS["#SPILL!"], "many"])
def test_a_blank_or_error_cell_never_becomes_a_default(cells, bad):
    assert re.match("#VALUE! RB_RISK: c0_h", reason("RB_RISK", "事務所", "2,000", cells([[bad]])))
    assert bad in (None, "") or "q_max" in reason("RB_FLOOR", "example", "verdict", cells([["q_max", bad]]))


def test_never_reached_asks_for_not_available(cells):
    assert reason("RB_FLOOR", "example", "corridor_t_limit", cells([["t_max", 100.0]])).startswith("#N/A ")


def test_our_wrappers_have_the_signatures_that_xlwings_would_generate():
    from riskevac_udfs import functions
    from xlwings.udfs import generate_vba_wrapper

    generate_vba_wrapper("m", functions, theirs := io.StringIO(), types.SimpleNamespace(Name="a.xlsm"))
    signature = re.compile(r"Function (RB_\w+\(.*?\))")
    assert set(signature.findall(theirs.getvalue())) == set(signature.findall(functions_module("en"))) - {
        "RB_WHY(cell As Range)"
    }


def press(book):
    from riskevac_udfs.macros import run_smoke
    from xlwings import _xlwindows

    BOXES.clear()
    _xlwindows.BOOK_CALLER = book
    run_smoke()
    return book


def named(book, name):
    sheet, _, reference = book.Names(name).RefersTo[1:].rpartition("!")
    return book.Worksheets(sheet.strip("'")).Range(reference.replace("$", "")).Value


@pytest.mark.parametrize(("kind", "example"), EXAMPLES.values())
def test_runsmoke_gives_cell_for_cell_what_the_headless_run_gives(new, kind, example):
    run_workbook(path := new(kind, "ja", example), out=(headless := path.with_name("headless.xlsx")))
    book = press(Workbook(path))
    assert BOXES == []
    assert book.contents() == Workbook(headless).contents()
    assert book.Application.statuses[-3:] == ["riskevac: 計算しています…", "riskevac: 結果を書き込んでいます…", False]


def test_a_shorter_run_clears_the_old_rows_in_one_write(new):
    run_workbook(path := new())
    book = press(Workbook(edit(path, t_max=400, case_name="007")))
    run_workbook(path)
    assert book.contents() == Workbook(path).contents()
    assert book.Worksheets("4 List").writes == 1


def test_bad_input_is_shown_in_words_and_clears_the_verdict(new):
    run_workbook(path := new())
    book = press(Workbook(edit(path, alpha="fast", q_max="#N/A")))
    with pytest.raises(WorkbookError) as headless:
        run_workbook(path)
    assert [str(headless.value)] == BOXES
    assert (named(book, "verdict"), named(book, "margin")) == ("ERROR", ERRORS["#N/A"])


@pytest.mark.parametrize("calculation", [fake_com.AUTOMATIC, MANUAL])
def test_settings_are_restored_when_excel_refuses_a_write(new, calculation):
    run_workbook(path := new())
    book = Workbook(edit(path, alpha=0.2))
    app, book.Worksheets("4 List").is_protected = book.Application, True
    app.Calculation = calculation
    press(book)
    assert "protected" in BOXES[0]
    assert (app.Calculation, app.ScreenUpdating, app.EnableEvents, app.StatusBar) == (calculation, True, True, False)
    assert (named(book, "rx_state"), named(book, "verdict")) == ("failed", "ERROR")
    assert app.calculations == 2
