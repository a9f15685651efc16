"""Work that goes on while Excel is usable, on the model of Excel. test_live.py runs these in a subprocess."""

import multiprocessing
import shutil
import time

import pytest
from pyopenvba.interpreter import _values as vba

from riskevac_xl import run_workbook
from riskevac_xl.apps.addin import background, run_smoke
from riskevac_xl.apps.addin.from_choice import SUMMARY
from tests.apps.excel.under_xlwings import BOXES, MOST_CALLS, SERVER, linked
from tests.support.books import edit, stored
from tests.support.excel_model import Excel
from tests.support.excel_values import CALLS
from tests.support.ribbon_model import with_addin

SPREAD = {"A1": "input", "B1": "distribution", "C1": "a", "A2": "sprinkler", "B2": "yes_no", "C2": 0.5}
CLOUD = "https://d.docs.live.net/0123456789abcdef"


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(run_smoke, "PATIENCE", 0)


@pytest.fixture
def excel(tmp_path):
    return with_addin(tmp_path, SERVER)


def cell(book, name):
    return book.Names(name).RefersToRange


def is_done(book):
    return cell(book, "rx_state").Value == "done"


@pytest.fixture
def deck(excel, new):
    """A ship whose deaths are being calculated."""
    book = excel.app.Workbooks.Open(str(new("ship", example="deck")))
    excel.begin("run_smoke")
    return book


def working():
    return [
        child for child in multiprocessing.active_children() if all(child is not p._process for p in background._idle)
    ]


def until(is_so):
    deadline = time.monotonic() + 120
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_excel_is_free_until_the_results_go_to_the_workbook_that_was_read(excel, deck, tmp_path):
    assert len(excel.timers) == 1 and "RunSmoke" in excel.app.StatusBar
    assert (excel.app.ScreenUpdating, excel.app.EnableEvents, is_done(deck)) == (
        True,
        True,
        False,
    )
    excel.app.Workbooks.Add()
    assert excel.call("RB_HRR", 100, 0.05, 3000) == 500
    assert excel.idle() == []
    assert cell(deck, "pll_upper").Value == run_workbook(tmp_path / "ship.xlsx")["pll_upper"]


def test_a_long_run_of_the_largest_example_needs_few_calls(excel, new):
    book = excel.app.Workbooks.Open(str(new("floor")))
    CALLS.clear()
    excel.begin("run_smoke")
    assert excel.timers and excel.idle() == []
    assert CALLS.total() <= 2 * MOST_CALLS and is_done(book)


def test_nothing_is_written_if_an_input_has_changed(excel, deck):
    before = cell(deck, "rx_state").Value, cell(deck, "pll_upper").Value
    cell(deck, "project_name").Value = "renamed"
    assert excel.idle() == ["The inputs changed during the run, so its results were not written. Press RunSmoke again."]
    assert (cell(deck, "rx_state").Value, cell(deck, "pll_upper").Value) == before


def test_a_closed_workbook_is_told_of(excel, deck):
    deck.Close(False)
    assert excel.idle() == ["The workbook was closed meanwhile, so no result was written."]


def test_stop_ends_the_process_and_writes_nothing(excel, deck):
    assert len(working()) == 1
    assert "earlier run" in excel.press("stop")
    assert excel.press("stop") == ""
    until(lambda: not working())
    assert not is_done(deck)


@pytest.mark.parametrize(("reply", "is_stopped"), [(6, True), (7, False)])  # vbYes and vbNo
def test_a_second_press_offers_to_stop(reply, is_stopped, excel, deck):
    excel.model.answer_dialogs(vba.VBAInt(reply, "Long"))
    assert excel.press("run_smoke").startswith("It is still running. Stop it?")
    assert is_done(deck) != is_stopped


def test_a_process_that_dies_is_a_failure_and_the_next_run_works(excel, deck):
    working()[0].kill()
    assert "worker process died" in excel.idle()[0]
    assert cell(deck, "rx_state").Value == "failed"
    assert excel.press("run_smoke") == ""


def test_two_commands_run_side_by_side(excel, deck, new):
    excel.begin("run_folder", (other := new("tunnel", name="folder/a.xlsx")).parent)
    assert all(label in excel.app.StatusBar for label in ("RunSmoke", "Recalculate a folder"))
    assert excel.idle() == ["0 of 1 failed."]
    assert (is_done(deck), other.with_name(SUMMARY).exists()) == (True, True)


def test_closing_excel_leaves_no_timer(excel, deck):
    excel.call("Auto_Close")
    assert (excel.timers, excel.app.StatusBar) == ([], False)
    excel.press("stop")  # here Python has outlived it


@pytest.fixture
def own_button(tmp_path):
    (path := tmp_path / "deck's.xlsm").write_bytes(linked("ship", "deck", "en"))
    return Excel(path, SERVER)


def test_a_sheets_button_returns_at_once_but_a_macro_gets_its_results(own_button):
    shapes = own_button.app.ActiveSheet.Shapes
    for name, macro in (("Ours", "'deck''s.xlsm'!RunSmoke"), ("Theirs", "MyRunSmoke")):
        shape = shapes.AddShape(1, 0, 0, 9, 9)
        shape.Name, shape.OnAction = name, macro
    own_button.call("RunSmoke", button="Ours")
    assert (len(own_button.timers), is_done(own_button.book)) == (1, False)
    assert own_button.idle() == []
    own_button.named("rx_state").Value = "failed"
    own_button.call("RunSmoke", button="Theirs")
    assert (own_button.timers, is_done(own_button.book)) == ([], True)


