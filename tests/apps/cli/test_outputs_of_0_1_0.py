"""What release 0.1.0 wrote has no seal. It is replaced, as it was then, and kept beside the new."""

import csv
import shutil

import openpyxl
import pytest

from riskevac_xl import run_workbook
from riskevac_xl.apps.cli.main import main
from tests.support.books import RELEASED, edit, released, run_json, stored

ENDING = {"error": None, "warnings": None, "version": "0.1.0"}
TABLES = {  # with the columns that it gave them, and fewer results
    "run": {"file": "a.xlsx", "status": "ok", "kind": "tunnel", "risk_value": 0.01} | ENDING,
    "study": {"case": "#2", "status": "ok", "risk_value": 0.01} | ENDING,
    "rank": {"rank": 1, "tunnel": "#2", "status": "ok"} | ENDING | {"risk_unit": "a year", "placeholders": None},
}


def write(path, row):
    rows = [list(row), list(row.values())]
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8-sig", newline="") as stream:
            csv.writer(stream).writerows(rows)
    else:
        book = openpyxl.Workbook()
        book.active.title = "results"
        for each in rows:
            book.active.append(each)
        book.save(path)
    return path.read_bytes()


def command(name, new, target):
    (cases := target.with_name("cases.csv")).write_text("tunnel_length,daily_traffic\n2100,5000\n", "utf-8")
    arguments = {
        "run": ["run", new("ship"), "--summary"],
        "study": ["study", new("tunnel"), cases, "--out"],
        "rank": ["rank", cases, "--no-measures", "--out"],
    }
    return main(list(map(str, [*arguments[name], target])))


@pytest.mark.parametrize(("name", "suffix"), [("run", ".xlsx"), ("run", ".csv"), ("study", ".csv"), ("rank", ".xlsx")])
def test_its_table_is_kept_once_beside_the_new(name, suffix, new, tmp_path, capsys):
    old = write(target := tmp_path / f"results{suffix}", TABLES[name])
    assert [command(name, new, target) for _ in range(2)] == [0, 0]
    (kept,) = tmp_path.glob("*.bak")
    assert (kept.name, kept.read_bytes()) == (f"results{suffix}.0.1.0.bak", old)
    assert target.read_bytes() != old
    assert "".join(capsys.readouterr()).count(kept.name) == 1


@pytest.mark.parametrize("change", [{"my notes": "checked"}, {"version": "draft 2"}])
def test_a_table_that_the_user_has_made_their_own_is_refused(change, new, tmp_path):
    old = write(target := tmp_path / "results.csv", TABLES["run"] | change)
    assert (command("run", new, target), target.read_bytes()) == (2, old)


@pytest.mark.parametrize("is_readable", [True, False])
def test_its_copy_in_out_is_kept_and_its_old_results_do_not_stay(is_readable, tmp_path, capsys):
    source, out = released("ship-en.xlsx", tmp_path), tmp_path / "out"
    out.mkdir()
    copy = released("ship-en.xlsx", out)
    source.write_bytes((RELEASED / "ship-ja.xlsx").read_bytes() if is_readable else b"damaged")
    _, (line,) = run_json(capsys, source, "--out", out)
    assert "ship-en.xlsx.0.1.0.bak" in line["warnings"][-1]
    assert (out / "ship-en.xlsx.0.1.0.bak").read_bytes() == (RELEASED / "ship-en.xlsx").read_bytes()
    assert stored(copy, "results_current") is is_readable


def test_its_copy_is_refused_once_another_program_has_saved_it(tmp_path, capsys):
    source, out = released("ship-en.xlsx", tmp_path), tmp_path / "out"
    out.mkdir()
    before = edit(released("ship-en.xlsx", out), {"A1": "my notes"}).read_bytes()
    assert run_json(capsys, source, "--out", out)[0] == 1
    assert [path.read_bytes() for path in out.iterdir()] == [before]


def test_an_unsealed_copy_of_a_users_own_workbook_is_kept(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "=RB_LOGNORM_SIGMA(1,1)"
    book.save(source := tmp_path / "mine.xlsx")
    run_workbook(shutil.copy(source, copy := tmp_path / "copy.xlsx"))
    old = copy.read_bytes()
    run_workbook(source, out=copy)
    assert copy.with_name("copy.xlsx.0.1.0.bak").read_bytes() == old
