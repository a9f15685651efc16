"""No command replaces a file that is not an untouched output of ours, and one bad file never ends a batch."""

import os
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from riskevac_xl import WorkbookError, run_workbook
from riskevac_xl.apps.cli.main import main
from tests.support.books import edit, run_json, stored


def command(name, new, tmp_path, target):
    (tmp_path / "t.csv").write_text("tunnel_length,daily_traffic\n2100,5000\n", "utf-8")
    arguments = {
        "run": ["run", new("tunnel"), "--summary"],
        "study": ["study", new("tunnel"), tmp_path / "t.csv", "--out"],
        "rank": ["rank", tmp_path / "t.csv", "--out"],
    }
    return main(list(map(str, [*arguments[name], target])))


@pytest.mark.parametrize("name", ["run", "study", "rank"])
@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_only_an_untouched_table_is_replaced(new, tmp_path, name, suffix):
    target = tmp_path / f"results{suffix}"
    assert [command(name, new, tmp_path, target) for _ in range(2)] == [0, 0]
    if suffix == ".csv":
        target.write_bytes(target.read_bytes().replace(b",ok,", b",checked,"))
    else:
        edit(target, {"A1": "my notes"})
    before = target.read_bytes()
    assert (command(name, new, tmp_path, target), target.read_bytes()) == (2, before)


def test_a_users_own_workbook_is_never_a_target(new, tmp_path):
    openpyxl.Workbook().save(mine := tmp_path / "mine.xlsx")
    before = mine.read_bytes()
    assert command("run", new, tmp_path, mine) == 2
    with pytest.raises(WorkbookError, match="never overwritten"):
        run_workbook(new(), out=mine)
    assert mine.read_bytes() == before


def test_a_copy_that_the_user_has_edited_is_left_alone_and_the_batch_goes_on(new, tmp_path, capsys):
    first, _ = new("tunnel", name="in/a.xlsx"), new("tunnel", name="in/b.xlsx")
    out = tmp_path / "out"
    assert run_json(capsys, first.parent, "--out", out)[0] == 0
    before = edit(out / "a.xlsx", {"A1": "my notes"}).read_bytes()
    _, lines = run_json(capsys, first.parent, "--out", out, "--set", "daily_traffic=5")
    assert [line["status"] for line in lines] == ["error", "ok"]
    assert ((out / "a.xlsx").read_bytes(), stored(out / "b.xlsx", "daily_traffic")) == (before, 5)


@pytest.mark.parametrize("name", ["run", "link", "doctor"])
def test_a_zip_that_is_no_workbook_does_not_end_a_batch(new, tmp_path, capsys, name):
    with zipfile.ZipFile(bad := tmp_path / "a.xlsm", "w") as archive:
        archive.writestr("hello.txt", "hello")
    assert main([name, str(bad), str(new("tunnel", name="b.xlsx"))]) == 1
    shown = "".join(capsys.readouterr())
    assert ("not an Excel workbook" in shown, "b.xls" in shown) == (True, True)


def test_what_is_made_from_a_download_keeps_its_mark(new, tmp_path):
    def mark(path):
        return type(path)(f"{path}:Zone.Identifier")

    mark(path := new("tunnel")).write_bytes(b"[ZoneTransfer]\r\nZoneId=3\r\n")
    run_workbook(path)
    run_workbook(path, out=tmp_path / "copy.xlsx")
    assert main(["link", str(path)]) == 0
    assert all(
        b"ZoneId=3" in mark(each).read_bytes() for each in (path, tmp_path / "copy.xlsx", path.with_suffix(".xlsm"))
    )


def test_units_are_readable_through_a_cp932_pipe(new):
    call = [sys.executable, "-m", "riskevac_xl", "run", new(), "--set", "alpha=9"]
    done = subprocess.run(call, env=os.environ | {"PYTHONIOENCODING": "cp932"}, capture_output=True)
    assert "2 kW/s^2" in done.stderr.decode("cp932")
