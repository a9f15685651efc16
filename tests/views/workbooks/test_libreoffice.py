"""Real LibreOffice as an independent calculator, another program that saves our files, and a printer."""

import re
import zipfile

import openpyxl
import pytest

from riskevac_xl import new_workbook, run_workbook
from riskevac_xl.apps.cli.demo import EXAMPLES
from tests.support.books import cells, copy_sheet, edit, sheet_values, stored, with_short_series
from tests.support.libreoffice import convert, needs_libreoffice

pytestmark = needs_libreoffice


def queue(people):
    return f"MAX({people}/(1.5*2.4),(24/2.5/2)/1.3+MAX({people}-24/0.2,0)/(1.5*1.7))"


def test_plain_formulas_agree_with_our_functions(tmp_path):
    table, corridor, first, others = (
        "RB_EGRESS_TABLE(3000,300,80,24,2.4,1.7,1.6,60,130)",
        "MIN(0.75*80/2,40)/1.3",
        "(0.125*300)",
        "(0.125*2700)",
    )
    pairs = {
        **{
            f"RB_ALPHA_D({p},0.5)": f"MIN(_xlfn.LOGNORM.INV(1-{p}/0.5,-4.32,0.955),0.2)"
            for p in (0.4, 0.05, 0.003, 1e-5)
        },
        "RB_ALPHA_EXCEED(0.03,-4,1.1)": "1-_xlfn.LOGNORM.DIST(0.03,-4,1.1,TRUE)",
        'RB_PCAS("hotel",900,80,2)': "0.14*3*SQRT(175/900)*2/80",
        f"INDEX({table},2,2)": f"130+{corridor}+2*SQRT(190)/1.3",
        f"INDEX({table},3,2)": f"130+{corridor}+{others}/(1.5*0.8*2700/190)",
        f"INDEX({table},4,2)": f"130+{corridor}+{queue(others)}",
        f"INDEX({table},5,2)": f"60+{corridor}+MAX(MIN(1.5*SQRT(300),30)/1.3,{first}/(1.5*1.6),{queue(first)})",
        f"INDEX({table},6,2)": f"60+{corridor}+{queue(f'({first}+{others})')}",
    }
    for name, formulas in (("ours", pairs.keys()), ("plain", pairs.values())):
        workbook = openpyxl.Workbook()
        for formula in formulas:
            workbook.active.append([f"={formula}"])
        workbook.save(tmp_path / f"{name}.xlsx")
    run_workbook(tmp_path / "ours.xlsx")
    (plain,) = convert([tmp_path / "plain.xlsx"], "xlsx", tmp_path / "out")
    assert len(sheet_values(plain, "Sheet")) == len(pairs)
    assert sheet_values(tmp_path / "ours.xlsx", "Sheet") == pytest.approx(sheet_values(plain, "Sheet"), rel=1e-9)


@pytest.mark.slow
def test_the_sheets_own_formulas_notice_a_changed_input(calculated, tmp_path):
    changes = {
        "same": {},
        "number": {"alpha": 0.0500001},
        "zero": {"t_start_other": 0},
        "cleared": {"exhaust_fire_room": None},
    }
    paths = [edit(calculated(name=f"{name}.xlsx"), **inputs) for name, inputs in changes.items()]
    others = [calculated(kind, name=f"{kind}{n}.xlsx") for kind in ("ship", "tunnel", "plan") for n in (0, 1)]
    for path, table in zip(others[1::2], ("cases", "facilities", "rooms"), strict=True):
        workbook = openpyxl.load_workbook(path)
        cells(workbook, table)[2][2].value = 0.5
        workbook.save(path)
    for path in others[::2]:
        edit(path)  # which drops the stored values, so that LibreOffice must calculate
    saved = convert([*paths, *others], "xlsx", tmp_path / "out")
    assert [bool(stored(path, "results_current")) for path in saved] == [True, False, False, False] + [True, False] * 3
    assert [bool(stored(path, "passes")) for path in saved[:2]] == [True, False]
    assert [sheet_values(path, "3 Result")["A5"] for path in saved[:2]] == ["OK", "OUT OF DATE"]


@pytest.mark.slow
def test_every_example_prints_and_runs_again_after_libreoffice_has_saved_it(first_run, tmp_path):
    runs = [first_run(kind, "ja", example, f"{name}.xlsx") for name, (kind, example) in EXAMPLES.items()]
    paths = [path for path, _ in runs]
    expected = [found.results for _, found in runs]
    for printed in convert(paths, "pdf", tmp_path / "out"):
        sizes = re.findall(rb"/MediaBox ?\[ ?0 0 (\d+)\S* (\d+)", printed.read_bytes())
        assert len(sizes) <= 30  # a floor has over 20 sheets; a series would add hundreds of pages
        assert {tuple(sorted(map(int, size))) for size in sizes} - {(841, 841)} == {
            (595, 841)
        }  # less the pages' bounding box
    for saved, results in zip(convert(paths, "xlsx", tmp_path / "out"), expected, strict=True):
        assert run_workbook(saved).results == pytest.approx(results)
        assert stored(saved, "results_current") is True


def test_a_copied_sheet_says_so_before_any_run(calculated, tmp_path):
    path = with_short_series(calculated())
    (saved,) = convert([copy_sheet(copy_sheet(path, "1 Input", "5F"), "3 Result", "3F")], "xlsx", tmp_path / "out")
    shown = {sheet: set(sheet_values(saved, sheet).values()) for sheet in ("1 Input", "5F", "3 Result", "3F")}
    assert ["COPY" in values for values in shown.values()] == [False, True, False, True]
    assert ["match the inputs" in str(values) for values in shown.values()] == [True, False, True, False]


def test_the_button_is_bound_to_runsmoke(tmp_path):
    new_workbook("building", path := tmp_path / "floor.xlsm")
    (saved,) = convert([path], "ods", tmp_path / "out")
    with zipfile.ZipFile(saved) as archive:
        assert re.search(rb"<form:button.*?script:[\w.]*RiskEvac\.RunSmoke", archive.read("content.xml"), re.DOTALL)
