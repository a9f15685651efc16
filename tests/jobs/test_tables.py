import csv

import openpyxl
import pytest
import xlsxwriter

from riskevac_xl import calculate, example_inputs
from riskevac_xl.apps.cli.main import main
from riskevac_xl.formats.tables import reader as table_reader
from riskevac_xl.jobs.demo.example_tables import REPORTED_NG, fifteen_floors
from riskevac_xl.jobs.outputs.table_writer import write_table
from tests.support.books import edit

CASES = "ケース,alpha,廊下の面積 (㎡),sprinkler,exhaust_corridor\n基準,,２００,なし,200\n速い,0.2,,○,0\n"


@pytest.fixture
def table(tmp_path):
    """Runs a command on a table, and returns its status and its rows."""

    def run(command, content, *more, name="table.csv"):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(
            [*map(str, command), str(tmp_path / name), "--out", str(out := tmp_path / "out.csv"), *map(str, more)]
        )
        return status, list(csv.DictReader(out.read_text("utf-8-sig").splitlines())) if out.exists() else None

    return run


@pytest.mark.parametrize(
    "content",
    [
        *(CASES.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp932")),
        CASES.replace(",", "\t").replace("\n", "\r\n"),
        "sep=;\n" + CASES.replace(",", ";"),
        "A title\n\n" + CASES.replace("\n", ",,\n") + ",,,\n",
    ],
)
def test_a_study_from_csv_as_people_save_it(new, table, content):
    before = (workbook := new()).read_bytes()
    status, rows = table(["study", workbook], content)
    assert (status, [(row["case"], row["alpha"], row["corridor_area"]) for row in rows]) == (
        0,
        [("基準", "0.05", "200"), ("速い", "0.2", "200")],
    )
    assert [float(row["t_egress_floor"]) for row in rows] == pytest.approx([260.6, 254.6], abs=0.5)
    assert workbook.read_bytes() == before


def test_a_study_from_a_workbook_follows_formulas_on_both_sides(new, table, tmp_path):
    cases = openpyxl.Workbook()
    for row in (["total_room_area"], ["=500*4"], [1000]):
        cases.create_sheet("Cases").append(row) if row[0] == "total_room_area" else cases["Cases"].append(row)
    cases.save(tmp_path / "cases.xlsx")
    _, rows = table(["study", edit(new(), fire_room_area="=total_room_area/4")], None, name="cases.xlsx")
    smaller = calculate("building", example_inputs("building") | {"fire_room_area": 250})["fire_room_t10"]
    assert [float(row["fire_room_t10"]) for row in rows] == pytest.approx([81.9, smaller], abs=0.1)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("alpha,corridor_aera\n0.1,100", "table.csv!B1 (corridor_aera)"),
        ("alpha,corridor_height (cm)\n0.1,260", "unit is wrong"),
        ("alpha,ALPHA\n0.1,0.2", "two columns"),
        ("x,y\n1,2", "no table"),
        (b"alpha\n\x81\x20\xff", "CSV UTF-8"),
    ],
)
def test_a_table_that_cannot_be_understood(new, table, capsys, content, message):
    assert table(["study", new()], content) == (1, None)
    assert message in capsys.readouterr().err


def test_too_many_cases_are_refused(new, table, monkeypatch, capsys):
    monkeypatch.setattr(table_reader, "MOST_ROWS", 3)
    assert table(["study", new()], "alpha\n" + "0.1\n" * 4) == (1, None)
    assert "3 rows" in capsys.readouterr().err


def test_the_reports_fifteen_floors_with_fitted_settings(new, table, tmp_path):
    write_table(tmp_path / "table.csv", fifteen_floors(), "ja")
    _, rows = table(["study", new()], None)
    assert len(rows) == 15
    assert tuple(row["case"] for row in rows if row["corridor_verdict"] == "NG") == REPORTED_NG


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_portfolio_ranks_the_good_rows_and_reports_the_bad(table, jobs):
    lines = [
        "name,tunnel_length,daily_traffic,exit_spacing",
        "short,600,5000,",
        'long,"2,100 m",10000,350',
        "blank,,1,0",
        "split,2,100,10000,350",
    ]
    status, rows = table(["rank"], "\n".join(lines + ["more,300,1,0"] * 60), "--jobs", jobs)
    assert (status, len(rows)) == (1, 64)
    assert [(row["rank"], row["tunnel"]) for row in rows[:2] + rows[-2:]] == [
        ("1", "long"),
        ("2", "short"),
        ("", "blank"),
        ("", "split"),
    ]
    example = calculate("tunnel", example_inputs("tunnel"))
    assert float(rows[0]["risk_value"]) == pytest.approx(example["risk_value"])
    assert rows[0]["best_measure"] == example.tables["measures"][0]["measure"]
    assert "Persons per vehicle" in rows[0]["placeholders"]
    assert ("table.csv!B4" in rows[-2]["error"], "needs quotes" in rows[-1]["error"]) == (True, True)


