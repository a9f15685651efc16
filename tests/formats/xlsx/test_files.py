import errno
import io
import os
import random
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from riskevac_xl import WorkbookError, new_workbook, run_workbook
from riskevac_xl.core.inputs.parse import CellError
from riskevac_xl.formats.cells.address import Area
from riskevac_xl.formats.xlsx import package
from riskevac_xl.formats.xlsx.file import WorkbookFile
from tests.support.books import cells, parts, rewrite, sheet_values, stored

PICTURE = Path(__file__).parents[3] / "docs" / "images" / "result-sheet.png"
OLE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(500)


def test_everything_else_in_a_users_workbook_survives(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "rich.xlsx") as workbook:
        sheet = workbook.add_worksheet("S")
        sheet.write_formula("A1", "=RB_HRR(100,0.05,3000)", workbook.add_format({"bold": True}))
        sheet.write_rich_string("A2", "rich ", workbook.add_format({"italic": True}), "text")
        sheet.write_comment("B1", "a comment")
        sheet.insert_textbox("D4", "a text box")
        sheet.insert_image("D20", PICTURE)
        sheet.add_sparkline("C1", {"range": "A1:B1"})
        sheet.conditional_format("A1:A9", {"type": "data_bar", "data_bar_2010": True})
        for source in ("=S!$A$1:$A$1", "=S!$H$1:$H$3"):
            (chart := workbook.add_chart({"type": "column"})).add_series({"values": source})
            sheet.insert_chart("K1", chart)
    rewrite(path, lambda _, text: text, **{"xl/pivotCache/pivotCacheRecords1.xml": b"<pivotCacheRecords  count='0'/>"})
    before = parts(path)
    run_workbook(path)
    after, own = parts(path), "xl/worksheets/sheet1.xml"
    assert list(after) == list(before)
    assert {name for name in after if after[name] != before[name]} == {own, "xl/charts/chart1.xml"}
    old, new = (each[own].partition(b"?>")[2].lstrip() for each in (before, after))  # the declaration's line end varies
    assert new == old.replace(b"<v>0</v>", b"<v>500</v>", 1)
    assert b"<c:v>500</c:v>" in after["xl/charts/chart1.xml"]


def test_macros_survive(tmp_path):
    new_workbook("building", path := tmp_path / "図面 1.xlsm")
    before = parts(path)
    run_workbook(path)
    assert all(
        parts(path)[name] == before[name] for name in before if re.search("vbaProject|vml|Content_Types|styles", name)
    )


@pytest.mark.parametrize("seed", range(10))
def test_random_writes_read_back_through_openpyxl(seed):
    rng, stream, expected = random.Random(seed), io.BytesIO(), {}
    openpyxl.Workbook().save(stream)
    content, values = (
        stream.getvalue(),
        [None, None, 1.5, -1e-300, 0.1 + 0.2, True, "=A1", " <&>\n日本語 ", "007", CellError("#N/A")],
    )
    for _ in range(4):
        book = WorkbookFile(content)
        for _ in range(5):
            area = Area("Sheet", rng.randint(1, 12), rng.randint(1, 30), rng.randint(1, 4), rng.randint(1, 4))
            rows = [[rng.choice(values) for _ in range(area.columns)] for _ in range(area.rows)]
            book.write(area, rows)
            expected |= dict(zip(area.cells(), (value for row in rows for value in row), strict=True))
        content = book.to_bytes()
    sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True)["Sheet"]  # which trusts the stored dimension
    found = {
        ("Sheet", c.row, c.column): CellError(c.value) if c.data_type == "e" else c.value
        for r in sheet.rows
        for c in r
        if c.value is not None
    }
    assert found == {cell: value for cell, value in expected.items() if value is not None}


def prefixed(name, text):
    if not name.startswith("xl/worksheets/sheet"):
        return text
    return re.sub(r"<(/?)(?=[a-zA-Z]+[ />])", r"<\1x:", text).replace("xmlns=", "xmlns:x=", 1)


def without_addresses(_, text):
    return re.sub(r'<c r="A\d+"', "<c", text).replace('<row r="1"', "<row")


