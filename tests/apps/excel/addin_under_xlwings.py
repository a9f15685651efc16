"""The add-in's VBA on a model of Excel and the real xlwings. test_live.py runs these in a subprocess."""

from pathlib import Path

import pytest

from riskevac_xl import run_workbook
from riskevac_xl.apps.addin.commands import COMMANDS
from riskevac_xl.apps.addin.from_choice import SUMMARY
from riskevac_xl.core.version import FORMAT_VERSION
from riskevac_xl.methods.functions.registry import FUNCTIONS
from riskevac_xl.views.registry import KINDS
from tests.apps.excel.under_xlwings import SERVER, VALUE
from tests.support.books import edit, released, stored
from tests.support.drawings import ROOMS, dxf, two_storeys
from tests.support.excel_members import Thing
from tests.support.functions import EXPECTED, last_cell
from tests.support.ribbon_model import with_addin


@pytest.fixture
def excel(tmp_path):
    return with_addin(tmp_path, SERVER)


@pytest.mark.parametrize(
    "statement",
    [
        'Application.GetOpenFilename "IFC, DXF,*.ifc;*.dxf"',
        'Application.GetSaveAsFilename "a.xlsm", "Excel,*.xlsx"',
        'Application.InputBox String(256, "x")',
        'Application.StatusBar = String(256, "x")',
        'Application.OnTime Now, "RbPoll"',
        'Application.OnTime Now, RbMacro("RbPress")',
        'Application.OnTime Now, RbMacro("RbPoll"), , False',
        'ThisWorkbook.SaveCopyAs "a.xlsx"',
        'ThisWorkbook.ChangeLink "a.xlam", "b.xlam", 1',
    ],
)
def test_the_stand_ins_refuse_what_excel_would_even_under_on_error(statement, excel):
    excel.model.add_module(f"Sub Wrong()\nOn Error Resume Next\n{statement}\nEnd Sub", name="Mistake")
    excel.model.interpreter.run("Wrong")
    assert len(excel.refused) == 1


def test_labels_and_help_follow_excels_language(excel):
    for excel.language, language in ((1041, "ja"), (1033, "en"), (1031, "en")):
        for key, command in COMMANDS.items():
            assert excel.call("LabelOf", Thing(ID=key)) == (command.label(language), command.tip(language))
        excel.help.clear()
        excel.call("RbRegisterHelp")
        assert [entry[1] for entry in excel.help[:-1]] == [each.summary(language) for each in FUNCTIONS.values()]


def test_every_function_answers_from_the_add_in(excel):
    assert {name: last_cell(excel.call(name, *f.example)) for name, f in FUNCTIONS.items()} == EXPECTED


@pytest.mark.parametrize("kind", KINDS)
def test_a_new_workbook_opens_in_excels_language(kind, excel, tmp_path):
    excel.language = 1041
    assert excel.press(f"new_{kind}", path := tmp_path / "新しい '階'.xlsx") == ""
    assert (excel.app.ActiveWorkbook.Name, stored(path, "rx_kind", "rx_language")) == (path.name, [kind, "ja"])
    assert "上書きはしません" in excel.press(f"new_{kind}", path)


def test_runsmoke_calculates_the_active_plain_workbook(excel, new):
    book = excel.app.Workbooks.Open(str(edit(new(), t_max=400, output_interval=40)))
    assert excel.press("run_smoke") == ""
    assert book.Names("verdict").RefersToRange.Value == "OK"
    book.Names("alpha").RefersToRange.Value = "fast"
    assert "fast" in excel.press("run_smoke")
    assert book.Names("verdict").RefersToRange.Value == "ERROR"
    excel.app.Workbooks.Add()
    assert "riskevac" in excel.press("run_smoke")


def test_a_folder_is_calculated_and_its_list_opened(excel, new, tmp_path):
    assert "no workbook" in excel.press("run_folder", tmp_path / "addin")
    good = new("tunnel", name="階/a.xlsx")
    edit(new(name="階/b.xlsx"), alpha=-1)
    assert excel.press("run_folder", good.parent) == "1 of 2 failed."
    assert (excel.app.ActiveWorkbook.Name, stored(good, "results_current")) == (SUMMARY, True)


def test_a_cell_is_explained(excel):
    (cell := excel.app.Workbooks.Add().Worksheets(1).Range("A1")).Value = "#VALUE!"
    assert excel.call("RB_RISK", "office", -1, cell=cell) == VALUE
    assert "floor_area" in excel.press("explain")


def test_only_a_saved_workbook_is_exported(excel, new):
    book = excel.app.Workbooks.Open(str(path := new()))
    book.Names("alpha").RefersToRange.Value = 0.1
    assert "Save the workbook first" in excel.press("cfast")
    book.Saved = True
    assert str(path.with_suffix(".in")) in excel.press("cfast")
    assert path.with_suffix(".in").read_text("ascii").startswith("&HEAD")


