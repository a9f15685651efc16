import re

import openpyxl
import pytest

from riskevac_xl import WorkbookError, run_workbook
from riskevac_xl.apps.cli.demo import EXAMPLES
from riskevac_xl.core.version import FORMAT_VERSION, VERSION
from riskevac_xl.views.registry import KINDS
from tests.support.books import address, cells, defined_names, edit, parts, rewrite, sheet_values, stored


def failure(path, **options):
    with pytest.raises(WorkbookError) as caught:
        run_workbook(path, **options)
    return str(caught.value)


@pytest.mark.parametrize(("kind", "example"), EXAMPLES.values())
def test_both_languages_have_the_same_names_and_results(new, first_run, kind, example):
    assert stored(new(kind, "ja", example), "results_current") is False
    runs = [first_run(kind, language, example, f"{language}.xlsx") for language in ("ja", "en")]
    paths = [path for path, _ in runs]
    japanese, english = (found.results for _, found in runs)
    assert japanese | {name: value for name, value in english.items() if name.endswith("fire_room")} == english
    assert stored(paths[0], *japanese, "results_current", "rx_format") == [
        *("#N/A" if v is None else v for v in japanese.values()),
        True,
        FORMAT_VERSION,
    ]
    assert VERSION in stored(paths[1], "rx_out_stamp")
    # A list of choices needs a name only where its words are too long to stand in the cell's rule.
    names = [{n for n in defined_names(path) if "kept_choices" not in n} for path in paths]
    assert names[0] == names[1] >= set(KINDS[kind].form.by_name)


@pytest.mark.parametrize(("kind", "example"), EXAMPLES.values())
def test_every_chart_has_points_and_a_second_run_changes_nothing(calculated, kind, example):
    path = calculated(kind, example=example)
    charts = [content.decode() for name, content in parts(path).items() if name.startswith("xl/charts/chart")]
    assert charts
    assert all(re.search(r"<c:(yVal|val)><c:numRef>((?!</c:numRef>).)*<c:pt ", chart) for chart in charts)
    assert not any("<c:xVal><c:strRef>" in chart for chart in charts)
    before = path.read_bytes()
    run_workbook(path)
    assert path.read_bytes() == before


def test_the_familiar_sheets_and_the_automatic_values(new):
    path = new(language="ja")
    assert {"1入力(基本)", "3出力(階避難)", "4出力(リスト表示)"} <= set(openpyxl.load_workbook(path).sheetnames)
    assert stored(path, "rx_auto_q_max", "rx_auto_walk_corridor") == [pytest.approx(83120, abs=1), 40]
    run_workbook(path, changes={"t_start_other": 100})
    assert stored(path, "rx_auto_t_start_other") == pytest.approx(188.2, abs=0.3)


def test_the_list_has_every_room_and_opening_and_drops_rows_from_a_longer_run(calculated):
    path = calculated()
    _, headings, *rows = stored(path, "rx_out_series")
    assert (len(rows), len(headings)) == (361, 2 + 4 * 3 + 9 * 6)
    assert rows[24][:2] == [120, 720]
    assert rows[24][3] == pytest.approx(59, abs=0.8)
    run_workbook(path, changes={"t_max": 300})
    assert max(int(re.sub(r"\D", "", cell)) for cell in sheet_values(path, "4 List")) == 5 + 61


def test_all_bad_inputs_are_reported_and_the_old_ok_is_gone(calculated):
    path = calculated()
    message = failure(edit(path, fire_room_area=-5, alpha=None, corridor_height="260cm"))
    assert f"{address(path, 'fire_room_area')} (fire_room_area) = -5" in message
    assert all(part in message for part in (address(path, "alpha"), '"260cm"', "1.5 to 30 m"))
    assert stored(path, "verdict", "t_egress_floor", "results_current", "corridor_height") == [
        "ERROR",
        "#N/A",
        False,
        "260cm",
    ]
    assert "260cm" in stored(path, "rx_out_messages")
    assert "OK" not in {value for sheet in ("1 Input", "3 Result") for value in sheet_values(path, sheet).values()}
    assert run_workbook(edit(path, fire_room_area="５００㎡", alpha=0.05, corridor_height="2.6 m"))["verdict"] == "OK"
    assert stored(path, "rx_out_messages", "results_current") == [None, True]


def test_a_bad_change_is_not_kept(calculated):
    path = calculated()
    assert "alfa" in failure(path, changes={"alfa": 1, "alpha": 0.1})
    assert "out of range" in failure(path, changes={"alpha": 99})
    assert stored(path, "verdict", "alpha") == ["ERROR", 0.05]


def test_a_fault_of_ours_also_clears_the_verdict(calculated, monkeypatch):
    path = calculated()
    monkeypatch.setattr("riskevac_xl.methods.building.method.BuildingRuns", lambda _: 1 / 0)
    assert "internal error" in failure(path)
    assert stored(path, "verdict") == "ERROR"


def test_changes_are_written_clean_and_text_stays_text(new):
    text = '=1+1 <&> "_x0041_" \x07'
    run_workbook(
        path := new(language="ja"), changes={"sprinkler": "YES", "corridor_area": "１５０㎡", "case_name": text}
    )
    assert stored(path, "sprinkler", "corridor_area", "results_current") == ["有り", 150, True]
    cell = cells(openpyxl.load_workbook(path), "case_name")
    assert (cell.data_type, openpyxl.utils.escape.unescape(cell.value)) == ("s", text)


def test_a_time_never_reached_is_an_error_value(new):
    assert run_workbook(path := new(), changes={"t_max": 200})["corridor_t_limit"] is None
    assert stored(path, "corridor_t_limit", "verdict") == ["#N/A", "UNDETERMINED"]