def renamed(_, text):
    return (
        text.replace("'1 Input'", "'Bob''s 入力'").replace('"1 Input"', '"Bob\'s 入力"').replace("3 Result", "結果 2")
    )


@pytest.mark.parametrize(
    "change", [prefixed, without_addresses, renamed, lambda _, text: text.replace("<row ", "\n<!-- c -->\n<row ")]
)
def test_other_ways_of_storing_the_same_workbook(new, change):
    expected = run_workbook(new(name="plain.xlsx")).results
    assert run_workbook(path := rewrite(new(), change)).results == expected
    assert stored(path, "verdict", "results_current") == ["OK", True]


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_full_disk_or_an_interrupt_leaves_the_old_file(new, monkeypatch, fault):
    def fail(_):
        raise fault

    before = (path := new()).read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises((WorkbookError, KeyboardInterrupt)):
        run_workbook(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


@pytest.mark.parametrize("state", ["open in Excel", "read-only"])
def test_an_open_or_read_only_file_is_left_alone_but_can_be_copied(new, tmp_path, state):
    before = (path := new()).read_bytes()
    path.chmod(0o444) if state == "read-only" else path.with_name(f"~${path.name}").touch()
    with pytest.raises(WorkbookError, match=state):
        run_workbook(path)
    assert run_workbook(path, out=tmp_path / "copy.xlsx")["verdict"] == "OK"
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("damage", "advice"),
    [
        (lambda _: OLE, "save it as .xlsx"),
        (lambda _: OLE + "EncryptedPackage".encode("utf-16-le"), "remove the password"),
        (lambda content: content[: len(content) // 2], "Open and Repair"),
        (lambda content: content[:3000] + bytes(3000) + content[6000:], "Open and Repair"),
        (lambda _: b"", "Open and Repair"),
    ],
)
def test_unreadable_files_say_what_to_do(new, damage, advice):
    (path := new()).write_bytes(damaged := damage(path.read_bytes()))
    with pytest.raises(WorkbookError, match=advice):
        run_workbook(path)
    assert path.read_bytes() == damaged


def test_a_copy_from_an_earlier_run_loses_its_ok_when_its_source_breaks(new, tmp_path):
    run_workbook(path := new(), out=(copy := tmp_path / "out" / "copy.xlsx"))
    path.write_bytes(b"broken")
    with pytest.raises(WorkbookError):
        run_workbook(path, out=copy)
    assert "OK" not in sheet_values(copy, "3 Result").values()


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_UNPACKED_BYTES"])
def test_files_past_a_limit_are_refused_before_they_are_unpacked(new, monkeypatch, limit):
    path = new()
    monkeypatch.setattr(package, limit, 1000)
    monkeypatch.setattr(zipfile.ZipFile, "read", None)
    with pytest.raises(WorkbookError, match="over the limit"):
        run_workbook(path)


def test_rows_inserted_above_inputs_and_results_and_inside_a_table(new):
    expected = run_workbook(new("plan", name="plain.xlsx")).tables["rooms"]
    workbook = openpyxl.load_workbook(path := new("plan"))
    first_room = cells(workbook, "rooms")[1][0].row
    for title, at in (("1 Input", first_room), ("1 Input", 4), ("3 Result", 4), ("4 List", 4)):
        sheet = workbook[title]
        sheet.insert_rows(at, 2)
        for merged in sheet.merged_cells.ranges:
            merged.shift(0, 2 * (merged.min_row >= at))
        for name in (name for name in workbook.defined_names.values() if name.attr_text.startswith(f"'{title}'")):
            name.attr_text = re.sub(
                r"(?<=\$)\d+", lambda row, at=at: str(int(row[0]) + 2 * (int(row[0]) >= at)), name.attr_text
            )
    for column, value in enumerate(("Closet", 5, 2.4), 1):
        workbook["1 Input"].cell(first_room + 2, column, value)
    workbook["4 List"]["A4"] = "my note"
    workbook.save(path)
    closet, *others = run_workbook(path).tables["rooms"]
    assert (closet["name"], others) == ("Closet", [pytest.approx(room) for room in expected])
    assert (sheet_values(path, "4 List")["A4"], stored(path, "results_current")) == ("my note", True)