def test_a_portfolio_takes_the_rest_from_its_base_and_doubts_decimal_commas(new, table):
    content = "tunnel_name;tunnel_length;daily_traffic;facilities.Phones.spacing\na;2100;10000;200\nb;2,100;10000;200"
    _, rows = table(["rank"], content, "--base", edit(new("tunnel"), persons_per_vehicle=3), "--no-measures")
    assert float(rows[0]["risk_value"]) == pytest.approx(
        2 * calculate("tunnel", example_inputs("tunnel"))["risk_value"]
    )
    assert "decimals or thousands" in rows[1]["error"]


def sheets(path, **tables):
    with xlsxwriter.Workbook(path) as workbook:
        for title, fill in tables.items():
            fill(workbook.add_worksheet(title), workbook)


def rows_of(*rows, then=lambda sheet, workbook: None):
    def fill(sheet, workbook):
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        then(sheet, workbook)

    return fill


AREAS = ["case", "total_room_area"]


def test_merged_cells_formats_and_uncalculated_formulas(new, table, tmp_path):
    def finish(sheet, workbook):
        sheet.merge_range("B2:B3", 6000)
        sheet.write("A4", 46023, workbook.add_format({"num_format": 56}))
        sheet.write("A5", 7, workbook.add_format({"num_format": '0"F"'}))
        sheet.write("C5", 4, workbook.add_format({"num_format": '0"分"'}))
        sheet.set_row(2, None, None, {"hidden": True})

    rows = ([*AREAS, "t_start_fire_room"], ["3F"], ["4F"], [None, 2000, "=4*60"])
    sheets(tmp_path / "t.xlsx", cases=rows_of(*rows, then=finish))
    _, found = table(["study", new()], None, name="t.xlsx")
    assert [(row["case"], row["verdict"]) for row in found] == [
        ("3F", "NG"),
        ("4F", "NG"),
        ("1月1日", "NG"),
        ("7F", ""),
    ]
    assert (found[2]["t_start_fire_room"], "cases!C5" in found[3]["error"]) == ("240", True)
    assert "hidden rows are run too: 3" in found[0]["notes"]


def test_the_visible_sheet_is_run_and_several_need_a_choice(new, table, tmp_path, capsys):
    old, revised = rows_of(AREAS, ["old", 2000], then=lambda sheet, _: sheet.hide()), rows_of(AREAS, ["new", 6000])
    sheets(tmp_path / "t.xlsx", notes=rows_of(["name"], ["me"]), old=old, revised=revised)
    assert [row["case"] for row in table(["study", new()], None, name="t.xlsx")[1]] == ["new"]
    sheets(tmp_path / "t.xlsx", a=rows_of([*AREAS, "alpha"], ["a", 2000]), b=revised)
    assert (table(["study", new()], None, name="t.xlsx")[0], "a, b" in capsys.readouterr().err) == (1, True)
    assert table(["study", new()], None, "--sheet", "A", name="t.xlsx")[1][0]["case"] == "a"


@pytest.mark.parametrize("last", ["合計,3000,14000", "Grand Total,3000,14000", ",3000,14000", "平均,1500,7000", "計,,"])
def test_a_total_row_is_left_out_with_a_note(table, capsys, last):
    status, rows = table(["rank"], f"name,tunnel_length,daily_traffic\nA,1000,5000\nB,2000,9000\n{last}\n")
    assert (status, [row["tunnel"] for row in rows]) == (0, ["B", "A"])
    assert all("table.csv!A4" in text for text in (rows[0]["notes"], capsys.readouterr().out))


def test_a_row_that_sums_those_above_is_left_out_whatever_its_label(new, table, tmp_path):
    sheets(tmp_path / "t.xlsx", cases=rows_of(AREAS, ["a", 1000], ["Average", 2000], ["All", "=SUM(B2:B3)"]))
    assert [row["case"] for row in table(["study", new()], None, name="t.xlsx")[1]] == ["a", "Average"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Cafés at 30°C", "cp1252"),
        ("m²", "cp1252"),
        ("Bob’s", "cp1252"),
        ("北京", "gbk"),
        ("隧道一号", "gbk"),
        ("서울", "cp949"),
    ],
)
def test_another_code_page_is_never_read_as_shift_jis(new, table, capsys, name, encoding):
    content = f"case,alpha\n{name},0.1\n".encode(encoding)
    assert (table(["study", new()], content)[0], "--encoding" in capsys.readouterr().err) == (1, True)
    assert table(["study", new()], content, "--encoding", encoding)[1][0]["case"] == name


@pytest.mark.parametrize("name", ["A棟", "３階", "ｹｰｽ1", "髙島", "地下 B"])
def test_short_shift_jis_is_read(new, table, name):
    assert table(["study", new()], f"case,alpha\n{name},0.1\n".encode("cp932"))[1][0]["case"] == name


def test_a_warning_reaches_the_console_and_the_table(new, table, capsys):
    _, (early,) = table(["study", new()], "case,t_start_other\nearly,0\n")
    assert all("table.csv!B2 (t_start_other)" in text for text in (early["warnings"], capsys.readouterr().out))
    _, (empty,) = table(["rank"], "tunnel_length,daily_traffic\n900,0\n")
    assert all("no risk" in text for text in (empty["warnings"], capsys.readouterr().out))
