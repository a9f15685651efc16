"""Users' formulas: what a spreadsheet stored is kept, and what we calculate is what LibreOffice calculates."""

import random
import re

import openpyxl
import pytest

from riskevac_xl import WorkbookError, run_workbook
from tests.support.books import edit, rewrite, sheet_values, stored
from tests.support.libreoffice import convert, needs_libreoffice

DECIMALS = [0.1, 0.2, 0.3, 0.7, 0.8, 0.85, 1.005, 1.8, 2.1, 2.4, 2.5, 2.675, 2.8, 3, 0.15, 1200, 0.00123]
HIDDEN_BY_HAND, FILTERED_OUT = (3,), (3, 4)


def number(rng, depth=0):
    def a():
        return number(rng, depth + 1)

    step, count = rng.choice(DECIMALS), rng.randint(1, 9)
    if depth > 1 or rng.random() < 0.3 * depth:
        return rng.choice([f"{step}", f"({step}*{count})", f"({round(step * count, 9)}/{step})", f"Data!B{count + 1}"])
    return rng.choice(
        [
            lambda: f"({a()}{rng.choice('+*/')}{a()})",
            lambda: f"{rng.choice(['ROUND', 'ROUNDUP', 'ROUNDDOWN', 'TRUNC'])}({a()},{rng.randint(0, 3)})",
            lambda: f"{rng.choice(['FLOOR', 'CEILING', 'MROUND', 'MOD', 'QUOTIENT'])}({round(step * count, 9)},{step})",
            lambda: f"{rng.choice(['FLOOR', 'CEILING', 'MROUND', '_xlfn.FLOOR.MATH', 'MIN', 'MAX'])}({a()},{step})",
            lambda: f"{rng.choice(['INT', 'SQRT', 'ABS', 'EVEN', 'ODD'])}({a()})",
            lambda: f"IF({step}*{count}{rng.choice(['>', '>=', '=', '<>', '<'])}{round(step * count, 9)},{a()},7)",
            lambda: f"IF({round(step + count, 9)}-{count}>={step},1,{a()})",
            lambda: f"IF({round(step * count, 9)}-{step}*{count}>=0,1,2)",
            lambda: f"SUBTOTAL({rng.choice([1, 2, 4, 5, 9, 101, 104, 109])},{rng.choice(['Data', 'List'])}!B2:B11)",
            lambda: f"_xlfn.AGGREGATE({rng.choice([1, 4, 9])},{rng.choice([4, 5, 7])},List!B2:B10)",
            lambda: f'SUMIF(Data!A2:A10,"{rng.choice(["a", "b", "<>a"])}",Data!B2:B10)',
            lambda: f'COUNTIF(Data!B2:B10,">="&{step})+1',
            lambda: f"SUMPRODUCT((Data!B2:B10>{step})*Data!B2:B10)+1",
            lambda: f'INDEX(Data!B2:B10,MATCH("{rng.choice("ab")}",Data!A2:A10,0))',
            lambda: f'VALUE("{count},200")',
        ]
    )()


def formula(rng):
    code = rng.choice(["0.0", "0.00", "0.00E+00", "#,##0", "0%", "000"])
    return rng.choice([number(rng), number(rng), f'TEXT({number(rng)},"{code}")', f'ROUND({number(rng)},6)&" m"'])


def agree(ours, theirs):
    return ours == (theirs if isinstance(theirs, str) else pytest.approx(theirs, rel=1e-12))


def with_lists(workbook):
    for title, hidden in (("Data", HIDDEN_BY_HAND), ("List", FILTERED_OUT)):
        (sheet := workbook.create_sheet(title)).append(["kind", "size"])
        for row, size in enumerate(DECIMALS[4:13], 2):
            sheet.append(["b" if row in FILTERED_OUT else "a", size])
            sheet.row_dimensions[row].hidden = row in hidden
        sheet["B11"] = "=SUBTOTAL(9,B2:B10)"
    workbook["List"].auto_filter.ref = "A1:B10"
    workbook["List"].auto_filter.add_filter_column(0, ["a"])


