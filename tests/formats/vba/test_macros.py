import re
import subprocess
import sys
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from pyopenvba import ExcelFile
from pyvbaanalysis import analyze_workbook

from riskevac_xl import new_workbook, run_workbook
from riskevac_xl.apps.cli.main import main
from riskevac_xl.apps.excel.doctor import check_engine, check_machine, check_workbook, this_machine
from riskevac_xl.core.runtime import our_command
from riskevac_xl.formats.vba.macros import INTERPRETER, modules_of, read_settings
from riskevac_xl.formats.vba.wrappers import functions_module, words
from riskevac_xl.formats.xlsx.file import WorkbookFile
from riskevac_xl.methods.functions.registry import FUNCTIONS
from tests.support.books import parts, rewrite, sheet_values, stored


@pytest.fixture
def floor(tmp_path):
    new_workbook("building", path := tmp_path / "階 1.xlsm", language="ja")
    return path


def settings(path):
    return dict(openpyxl.load_workbook(path)["xlwings.conf"].values)


def problems(findings):
    return " ".join(finding.text.en for finding in findings if finding.level == "problem")


def test_a_new_macro_workbook_is_ready_to_use(floor):
    modules = modules_of(floor.read_bytes())
    assert f"xlwings64-{version('xlwings')}.dll" in modules["xlwings"]
    assert "Copyright" in modules["xlwings"]
    assert all(source.isascii() and max(map(len, source.splitlines())) < 1023 for source in modules.values())
    assert (settings(floor)[INTERPRETER], settings(floor)["Use UDF Server"]) == (sys.executable, "True")
    assert b"macroEnabled.main" in parts(floor)["[Content_Types].xml"]
    assert any(b"RunSmoke</x:FmlaMacro>" in content for content in parts(floor).values())


def test_static_analysis_finds_no_error_in_the_vba(floor):
    found = analyze_workbook(floor)
    assert {"RiskEvac", "RiskEvacFunctions"} <= set(found)
    allowed = {name: ("INFORMATION",) if name.startswith("RiskEvac") else ("INFORMATION", "WARNING") for name in found}
    assert [(name, d.message) for name in found for d in found[name] if d.severity.name not in allowed[name]] == []


def test_each_wrapper_passes_its_own_arguments_and_has_help():
    source, said = functions_module(), words()
    for name, function in FUNCTIONS.items():
        assert f'{name} = RbCall("{name}", Array({", ".join(a.name for a in function.arguments)}))' in source
        assert f'RbDescribe "{name}", {len(function.arguments)}' in source
        assert said[f"{name}.0"] == function.summary


def test_no_setting_is_left_to_the_users_own_xlwings_and_nothing_comes_from_the_current_folder(floor):
    source = modules_of(floor.read_bytes())["xlwings"]
    starting = re.search(r"(?s)Function XLPyCommand.*?End Function", source)[0]
    settings = {key.upper(): value for key, value in read_settings(WorkbookFile(floor.read_bytes()))}
    assert set(re.findall(r'GetConfig\("([^"]+)"', starting)) - {"INTERPRETER_WIN"} <= set(settings)
    assert " -P -B -c " in starting and settings["PYTHONPATH"] == sys.prefix


def test_link_does_not_write_over_notes_under_the_settings(tmp_path, capsys):
    workbook = openpyxl.Workbook()
    workbook.create_sheet("xlwings.conf")["B102"] = "mine"
    workbook.save(path := tmp_path / "mine.xlsx")
    assert main(["link", str(path)]) == 1
    assert "xlwings.conf!B102" in capsys.readouterr().err


def test_link_adds_the_functions_to_a_users_workbook_and_leaves_the_original(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = "=RB_HRR(100,0.05,3000)"
    workbook.save(path := tmp_path / "mine.xlsx")
    before, linked = path.read_bytes(), path.with_suffix(".xlsm")
    assert (main(["link", str(path)]), main(["link", str(path)])) == (0, 1)
    assert path.read_bytes() == before
    assert problems(check_workbook(linked, this_machine())) == ""
    run_workbook(linked)
    assert sheet_values(linked, "Sheet") == {"A1": 500}


def test_link_repoints_a_colleagues_workbook_and_keeps_its_contents(floor):
    run_workbook(floor, changes={"alpha": 0.07})
    with ExcelFile(floor) as opened:
        opened.set_module("xlwings", opened.get_module("xlwings").replace(version("xlwings"), "0.30.1"))
        opened.vba_project().add_module("Mine", "Sub Auto_Open()\r\nEnd Sub\r\n")
        opened.save()
    rewrite(floor, lambda _, text: text.replace(sys.executable, r"C:\Users\someone\python.exe"))
    assert all(
        part in problems(check_workbook(floor, this_machine())) for part in ("0.30.1", "someone", f' link "{floor}"')
    )
    before = parts(floor)
    assert main(["link", str(floor.parent)]) == 0
    assert main(["doctor", str(floor)]) == 0
    assert len([name for name, content in parts(floor).items() if content != before[name]]) == 2
    modules = modules_of(floor.read_bytes())
    assert ["Auto_Open" in modules[name] for name in ("Mine", "RiskEvacFunctions")] == [True, False]
    assert stored(floor, "alpha", "verdict") == [0.07, "OK"]


def test_doctor_on_windows(tmp_path):
    machine = replace(this_machine(), platform="win32", python=tmp_path / "Scripts" / "python.exe", excel="EXCEL.EXE")
    cure = f'"{machine.python}" -m pip install --force-reinstall --no-deps xlwings=={machine.xlwings}'
    assert cure in problems(check_machine(machine))
    for bits in (32, 64):
        (tmp_path / f"xlwings{bits}-{machine.xlwings}.dll").touch()
    assert problems(check_machine(machine)) == ""
    assert "Microsoft Store" in problems(
        check_machine(replace(machine, excel=r"C:\Program Files\WindowsApps\EXCEL.EXE"))
    )
    assert "python.org" in problems(check_machine(replace(machine, python=Path("WindowsApps", "python.exe"))))


@pytest.mark.parametrize(("code_page", "is_refused"), [("cp932", False), ("cp1252", True)])
def test_doctor_knows_a_path_that_excel_cannot_pass_on(code_page, is_refused):
    machine = replace(this_machine(), platform="win32", python=Path("山田", "python.exe"), code_page=code_page)
    assert ("RISKEVAC_HOME" in problems(check_machine(machine))) == is_refused


def test_doctor_names_a_missing_cpp_runtime(monkeypatch):
    said = b"OSError: Could not find/load shared object file 'llvmlite.dll'"
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: subprocess.CompletedProcess([], 1, b"", said))
    found = problems([check_engine(replace(this_machine(), platform="win32"))])
    assert "msvcp140.dll" in found and f'"{sys.executable}" -m pip' in found


