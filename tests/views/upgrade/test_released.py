"""Every reference workbook of 0.1.0, upgraded as it is and with a user's edits."""

import importlib.resources
import json
from dataclasses import replace

import openpyxl
import pytest
from openpyxl.chart import LineChart, Reference
from openpyxl.comments import Comment
from openpyxl.workbook.defined_name import DefinedName

from riskevac_xl import run_workbook
from riskevac_xl.apps.cli.main import main
from riskevac_xl.core.inputs.form import Form
from riskevac_xl.core.version import FORMAT_VERSION
from riskevac_xl.formats.xlsx.headless import FileBook
from riskevac_xl.views.layout import entry
from riskevac_xl.views.layout.canvas import Page
from riskevac_xl.views.registry import KINDS
from riskevac_xl.views.upgrade.workbook import upgraded
from riskevac_xl.views.workbooks.template import fingerprint
from tests.support.books import RELEASED, cells, parts, released, sheet_values, stored, with_short_series
from tests.support.tables import example

NAMES = sorted(path.name for path in RELEASED.glob("*.xlsx"))


def kind_of(name):
    return KINDS[name.split("-")[0]]


def test_all_twelve_are_here_and_the_list_of_what_they_were_drawn_with_is_theirs():
    listed = json.loads(
        importlib.resources.files("riskevac_xl.views.upgrade").joinpath("format1.json").read_text("ascii")
    )
    assert len(NAMES) == 12
    for key, digests in listed.items():
        assert digests == fingerprint(FileBook((RELEASED / f"{key}.xlsx").read_bytes()), kind_of(key))


@pytest.mark.parametrize("name", NAMES)
def test_a_plain_one_gets_the_layout_of_a_new_one_and_keeps_its_results(name, tmp_path, capsys):
    path, kind = released(name, tmp_path), kind_of(name)
    before = run_workbook(path, out=tmp_path / "before.xlsx").results
    (tmp_path / "before.xlsx").unlink()
    assert main(["upgrade", str(path)]) == 0
    assert (tmp_path / f"{name}.format1.bak").read_bytes() == (RELEASED / name).read_bytes()
    assert stored(path, "rx_format", "results_current") == [FORMAT_VERSION, True]
    for result, value in zip(kind.results, stored(path, *kind.results), strict=True):
        assert value == pytest.approx("#N/A" if before[result] is None else before[result])

    new = example(path.stem)
    book = FileBook(content := path.read_bytes())
    assert {n: book.area(n).corner for n in new.names()} == {n: new.area(n).corner for n in new.names()}
    assert fingerprint(book, kind) == fingerprint(new, kind)  # no old label or chart is left, and none is missing

    assert main(["upgrade", str(tmp_path)]) == 0
    assert "current already" in capsys.readouterr().out
    assert path.read_bytes() == content
    assert len(list(tmp_path.iterdir())) == 2


def _edited(path, kind):
    """Returns the input that now has a formula, the result that is referred to by address, and two typed values."""
    book = openpyxl.load_workbook(path)
    number = next(f.name for f in kind.form.fields if f.name in book.defined_names and isinstance(f.example, float))
    result = next(name for name in kind.results if name in book.defined_names)
    typed, shown = cells(book, number), cells(book, result)
    mine = book.create_sheet("私の計算")
    mine["A1"], typed.value = typed.value, "='私の計算'!A1*1"
    mine["A2"], mine["A3"] = f"='{typed.parent.title}'!{typed.coordinate}", f"={number}"
    mine["A4"] = f"='{shown.parent.title}'!${shown.column_letter}${shown.row}"
    mine["A5"] = f"'{typed.parent.title}'!{typed.coordinate} is only text"
    book.defined_names["my_input"] = DefinedName("my_input", attr_text=mine["A2"].value[1:])
    chart = LineChart()
    chart.title = "My chart"
    chart.add_data(Reference(typed.parent, typed.column, typed.row))
    mine.add_chart(chart, "C1")
    typed.comment = Comment("図面 A-12 による", "")
    cells(book, "case_name").value = "  新宿 <A&B> ビル"
    typed.parent.cell(typed.row, 30, "checked on site")
    typed.parent.cell(typed.row, 31, f"={typed.coordinate}*2")
    book.save(path)
    return number, result, mine["A1"].value, mine["A5"].value


@pytest.mark.parametrize("name", NAMES)
def test_the_edits_of_a_user_come_through(name, tmp_path):
    path = with_short_series(released(name, tmp_path))
    number, result, value, text = _edited(path, kind_of(name))
    assert main(["upgrade", str(path)]) == 0

    typed = cells(book := openpyxl.load_workbook(with_short_series(path)), number)
    assert (typed.value, typed.comment.text) == ("='私の計算'!A1*1", "図面 A-12 による")
    assert cells(book, "case_name").value == "  新宿 <A&B> ビル"
    (note,) = (cell for row in typed.parent for cell in row if cell.value == "checked on site")
    assert note.offset(0, 1).value == f"={typed.coordinate}*2"
    assert cells(book, "my_input") is typed
    calculated = [value, value, value, pytest.approx(stored(path, result)), text]
    assert sheet_values(path, "私の計算") == {f"A{row}": each for row, each in enumerate(calculated, 1)}
    (chart,) = (content.decode() for content in parts(path).values() if b"My chart" in content)
    assert f"!${typed.column_letter}${typed.row}<" in chart
    assert stored(path, "results_current") is True


def test_a_new_input_needs_no_migration(new, monkeypatch):
    kind, path = KINDS["plan"], new("plan")
    added = replace(kind.form.field("air_temp_outside"), name="roof_temp", since=2, example=None)
    form = Form((*kind.form.fields, added), kind.form.tables)

    def draw(canvas):
        kind.draw(canvas)
        entry.input_row(Page(canvas, "Roof", [30, 10, 10]), 0, 0, "roof_temp", {})

    monkeypatch.setattr("riskevac_xl.views.plan.book.KIND", replace(kind, examples={"plan": form}, draw=draw))
    book = upgraded(path.read_bytes())
    assert book.area("roof_temp").sheet == "Roof"
    assert book.value(book.area("alpha").corner) == stored(path, "alpha")
    assert upgraded(book.to_bytes()) is None


@pytest.mark.parametrize("name", NAMES[::2])
def test_one_that_is_not_upgraded_runs_and_misses_no_cell(name, tmp_path):
    assert "Not written" not in run_workbook(path := released(name, tmp_path))["warnings"]
    assert stored(path, "rx_format", "results_current") == [1, True]