def test_esc_stops_the_work_and_the_macro_that_waits(own_button, monkeypatch):
    def interrupted(module, function, *rest, usual=SERVER.CallUDF):
        if function == "poll":
            raise vba.error(18, "User interrupt occurred")
        return usual(module, function, *rest)

    monkeypatch.setattr(SERVER, "CallUDF", interrupted, raising=False)
    with pytest.raises(Exception, match="18"):
        own_button.call("RunSmoke")
    until(lambda: not working())
    assert ("Stopped" in own_button.idle()[0], is_done(own_button.book)) == (True, False)


@pytest.mark.parametrize(
    ("key", "address", "is_written"), [("sample", "C2", False), ("report", "alpha", False), ("report", "C2", True)]
)
def test_a_file_is_written_only_if_its_inputs_are_still_the_same(key, address, is_written, excel, new, tmp_path):
    book = excel.app.Workbooks.Open(str(edit(new(), SPREAD, smoke_model="published")))
    excel.begin(key)
    (cell(book, address) if address == "alpha" else book.Worksheets(book.Worksheets.Count).Range(address)).Value = 0.2
    assert ("inputs changed" in "".join(excel.idle())) != is_written
    assert bool([*tmp_path.glob("*.html"), *tmp_path.glob("*samples*")]) == is_written


@pytest.fixture
def in_the_cloud(excel, new, tmp_path, monkeypatch):
    """Its synchronised file is behind what is on the screen."""
    monkeypatch.setenv("OneDriveConsumer", str(tmp_path / "OneDrive"))
    book = excel.app.Workbooks.Open(str(path := new(name="OneDrive/設計 A/3F.xlsx")))
    excel.urls[path.name] = f"{CLOUD}/設計 A/3F.xlsx"
    cell(book, "case_name").Value = "just typed"
    return path


def test_a_workbook_in_onedrive_is_reported_as_it_stands_beside_its_file(excel, in_the_cloud):
    assert excel.press("report") == ""
    assert excel.browsed == [in_the_cloud.with_suffix(".html")]
    assert "just typed" in excel.browsed[0].read_text("utf-8")


def test_a_folder_is_asked_for_if_the_file_is_not_on_this_pc(excel, in_the_cloud, tmp_path):
    excel.urls[in_the_cloud.name] = "https://firm.sharepoint.com/sites/fire/Shared Documents/3F.xlsx"
    assert excel.press("cfast") == ""
    assert str(tmp_path / "3F.in") in excel.press("cfast", tmp_path)
    assert "is in the cloud" in excel.press("cfast", "https://firm.sharepoint.com/sites/fire")


@pytest.mark.parametrize("folder", ["設計 A", "%E8%A8%AD%E8%A8%88%20A"])
def test_a_dialog_may_return_a_url_of_onedrive(folder, excel, in_the_cloud):
    assert excel.press("new_ship", f"{CLOUD}/{folder}/ship.xlsx") == ""
    assert stored(in_the_cloud.with_name("ship.xlsx"), "rx_kind") == "ship"


def test_the_ribbon_of_the_last_release_still_works(excel, new, tmp_path):
    shutil.copy(new("tunnel"), (folder := tmp_path / "addin") / "a.xlsx")
    BOXES.clear()
    opens = SERVER.CallUDF("riskevac_udfs.ribbon", "press", ["run_folder", False, str(folder)], excel.book, None)
    assert (opens, BOXES, excel.app.StatusBar) == (str(folder / SUMMARY), ["0 of 1 failed."], False)


def test_a_formula_that_only_a_sample_would_notice_is_a_change(excel, new, tmp_path):
    book = excel.app.Workbooks.Open(str(edit(new(), SPREAD, smoke_model="published", sprinkler="yes")))
    excel.begin("sample")
    cell(book, "alpha").Formula = f'=IF(sprinkler="yes",{cell(book, "alpha").Value},1)'
    assert "inputs changed" in excel.idle()[0]
    assert not list(tmp_path.glob("*samples*"))


def test_a_change_that_no_formula_can_see_takes_away_the_old_ok(excel, new):
    run_workbook(path := new("floor"), changes={"rooms.1.start_time": 10, "find_fixes": "no"})
    book = excel.app.Workbooks.Open(str(path))
    excel.begin("run_smoke")
    first = next(each for each in cell(book, "rooms").Rows(2).Cells if each.Value == 10)
    first.Worksheet.Range(first, first.Cells(3, 1)).Merge()
    assert "inputs changed" in excel.idle()[0]
    assert cell(book, "rx_state").Value == "new"


def test_a_file_that_an_earlier_run_left_is_told_of(excel, new, tmp_path):
    excel.app.Workbooks.Open(str(edit(new(), SPREAD, alpha=-1)))
    assert "earlier run" not in excel.press("sample")
    (tmp_path / "building-samples.html").touch()
    assert "earlier run: building-samples.html" in excel.press("sample")