@needs_libreoffice
def test_generated_formulas_match_libreoffice_or_are_refused_by_name(tmp_path):
    rng = random.Random(1)
    formulas = [formula(rng) for _ in range(1500)]
    for name, zero in (("ours", "=RB_HRR(0,0.05,3000)"), ("theirs", 0)):
        with_lists(workbook := openpyxl.Workbook())
        for text in formulas:
            workbook.active.append([f"=IF($B$1=0,{text},0)"])
        workbook.active["B1"] = zero
        workbook.save(tmp_path / f"{name}.xlsx")
    with pytest.raises(WorkbookError) as caught:
        run_workbook(tmp_path / "ours.xlsx")
    refused = dict(re.findall(r"Sheet!(A\d+) .* the (?:function|comparison) (\S+) differs", str(caught.value)))
    assert len(refused) == len(str(caught.value).splitlines()) < len(formulas) / 8
    (saved,) = convert([tmp_path / "theirs.xlsx"], "xlsx", tmp_path / "out")
    ours, theirs = sheet_values(tmp_path / "ours.xlsx", "Sheet"), sheet_values(saved, "Sheet")
    differing = [
        (text, ours[cell], theirs[cell])
        for cell, text in ((f"A{row}", text) for row, text in enumerate(formulas, 1))
        if not agree(ours[cell], "#N/A" if cell in refused else theirs[cell])
    ]
    assert differing == []


def test_the_rounding_edges_of_door_widths(tmp_path):
    expected = {
        "FLOOR(2.4,0.8)": 2.4,
        "CEILING(2.1,0.3)": 2.1,
        "INT(2.4/0.8)": 3,
        "2.8-1>=1.8": True,
        "0.8*3>2.4": False,
        'TEXT(0.00123,"0.00E+00")': "1.23E-03",
        'VALUE("1,200")': 1200,
    }
    workbook = openpyxl.Workbook()
    for text in expected:
        workbook.active.append([f"=IF(RB_HRR(0,1,1)=0,{text})"])
    workbook.save(path := tmp_path / "edges.xlsx")
    run_workbook(path)
    assert list(sheet_values(path, "Sheet").values()) == list(expected.values())


@pytest.mark.parametrize(
    "text",
    [
        'LENB("室")',
        'TEXT(46023,"ggge")',
        'VALUE("５")',
        "DOLLAR(5)",
        "MOD(2.4,0.8)",
        "CHOOSE(2.4/0.8,1,2,3)",
        "SIGN(2.4-0.8*3)",
    ],
)
def test_what_depends_on_the_spreadsheet_is_refused_by_name(new, text):
    with pytest.raises(WorkbookError, match=f"function {text.partition('(')[0]} "):
        run_workbook(edit(new(), case_name=f"={text}"))


def test_a_filtered_list_as_an_input(new):
    with_lists(workbook := openpyxl.load_workbook(path := edit(new(), exhaust_corridor="=SUBTOTAL(109,List!B2:B10)")))
    workbook.save(path)
    run_workbook(path)
    assert stored(path, "exhaust_corridor") == pytest.approx(sum(DECIMALS[4:13]) - 0.85 - 1.005)


def as_saved_by_excel(path, **values):
    """With these results stored beside the formulas of the sheet "Mine", and no call to calculate on opening."""

    def store(_, text):
        for cell, value in values.items():
            text = re.sub(rf'(<c r="{cell}"[^>]*><f>[^<]*</f>)<v ?/?>(?:</v>)?', rf"\1<v>{value}</v>", text)
        return text.replace(' fullCalcOnLoad="1"', "")

    return rewrite(path, store)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("=MYMACRO(Z9)", "unchecked"),
        ("=[1]Fans!A1", "unchecked"),
        ("=RANDBETWEEN(60,99)", None),
        ("=Z9*2", "we calculate 20"),
    ],
)
def test_a_stored_value_stands_while_nothing_behind_it_changes(new, text, warning):
    path = as_saved_by_excel(edit(new(), {"Z1": text, "Z9": 10}, exhaust_corridor="=Mine!Z1"), Z1=50)
    found = run_workbook(path)
    assert (found["verdict"], sheet_values(path, "Mine")["Z1"]) == ("NG", 50)
    assert [warning in each for each in found.warnings if each.startswith("Mine!Z1")] == [True] * bool(warning)


def test_a_stored_value_goes_once_something_behind_it_changes(new):
    mine = {"Z1": "=MYMACRO(alpha)", "Z2": "=alpha*2", "Z3": "=MYMACRO(corridor_area)", "Z4": "=Z4+1"}
    path = as_saved_by_excel(edit(new(), mine), Z1=5, Z2=0.1, Z3=6, Z4=7)
    run_workbook(path, changes={"alpha": 0.05, "corridor_area": 200})
    assert list(sheet_values(path, "Mine").values()) == [5, 0.1, 6, 7]
    with pytest.raises(WorkbookError, match="MYMACRO"):
        run_workbook(path, changes={"alpha": 0.1})
    assert list(sheet_values(path, "Mine").values()) == ["#N/A", 0.2, 6, 7]
