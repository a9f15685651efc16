import re

import openpyxl
import pytest
import xlsxwriter

from riskevac_xl import WorkbookError, run_workbook
from riskevac_xl.methods.functions.registry import FUNCTIONS
from tests.support.books import edit, parts, rewrite, sheet_values, stored
from tests.support.functions import EXPECTED

STALE = 999
HRR = "RB_HRR(100,0.05,3000)"


@pytest.fixture
def own(tmp_path):
    """A workbook of the user's own. Every formula is stored with a wrong value; {…} spills, and [range] is fixed."""

    def make(cells, names=(), prepare=None):
        with xlsxwriter.Workbook(path := tmp_path / "own.xlsx") as workbook:
            sheets = {name: workbook.add_worksheet(name) for name in ("S", "入力 1", "Last")}
            for name, definition in dict(names).items():
                workbook.define_name(name, definition)
            for reference, value in cells.items():
                sheet, cell = sheets[reference.rpartition("!")[0] or "S"], reference.rpartition("!")[2]
                if str(value).startswith("~="):
                    sheet.write_dynamic_array_formula(cell, value[1:], None, STALE)
                elif str(value).startswith("{="):
                    sheet.write_array_formula(cell, value, None, STALE)
                elif str(value).startswith("="):
                    sheet.write_formula(cell, value, None, STALE)
                else:
                    sheet.write(cell, value)
            if prepare:
                prepare(sheets["S"])
        return path

    return make


def calculated(path):
    run_workbook(path)
    return sheet_values(path, "S")


def test_every_function_in_a_sheet(own):
    tables = {
        "RB_SCENARIOS": "5,4",
        "RB_EGRESS_TABLE": "6,3",
        "RB_SMOKE": "5,10",
        "RB_SHIP_WEIGHTS": "4,3",
        "RB_SHIP_TIMES": "5,2",
        "RB_SHIP_DETECTOR": "5,2",
    }
    formulas = [
        f"=INDEX({f.example_formula[1:]},{tables[n]})" if n in tables else f.example_formula
        for n, f in FUNCTIONS.items()
    ]
    found = calculated(own({f"A{row}": formula for row, formula in enumerate(formulas, 1)}))
    assert list(found.values()) == [EXPECTED[name] for name in FUNCTIONS]


def test_precedents_and_dependents_are_calculated_and_the_rest_is_not(own):
    cells = {
        "入力 1!A1": 50,
        "入力 1!A2": "=A1*2",
        "A1": "=RB_HRR(時刻,rate,3000)",
        "A2": "=A1+1",
        "A3": "=SUM(A1:A2)",
        "A4": "=1+1",
        "A5": "=時刻+1",
        "Last!A1": "=7*7",
    }
    path = own(cells, {"時刻": "='入力 1'!$A$2", "rate": "=0.1/2"})
    before = parts(path)
    assert calculated(path) == {"A1": 500, "A2": 501, "A3": 1001, "A4": STALE, "A5": 101}
    assert openpyxl.load_workbook(path)["S"]["A1"].value == cells["A1"]
    assert {name for name, content in parts(path).items() if content != before[name]} == {
        f"xl/worksheets/sheet{n}.xml" for n in (1, 2)
    }


@pytest.mark.parametrize(
    "formula",
    [
        f"=_xludf.{HRR}",
        f"=[1]!{HRR}",
        f"='C:\\My Add-ins\\risk evac.xlam'!{HRR}",
        f"=riskevac.xlam!{HRR}",
        f"=_xlfn.SINGLE({HRR})",
        f"={HRR.lower()}",
        "=RB_HRR( B1 , 5% , 3000 )",
        "=_xlfn.LET(_xlpm.t,100,RB_HRR(_xlpm.t,0.05,3000))",
        "=RB_HRR(SUM('入力 1:Last'!A1),0.05,3000)",
        '=RB_HRR(INDIRECT("B"&1),0.05,3000)',
        '=RB_HRR(INDIRECT("named"),0.05,3000)',
        "=RB_HRR(SUM(OFFSET(C1,0,-1)),0.05,3000)",
        "=RB_HRR(SUM(B1:INDEX(B:B,1)),0.05,3000)",
        "=RB_HRR(B1:B3*1,0.05,3000)",
        "=RB_HRR(SUMPRODUCT(B1:B2*B1:B2)/100.49*1.0,0.05,3000)",
        "=RB_HRR(SUM(Times[t]),0.05,3000)",
        "=RB_HRR(VLOOKUP(7,B2:C2,2,FALSE),0.05,3000)",
        "=hidden",
    ],
)
def test_the_ways_that_excel_saves_a_call(own, formula):
    def table(sheet):
        sheet.add_table("E1:E3", {"name": "Times", "columns": [{"header": "t"}], "data": [[30], [70]]})

    cells = {"A1": formula, "B1": "=50*2", "B2": 7, "C2": 100, "入力 1!A1": 40, "Last!A1": "=30*2"}
    assert calculated(own(cells, {"named": "=S!$B$1", "hidden": f"={HRR}"}, table))["A1"] == pytest.approx(500)


