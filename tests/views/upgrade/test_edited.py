"""What else people do to a workbook: it is carried over, or nothing is changed."""

import openpyxl
import pytest
from openpyxl.formatting.rule import CellIsRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from pyopenvba import ExcelFile

from riskevac_xl import run_workbook
from riskevac_xl.apps.cli.main import main
from riskevac_xl.core import files
from riskevac_xl.core.version import FORMAT_VERSION
from riskevac_xl.formats.vba.macros import with_macros
from tests.support.books import cells, edit, parts, released, rewrite, sheet_values, stored, with_short_series
from tests.support.libreoffice import convert, needs_libreoffice


@pytest.fixture
def floor(tmp_path):
    return with_short_series(released("building-en.xlsx", tmp_path))


def changed(path, change):
    change(book := openpyxl.load_workbook(path))
    book.save(path)
    return path


def refusal(path, capsys):
    before = {each.name: each.read_bytes() for each in path.parent.iterdir()}
    assert main(["upgrade", str(path)]) == 1
    assert {each.name: each.read_bytes() for each in path.parent.iterdir()} == before
    return capsys.readouterr().err


def with_own_macro(path, source):
    (path := path.rename(path.with_suffix(".xlsm"))).write_bytes(with_macros(path.read_bytes(), "en"))
    with ExcelFile(path) as opened:
        opened.vba_project().add_module("Mine", source)
        opened.save(path.with_name("saved.xlsm"))
    return path.with_name("saved.xlsm").replace(path)


def test_a_renamed_sheet_keeps_its_name(floor):
    rewrite(floor, lambda _, xml: xml.replace("1 Input", "3階 入力").replace("3 Result", "結果 A"))
    assert main(["upgrade", str(floor)]) == 0
    book = openpyxl.load_workbook(floor)
    assert (cells(book, "alpha").parent.title, cells(book, "verdict").parent.title) == ("3階 入力", "結果 A")
    assert not {"1 Input", "3 Result"} & set(book.sheetnames)


def test_a_lengthened_table_keeps_every_row(floor):
    def lengthen(book):
        book.defined_names["other_rooms"].attr_text = "'1 Other rooms'!$A$6:$E$46"
        for row in range(7, 47):
            for column, value in enumerate((f"Room {row}", 20, 2, 5, 0.9), 1):
                book["1 Other rooms"].cell(row, column).value = value

    before = stored(changed(floor, lengthen), "other_rooms")[1:]
    assert main(["upgrade", str(floor)]) == 0
    assert stored(floor, "other_rooms")[1:] == before


def test_a_note_over_one_of_our_labels_and_a_merged_one_are_kept(floor):
    def annotate(book):
        book["1 Input"]["A10"], book["1 Input"]["R3"] = "Our own wording", "A long remark"
        book["1 Input"].merge_cells("R3:T4")

    assert main(["upgrade", str(changed(floor, annotate))]) == 0
    where = {value: cell for cell, value in sheet_values(floor, "1 Input").items()}
    sheet = openpyxl.load_workbook(floor)["1 Input"]
    assert sheet[where["Our own wording"]].row == cells(sheet.parent, "total_room_area").row
    assert [m.size for m in sheet.merged_cells.ranges if where["A long remark"] in m] == [{"columns": 3, "rows": 2}]


def test_a_bad_input_stays_as_it_was_typed_and_gives_no_verdict(floor, capsys):
    main(["upgrade", str(edit(floor, alpha="fast-ish"))])
    assert stored(floor, "rx_format", "alpha", "verdict") == [FORMAT_VERSION, "fast-ish", "ERROR"]
    assert "fast-ish" in "".join(capsys.readouterr())


def test_macros_are_kept_byte_for_byte(floor):
    path = with_own_macro(floor, 'Sub Show()\r\nMsgBox Range("verdict").Value\r\nEnd Sub\r\n')
    before = parts(path)["xl/vbaProject.bin"]
    assert main(["upgrade", str(path)]) == 0
    assert (parts(path)["xl/vbaProject.bin"], stored(path, "rx_format")) == (before, FORMAT_VERSION)


def test_a_macro_that_goes_by_address_is_refused(floor, capsys):
    path = with_own_macro(floor, 'Sub Show()\r\nMsgBox Sheets("3 Result").Range("G11").Value\r\nEnd Sub\r\n')
    assert "Mine" in refusal(path, capsys)


@pytest.mark.slow
@needs_libreoffice
def test_one_saved_by_libreoffice_upgrades_and_opens_there(tmp_path):
    floor = released("building-en.xlsx", tmp_path)
    (saved,) = convert([edit(floor, alpha=0.03)], "xlsx", tmp_path / "saved")
    expected = run_workbook(saved, out=tmp_path / "run.xlsx").results["t_egress_floor"]
    assert main(["upgrade", str(saved)]) == 0
    (opened,) = convert([saved], "xlsx", tmp_path / "opened")
    assert stored(opened, "alpha", "t_egress_floor", "results_current") == [0.03, pytest.approx(expected), True]


def _name_taken(book):
    book.create_sheet("Mine")
    book.defined_names["passes"] = DefinedName("passes", attr_text="Mine!$A$1")


def _validated(book):
    book["1 Input"].add_data_validation(DataValidation(type="whole", formula1="1", formula2="2", sqref="R5"))


OBSTACLES = {
    "passes": _name_taken,
    "a filter": lambda book: setattr(book["4 List"].auto_filter, "ref", "A4:D20"),
    "conditional format": lambda book: book["1 Input"].conditional_formatting.add("B10", CellIsRule("equal", ["77"])),
    "data validation": _validated,
    "Mine!A1": lambda book: book.create_sheet("Mine").cell(1, 1, "=INDIRECT(\"'3 Result'!G11\")"),
    "come apart": lambda book: book.create_sheet("Mine").cell(1, 1, "=COUNTIF('3 Result'!A1:H20,\"NG\")"),
}


@pytest.mark.parametrize("named", OBSTACLES)
def test_what_cannot_be_carried_is_named_and_nothing_changes(named, floor, capsys):
    assert named in refusal(changed(floor, OBSTACLES[named]), capsys)


@pytest.mark.parametrize("failing", ["building-en.xlsx", "building-en.xlsx.format1.bak"])
def test_a_failure_half_way_leaves_the_folder_as_it_was(failing, floor, monkeypatch, capsys):
    write = files.write_atomically

    def fill_the_disk(path, *arguments, **keywords):
        if path.name == failing:
            raise OSError(28, "No space left on device", str(path))
        write(path, *arguments, **keywords)

    monkeypatch.setattr(files, "write_atomically", fill_the_disk)
    assert "unchanged" in refusal(floor, capsys)


def test_an_earlier_copy_is_not_overwritten(floor):
    (earlier := floor.with_name(f"{floor.name}.format1.bak")).write_bytes(b"earlier")
    original = floor.read_bytes()
    assert main(["upgrade", str(floor)]) == 0
    assert earlier.read_bytes() == b"earlier"
    assert floor.with_name(f"{floor.name}.format1-2.bak").read_bytes() == original