def test_a_deleted_input_is_named(new):
    path = rewrite(new(), lambda _, text: re.sub(r'(<definedName name="alpha">)[^<]*', r"\1#REF!", text))
    assert "alpha: this defined name is missing" in failure(path)


def test_a_newer_format_is_refused_and_left_alone(new):
    before = (path := edit(new(), rx_format=FORMAT_VERSION + 1)).read_bytes()
    assert "newer format" in failure(path)
    assert path.read_bytes() == before


def test_users_content_is_never_overwritten_by_results(new):
    run_workbook(path := new(), changes={"t_max": 600})
    workbook = openpyxl.load_workbook(path)
    workbook["4 List"]["B200"] = "my note"
    workbook.save(path)
    assert "4 List!B200" in failure(edit(path, t_max=1800))
    assert sheet_values(path, "4 List")["B200"] == "my note"
    assert stored(path, "verdict") == "ERROR"


def test_a_row_typed_below_a_table_is_not_silently_ignored(new):
    workbook = openpyxl.load_workbook(path := new("plan"))
    last = cells(workbook, "rooms")[-1][0]
    last.offset(1).value = "Store"
    workbook.save(path)
    assert f"1 Input!{last.offset(1).coordinate}" in failure(path)


def test_any_scenario_can_be_shown_with_the_floors_verdict_beside_it(new):
    found = run_workbook(path := new("risk"), changes={"show_scenario": 8, "exhaust_corridor": 50})
    last = found.tables["scenarios"][-1]
    assert (found["verdict"], found["margin"]) == ("NG", last["margin"])
    assert f"risk verdict is NG.  Fire: α = {last['alpha_design']:.4g}" in stored(path, "rx_out_fire")
    assert "C0H = 1 (assumed)" in stored(path, "rx_out_risk_assumptions")
    assert "Exhaust, corridor" in stored(path, "rx_out_remedies")[0][0]


def test_the_record_has_every_input_and_its_working_is_right(new):
    run_workbook(path := new("risk"), changes={"vestibule2_area": 0})
    rows = stored(path, "rx_out_record")
    assert {field.name for field in KINDS["risk"].form.fields} <= {str(row[1]).partition(" ")[0] for row in rows}
    checked = 0
    for _, working, value, *_ in rows:
        numbers = (
            str(working).rpartition("= ")[2].translate(str.maketrans({"×": "*", "−": "-", "^": "**", "√": "sqrt"}))
        )
        if re.fullmatch(r"(max|min|sqrt|[-+*/(), .\de])+", numbers) and isinstance(value, float):
            assert eval(numbers, {"sqrt": lambda x: x**0.5}) == pytest.approx(value, rel=2e-3)
            checked += 1
    assert checked > 25


def test_a_new_ship_plan_keeps_typed_deaths_and_asks_for_the_rest(new):
    path = new("ship")
    original = run_workbook(path).results
    workbook = openpyxl.load_workbook(path)
    for cell, value in zip(cells(workbook, "cases")[3], ("C in port", "Where people are", 0.1), strict=False):
        cell.value = value
    cells(workbook, "cases")[2][2].value = 0.775
    workbook.save(path)
    message = failure(path)
    plan = cells(openpyxl.load_workbook(path), "simulation_plan")[1:-1]
    blank = [row[5].coordinate for row in plan if row[5].value is None]
    assert (len(plan), len(blank)) == (96, 32)
    assert re.findall(r"4 Plan!(\w+)", message) == blank
    assert stored(path, "pll_upper") == "#N/A"
    assert run_workbook(path, changes={"cases.2.probability": 0.875, "cases.3.probability": 0}).results == original


def test_typed_deaths_of_a_dropped_case_are_kept_below_the_plan(new):
    original = run_workbook(path := new("ship")).results
    assert "32 rows" in run_workbook(path, changes={"cases.1.probability": 0, "cases.2.probability": 1}).warnings[-1]
    assert run_workbook(path, changes={"cases.1.probability": 0.125, "cases.2.probability": 0.875}).results == original


def test_a_tunnel_shows_which_inputs_are_placeholders(new):
    run_workbook(path := new("tunnel"), changes={"daily_traffic": 7000, "facilities.Phones.reliability": 0.97})
    listed = stored(path, "rx_out_assumptions")
    assert [word in listed for word in ("Daily traffic", "Phones", "Persons per vehicle", "Push buttons")] == [
        False,
        False,
        True,
        True,
    ]


@pytest.mark.parametrize(
    "changes",
    [
        {"facilities": "", "exit_spacing": 0},
        {"daily_traffic": 0},
        {"case_fire_position": 0, "traffic_direction": "one_way"},
    ],
)
def test_tunnels_at_the_edges_fill_their_sheets(new, changes):
    assert run_workbook(path := new("tunnel"), changes=changes)["risk_value"] == stored(path, "risk_value") >= 0


@pytest.mark.parametrize(
    "changes",
    [
        {"fire_room_area": 2000, "vestibule1_area": 0, "stair2_door_width": 0, "window_width": 0},
        {"p_sprinkler": "", "p_smoke_control": "", "p_door": "", "t_max": 30},
        {"occupants_fire_room": 0, "occupants_other": 0, "use": "hospital", "show_scenario": 2},
        {"exhaust_fire_room": 20000, "exhaust_start": "ignition"},
    ],
)
def test_floors_at_the_edges_fill_their_sheets(new, changes):
    assert run_workbook(path := new("risk"), changes=changes)["risk_verdict"] == stored(path, "risk_verdict")


def test_a_workbook_that_has_lost_its_stamp_loses_its_ok(calculated):
    path = calculated()
    assert "kind and format" in failure(edit(path, rx_kind=None))
    assert stored(path, "verdict", "results_current") == ["ERROR", False]