def test_an_omitted_argument_takes_its_default_and_a_blank_cell_is_an_error(own):
    found = calculated(
        own(
            {
                "A1": "=RB_ALPHA_D(0.1,,-4.32,)",
                "A2": "=RB_ALPHA_D(0.1,B9)",
                "A3": "=RB_WHY(A4)",
                "A4": '=IF(A2>=0,"OK")',
                "A5": "=RB_WHY(A1)",
            }
        )
    )
    assert (found["A1"], found["A2"], found["A4"]) == (pytest.approx(0.0452244, rel=1e-5), "#VALUE!", "#VALUE!")
    assert "p_scenario" in found["A3"]
    assert "No RB_ function has failed" in found["A5"]


def test_shared_formulas(own):
    path = own({"A1": 10, "A2": 20, "B1": "=RB_HRR(A1,1,3000)", "B2": "=0"})
    master, member = '<f t="shared" ref="B1:B2" si="0">RB_HRR', '<f t="shared" si="0"/>'
    rewrite(path, lambda _, text: text.replace("<f>RB_HRR", master).replace("<f>0</f>", member))
    assert calculated(path)["B2"] == 400
    assert member.encode() in parts(path)["xl/worksheets/sheet1.xml"]


def test_a_spill_grows_shrinks_and_feeds_other_formulas(own):
    cells = {
        "A1": 0.9,
        "A2": 0.8,
        "C1:C1": "~=RB_SCENARIOS(A1:A3)",
        "K1": "=ROWS(_xlfn.ANCHORARRAY(C1))",
        "K2": "=SUM(F2:F5)",
        "K3": "=C5",
    }
    found = calculated(path := own(cells))
    assert (found["F5"], found["K1"], found["K2"], found["K3"]) == pytest.approx((0.02, 5, 1, 4))
    assert calculated(path) == found
    found = calculated(rewrite(path, lambda _, text: text.replace("<v>0.8</v>", "")))
    assert (found["E3"], found["K1"], found["K2"], "F1" in found, "C5" in found) == pytest.approx(
        (0.1, 3, 0, False, False)
    )
    assert b'ref="C1:E3"' in parts(path)["xl/worksheets/sheet1.xml"]


def test_a_blocked_spill_overwrites_nothing(own):
    path = own({"A1:A1": "~=RB_SCENARIOS(0.9)", "B2": "mine"})
    assert "not empty" in run_workbook(path).warnings[0]
    assert sheet_values(path, "S") == {"A1": "#VALUE!", "B2": "mine"}


def test_a_fixed_array_and_a_plain_cell_keep_their_size(own):
    found = calculated(own({"A1:A4": "{=RB_SCENARIOS(0.9)}", "D1": "=RB_SCENARIOS(0.9)"}))
    assert found == {"A1": "scenario", "A2": 1, "A3": 2, "A4": "#N/A", "D1": "scenario"}


@pytest.mark.parametrize(
    "formula", ["=IFERROR(MYMACRO(A1),1)", "=A1+[2]Other!A1", "=A1+no_such_name", "=A1+A3", "=IFERROR(A1+A2,0)"]
)
def test_what_cannot_be_calculated_is_reported_and_never_looks_fresh(own, formula):
    path = own({"A1": f"={HRR}", "A2": formula, "A3": '=IFERROR(A2,"OK")', "A4": "=MYMACRO(1)"})
    with pytest.raises(WorkbookError) as caught:
        run_workbook(path)
    assert re.findall(r"S!(A\d) \(", str(caught.value)) == ["A2", "A3"]
    assert sheet_values(path, "S") == {"A1": 500, "A2": "#N/A", "A3": "#N/A", "A4": STALE}


