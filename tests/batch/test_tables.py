import csv

import openpyxl
import pytest

from riskevac_xl import calculate, example_inputs
from riskevac_xl.batch import table_reader
from riskevac_xl.batch.example_tables import REPORTED_NG, fifteen_floors
from riskevac_xl.batch.table_writer import write_table
from riskevac_xl.cli.main import main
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
