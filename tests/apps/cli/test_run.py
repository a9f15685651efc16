import csv
import os
import subprocess
import sys

import openpyxl
import pytest

from riskevac_xl.apps.cli.main import main
from riskevac_xl.jobs.workers.parallel import in_order
from tests.support.books import address, edit, run_json, stored


def status_of(*arguments):
    try:
        return main(list(map(str, arguments)))
    except SystemExit as stop:
        return stop.code


def test_demo_makes_and_runs_everything_and_keeps_edits(tmp_path, capsys):
    assert status_of("demo", tmp_path) == 0
    assert "building.xlsx first" in capsys.readouterr().out
    edit(tmp_path / "building.xlsx", alpha=0.2)
    assert status_of("demo", tmp_path) == 0
    assert stored(tmp_path / "building.xlsx", "verdict") == "NG"


def test_new_follows_the_systems_language_and_never_overwrites(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("RISKEVAC_LANG", "ja_JP")
    assert [status_of("new", "tunnel", tmp_path / "t.xlsx", *more) for more in ((), ("--lang", "en"))] == [0, 1]
    assert "上書き" in capsys.readouterr().err
    assert stored(tmp_path / "t.xlsx", "traffic_direction") == "対面通行"


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "run",
        "new bridge a.xlsx",
        "new ship a.xls",
        "new ship a.xlsx --example x",
        "run a --set alpha",
        "run a --jobs 0",
        "run a --check --out b",
        "run a --summary s.txt",
    ],
)
def test_a_wrong_call_exits_with_2(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert status_of(*arguments.split()) == 2


def test_json_and_set(new, capsys):
    path = edit(new(), t_start_other=10)
    status, (line,) = run_json(
        capsys, path, "--set", "alpha=0.2", "--set", "T_START_OTHER=", "--set", "exhaust_corridor＝０"
    )
    assert (status, list(line)) == (0, ["file", "status", "error", "warnings", "results"])
    assert (line["status"], line["error"], line["results"]["verdict"]) == ("ok", None, "NG")
    assert line["results"]["t_egress_floor"] == pytest.approx(203.0, abs=0.3)
    assert stored(path, "alpha", "t_start_other") == [0.2, None]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_set_of_workbooks(new, tmp_path, capsys, jobs):
    good = [new(name="in/=案件 A/1階.xlsx"), new("tunnel", name="in/b/c/1階.XLSX")]
    edit(new(name="in/bad.xlsx"), alpha=-1)
    for name in ("~$bad2.xlsx", "notes.txt", "old.xls"):
        (tmp_path / "in" / name).write_bytes(bytes.fromhex("d0cf11e0a1b11ae1"))
    openpyxl.Workbook().save(tmp_path / "in" / "other.xlsx")
    before, out, summary = [path.read_bytes() for path in good], tmp_path / "in" / "out", tmp_path / "summary.csv"
    for _ in range(2):  # the second run must not find the first one's output
        status, lines = run_json(capsys, tmp_path / "in", "--out", out, "--summary", summary, "--jobs", jobs)
        assert (status, [line["status"] for line in lines]) == (1, ["error", "error", "ok", "ok", "ok"])
    assert [path.read_bytes() for path in good] == before
    assert stored(out / "=案件 A" / "1階.xlsx", "verdict") == "OK"
    assert stored(out / "b" / "c" / "1階.XLSX", "risk_value") > 0
    assert summary.read_bytes().startswith(b"\xef\xbb\xbf")
    rows = list(csv.DictReader(summary.read_text("utf-8-sig").splitlines()))
    assert [row["verdict"] for row in rows] == ["", "", "", "OK", ""]


def test_users_text_stays_text_in_a_summary(new, tmp_path, monkeypatch):
    new("tunnel", name="=1+1.xlsx")
    monkeypatch.chdir(tmp_path)
    assert [status_of("run", "*.xlsx", "--summary", name) for name in ("s.csv", "s.xlsx", "s.xlsx")] == [0, 0, 0]
    assert (tmp_path / "s.csv").read_text("utf-8-sig").splitlines()[1].startswith("'=1+1.xlsx,ok,tunnel")
    sheet = openpyxl.load_workbook("s.xlsx").active
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet.max_row) == ("=1+1.xlsx", "s", 2)
    assert status_of("run", "*.xlsx", "--summary", "=1+1.xlsx") == 2


def test_patterns_missing_paths_and_clashes(new, tmp_path, capsys):
    first, second = new("tunnel", name="[a]/x/t.xlsx"), new("tunnel", name="[a]/y/t.xlsx")
    status, lines = run_json(capsys, tmp_path / "[a]" / "**" / "*.xlsx", first, tmp_path / "nowhere")
    assert (status, [line["file"] for line in lines]) == (1, list(map(str, (tmp_path / "nowhere", first, second))))
    assert status_of("run", first, second, "--out", tmp_path / "out") == 2
    assert status_of("run", first, "--out", first.parent) == 2


def test_check_writes_nothing_and_names_the_cells_that_differ(new, capsys):
    path = edit(new(), {"A1": "=RB_HRR(100,alpha,3000)"})
    assert [status_of("run", path, *more) for more in (["--check"], [], ["--check"])] == [1, 0, 0]
    before = path.read_bytes()
    assert status_of("run", path, "--check", "--set", "corridor_area=200.00001") == 0
    status, (line,) = run_json(capsys, path, "--check", "--set", "alpha=0.06")
    assert (status, path.read_bytes()) == (1, before)
    assert f"{address(path, 'corridor_t10')} (corridor_t10): 188" in line["error"]
    assert "Mine!A1: 500 → 600" in line["error"]


def test_a_worker_that_dies_fails_only_its_own_item():
    items = ["1", "__import__('os')._exit(1)", "3", "4"]
    assert list(in_order(eval, items, 2, lambda _: "killed")) == [1, "killed", 3, 4]


@pytest.mark.parametrize("arguments", ["new risk a.xlsx", "run tunnel.xlsx ship.xlsx", "doctor"])
def test_commands_that_need_no_smoke_do_not_load_the_engine(new, tmp_path, arguments):
    new("tunnel"), new("ship")
    script = "import sys; from riskevac_xl.apps.cli.main import main; main(sys.argv[1:]); "
    script += "sys.exit('llvmlite' in sys.modules)"
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "RISKEVAC_LANG": "ja"}  # nor stumble on a narrow console
    assert (
        subprocess.run([sys.executable, "-c", script, *arguments.split()], cwd=tmp_path, env=environment).returncode
        == 0
    )


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        ("--help", "numpy scipy llvmlite lxml"),
        ("run building.xlsx", "scipy pyopenvba xlsxwriter openpyxl riskevac_xl.methods.floor"),
    ],
)
def test_a_command_loads_only_what_it_needs(new, tmp_path, arguments, unwanted):
    new()
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); "
    script += "import riskevac_xl.apps.cli.main as m; m.main()"
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments.split()], cwd=tmp_path, capture_output=True, check=True
    )
    assert not set(unwanted.split()) & set(done.stdout.decode("ascii", "replace").split())