def test_indirect_cannot_hide_a_cell_that_cannot_be_calculated(own):
    path = own({"A1": f"=MYMACRO({HRR})", "A2": '=IFERROR(INDIRECT("A1"),"OK")', "A3": '=INDIRECT("B1")', "B1": 5})
    with pytest.raises(WorkbookError, match="S!A2"):
        run_workbook(path)
    assert sheet_values(path, "S") == {"A1": "#N/A", "A2": "#N/A", "A3": 5, "B1": 5}


def test_a_long_chain(own):
    cells = {"A1": f"={HRR}"} | {f"A{row}": f"=A{row - 1}+1" for row in range(2, 3001)}
    assert calculated(own(cells))["A3000"] == 3499


def test_inputs_may_be_formulas_and_formulas_may_read_results(new):
    mine = {
        "A1": 1000,
        "A2": '=IF(AND(results_current,verdict="OK"),corridor_t_limit-t_egress_floor)',
        "A3": '=RB_FLOOR(floor_inputs,"margin")',
        "A4": "=MAX('4 List'!A:A)",
    }
    path = edit(new(), mine, fire_room_area="=Mine!A1/2", corridor_area="=total_room_area/10", smoke_model="published")
    margin = run_workbook(path)["margin"]
    assert margin == pytest.approx(42.3, abs=0.3)
    assert sheet_values(path, "Mine") == pytest.approx({"A1": 1000, "A2": margin, "A3": margin, "A4": 1800})
    run_workbook(path, changes={"total_room_area": 1500, "fire_room_area": 400})
    assert stored(path, "corridor_area", "fire_room_area", "results_current") == [150, 400, True]


def test_the_offered_ranges_carry_the_tables_too(new):
    path = edit(new(), {"A1": '=RB_FLOOR(floor_inputs,"t_egress_b")'})
    found = run_workbook(path, changes={"other_rooms": [["a", 150, 0.8, 10, 13]]})
    assert sheet_values(path, "Mine")["A1"] == found["t_egress_b"] == pytest.approx(found["corridor_t10"] + 135)
    path = edit(new("tunnel", "ja"), {"A1": "=RB_TUNNEL_RISK(tunnel_inputs)"})
    assert run_workbook(path)["risk_value"] == pytest.approx(sheet_values(path, "Mine")["A1"])


@pytest.mark.parametrize(
    ("formula", "message"), [("=margin+400", "circular"), ("=MYMACRO(1)", "MYMACRO"), ("=1/0", "#DIV/0!")]
)
def test_an_input_formula_that_cannot_be_trusted_fails_the_run(new, formula, message):
    with pytest.raises(WorkbookError, match=message):
        run_workbook(path := edit(new(), fire_room_area=formula))
    assert stored(path, "verdict") == "ERROR"


def test_overwriting_a_shared_formula_keeps_its_other_cells_and_drops_the_chain(new):
    path = edit(new(), fire_room_area="=250*2", fire_room_height="=7")
    chain = '<Relationship Id="rId99" Target="calcChain.xml" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/calcChain"/>'

    def share(name, text):
        text = text.replace("<f>250*2</f>", '<f t="shared" si="0" ref="G16:G17">2.8+0*A1</f>').replace(
            "<f>7</f>", '<f t="shared" si="0"/>'
        )
        return (
            text.replace("</Relationships>", chain + "</Relationships>") if name.endswith("workbook.xml.rels") else text
        )

    rewrite(
        path, lambda name, text: share(name, text).replace("+0*A1", "+0*Z1"), **{"xl/calcChain.xml": b"<calcChain/>"}
    )
    assert run_workbook(path, changes={"fire_room_area": 500})["fire_room_t10"] == pytest.approx(81.9, abs=0.1)
    assert b"<f>2.8+0*Z2</f>" in parts(path)["xl/worksheets/sheet1.xml"]
    assert not any("calcChain" in name or b"calcChain" in content for name, content in parts(path).items())


def test_offset_is_calculated_only_where_it_could_reach_a_change(own):
    elsewhere = {"Last!A1": "=MYMACRO(1)", "Last!A2": "=SUM(OFFSET(B1,0,-1))"}
    path = own({"A1": f"={HRR}", "A2": "=SUM(OFFSET(B1,0,-1))"} | elsewhere)
    assert calculated(path)["A2"] == 500
    assert sheet_values(path, "Last") == {"A1": STALE, "A2": STALE}