def test_a_cure_names_the_whole_path_when_riskevac_is_not_found(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert our_command(Path(sys.executable)) == f'"{sys.executable}" -m riskevac_xl'


def test_doctor_on_a_mac(tmp_path):
    findings = list(check_machine(replace(this_machine(), platform="darwin", excel="Excel.app", home=tmp_path)))
    assert 'xlwings" runpython install' in problems(findings)
    assert any("cannot run the RB_ functions" in finding.text.en for finding in findings)


def own_workbook(path, change=lambda _, text: text):
    with xlsxwriter.Workbook(path) as workbook:
        workbook.add_worksheet().write_formula("A1", "=RB_HRR(100,0.05,3000)")
    return rewrite(path, change)


def with_prefixes(name, text):
    if name not in ("xl/workbook.xml", "xl/worksheets/sheet1.xml"):
        return text
    return re.sub(r"<(/?)(?=[a-zA-Z]+[ />])", r"<\1x:", text).replace("xmlns=", "xmlns:x=", 1)


def with_a_code_name(_, text):
    return text.replace("<dimension", '<sheetPr codeName="Sheet2"/><dimension')


@pytest.mark.parametrize("change", [with_prefixes, with_a_code_name])
def test_link_takes_a_workbook_as_other_programs_write_it(tmp_path, change):
    assert main(["link", str(own_workbook(tmp_path / "mine.xlsx", change))]) == 0
    run_workbook(linked := tmp_path / "mine.xlsm")
    assert sheet_values(linked, "Sheet1") == {"A1": 500}
    assert {"Sheet1", "Sheet2", "RiskEvac"} <= set(modules_of(linked.read_bytes()))


@pytest.mark.parametrize(
    ("module", "source", "named"),
    [
        ("Mine", "Function FileExists(p)\r\nEnd Function\r\n", "Mine.FileExists"),
        ("Mine", "Public Sub RunSmoke()\r\nEnd Sub\r\n", "Mine.RunSmoke"),
        ("Mine", "Private Function SheetExists(p)\r\nEnd Function\r\n", None),
        ("RiskEvac", "Sub Mine()\r\nEnd Sub\r\n", "RiskEvac"),
    ],
)
def test_link_refuses_to_break_or_replace_the_users_macros(tmp_path, capsys, module, source, named):
    with ExcelFile.create_new(path := tmp_path / "mine.xlsm") as opened:
        opened.vba_project().add_module(module, source)
        opened.save()
    before = path.read_bytes()
    assert (main(["link", str(path)]), path.read_bytes() == before) == (bool(named), bool(named))
    assert capsys.readouterr().err.rstrip().endswith(named or "")


def test_link_refuses_a_signed_project(tmp_path, capsys):
    ExcelFile.create_new(path := tmp_path / "signed.xlsm").close()
    kind = "http://schemas.microsoft.com/office/2006/relationships/vbaProjectSignature"
    links = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    links += f'<Relationship Id="rId1" Type="{kind}" Target="vbaProjectSignature.bin"/></Relationships>'
    added = {"xl/vbaProjectSignature.bin": b"signature", "xl/_rels/vbaProject.bin.rels": links.encode()}
    before = rewrite(path, lambda _, text: text, **added).read_bytes()
    assert (main(["link", str(path)]), path.read_bytes()) == (1, before)
    assert "digitally signed" in capsys.readouterr().err


@pytest.mark.parametrize("arguments", ["new tunnel a.xlsm", "link tunnel.xlsx"])
def test_the_engine_is_compiled_before_excel_needs_it(new, tmp_path, arguments):
    new("tunnel")
    script = "import sys; from riskevac_xl.apps.cli.main import main; main(sys.argv[1:]); "
    script += "from riskevac_xl.engines.smoke.engine import _KERNEL; sys.exit(not _KERNEL._entry)"
    assert subprocess.run([sys.executable, "-c", script, *arguments.split()], cwd=tmp_path).returncode == 0