def test_a_drawing_is_imported_and_its_storey_asked_for(excel, tmp_path):
    asked, excel.typed = excel.prompts, "2F"
    assert "4 spaces" in excel.press("import_drawing", two_storeys(tmp_path / "model.ifc"))
    assert ("1F  (4 spaces)" in asked[0], excel.app.ActiveWorkbook.Name) == (True, "model-2F.xlsx")


@pytest.mark.parametrize(("answer", "uses"), [("１", ["stair"]), ("SC, 99", None), ("SC", ["stair"]), (False, [None])])
def test_a_stair_is_picked_if_the_drawing_has_none(excel, tmp_path, answer, uses):
    asked, excel.typed = excel.prompts, answer
    rooms = {name.replace("Stair", "SC"): corners for name, corners in ROOMS.items()}
    said = excel.press("import_drawing", dxf(tmp_path / "plan.dxf", rooms))
    assert "\n1. SC\n" in asked[0] and len(asked[0]) <= 255
    if uses is None:
        assert "99: no space" in said and not (tmp_path / "plan.xlsx").exists()
    else:
        assert [row[3] for row in stored(tmp_path / "plan.xlsx", "rooms") if row[0] == "SC"] == uses
        assert ("No stair or exit" in said) == (not answer)


def test_sampling_first_adds_a_sheet_and_then_opens_the_results(excel, new):
    book = excel.app.Workbooks.Open(str(new("tunnel")))
    assert "A sheet was added" in excel.press("sample")
    assert book.Worksheets(book.Worksheets.Count).Cells(1, 2).Value == "distribution"
    cells = dict(
        zip(
            ("A1", "B1", "C1", "A2", "B2", "C2"),
            ("input", "distribution", "a", "sprinkler", "yes_no", 0.5),
            strict=True,
        )
    )
    excel.app.Workbooks.Open(str(edit(new(), cells, smoke_model="published")))
    assert "1,000 runs: OK 1,000" in excel.press("sample")
    assert excel.app.ActiveWorkbook.Name == "building-samples.xlsx"


def test_only_a_saved_workbook_is_reported(excel, new):
    book = excel.app.Workbooks.Open(str(path := new()))
    book.Saved = False
    assert "Save the workbook first" in excel.press("report")
    book.Saved = True
    excel.press("report")
    assert excel.browsed == [path.with_suffix(".html")]
    assert ">OK</strong>" in path.with_suffix(".html").read_text("utf-8")


def test_a_workbook_is_upgraded_and_opened(excel, tmp_path):
    assert "format1.bak" in excel.press("upgrade", path := released("tunnel-en.xlsx", tmp_path))
    assert (excel.app.ActiveWorkbook.Name, stored(path, "rx_format")) == (path.name, FORMAT_VERSION)
    assert run_workbook(path)["risk_value"] > 0


def test_the_check_names_its_file_for_help_first(excel):
    first, *findings = excel.press("check").splitlines()
    assert any("known answers" in line for line in findings)
    assert "Excel 16" in Path(first.rpartition(": ")[2]).read_text("utf-8-sig")


@pytest.mark.parametrize("folder", ["plain", "#1"])
def test_the_manual_is_opened_by_excel_or_else_named(folder, excel, monkeypatch, tmp_path):
    (tmp_path / folder).mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / folder))
    said = excel.press("manual")
    assert ("getting-started.html" in said, len(excel.browsed)) == ((True, 0) if "#" in folder else (False, 1))


@pytest.mark.parametrize("key", COMMANDS)
def test_a_cancel_is_silent_and_a_python_that_cannot_start_is_explained(key, excel):
    excel.python.failure = "Timed out"
    if COMMANDS[key].asks in ("new_file", "file", "folder", "drawing"):
        assert excel.press(key) == ""
    assert "install.bat" in excel.press(key, "a.dxf" if key == "import_drawing" else "a.xlsx")


def test_commands_that_need_a_workbook_say_so(excel):
    excel.app.target.active_book = None
    assert {excel.press(key) for key in ("run_smoke", "explain", "cfast")} == {
        "Open a workbook first. In Protected View, press Enable Editing."
    }


def test_a_colleagues_link_is_mended_as_the_workbook_opens(excel):
    excel.links = [r"C:\Users\b\RISKEVAC.xlam", r"C:\not-riskevac.xlam", excel.book.FullName]
    excel.call("Auto_Open")
    assert excel.changed_links == [(excel.links[0], excel.book.FullName)]
    assert len(excel.help) == len(FUNCTIONS) + 1
    excel.call("Auto_Close")
    assert (excel.python.starts, excel.python.stops) == (0, 1)
