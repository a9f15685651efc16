"""Rules and defaults that could make a worse design look better. Everything here goes through the public interface."""

import random

import pytest

from riskevac_xl import InputError, calculate, example_inputs, run_workbook
from riskevac_xl.methods.functions.registry import FUNCTIONS
from tests.support.books import address, edit, released, stored
from tests.support.buildings import random_changes

BAD = {"alpha": 0.2, "exhaust_corridor": 0}
PORTHOLE = {"window_width": 0.5, "window_bottom": 1.5, "window_top": 2.0}
SLOW = {
    "alpha": 0.003,
    "fire_room_area": 1500,
    "exhaust_fire_room": 500,
    "occupant_density": 0.5,
    "exhaust_start": "fire_room_smoke",
}
CLEAR = {"sprinkler": "yes", "exhaust_fire_room": 900, "exhaust_start": "fire_room_smoke", "room_door_top": 2.0}


def run(kind="building", example=None, **changes):
    return calculate(kind, example_inputs(kind, example=example) | changes)


def said(calculation):
    return " ".join(calculation.warnings)


def call(name, *arguments):
    return FUNCTIONS[name].call([value if isinstance(value, list) else [[value]] for value in arguments])


def test_a_small_window_does_not_make_the_fire_small():
    found = run(**BAD | PORTHOLE)
    assert (found["verdict"], found["margin"]) == ("NG", run(**BAD | PORTHOLE, q_max=1500 * 1.6 * 2.4**1.5)["margin"])
    assert "open doors" in said(found)


@pytest.mark.parametrize("seed", range(25))
def test_q_max_keeps_its_floors(seed):
    rng = random.Random(seed)
    height, window, door, top = rng.uniform(2.6, 9), 10 ** rng.uniform(-2, 1), 10 ** rng.uniform(-2, 0), 2.0
    expected = max(1500 * window * 0.5**1.5, 1500 * 2 * door * top**1.5, 150 * height**1.5)
    floor = PORTHOLE | {
        "fire_room_height": height,
        "window_width": window,
        "room_door_width": door,
        "room_door_top": top,
    }
    assert run(**floor).results == pytest.approx(run(**floor, q_max=expected).results)
    assert call("RB_QMAX", height, "no", window, 0.5, 2 * door, top) == pytest.approx(expected)
    plan = {
        "rooms": [["a", 100, height]],
        "openings": [["w", "a", "outside", window, 1.5, 2, None, None, 300], ["d", "a", "outside", 2 * door, 0, top]],
        **{"fans": [], "hrr_curve": [], "alpha": 0.1, "fire_room": "a"},
    }
    assert run("plan", **plan).tables["rooms"][0] == pytest.approx(
        run("plan", **plan, q_max=expected).tables["rooms"][0]
    )


def test_a_porthole_does_not_save_the_deck():
    smaller = {"openings.1.width": 0.3, "openings.1.bottom": 1.7, "alpha": 0.05}
    assert run("ship", "deck", **smaller)["pll_upper"] >= 0.95 * run("ship", "deck", alpha=0.05)["pll_upper"]


def test_a_slow_fire_is_no_pass_for_being_slow():
    assert [run(**SLOW, t_max=length)["verdict"] for length in (1800, 3600)] == ["UNDETERMINED", "NG"]


@pytest.mark.parametrize("seed", range(60))
def test_no_ok_turns_with_a_longer_run(seed):
    changes = random_changes(rng := random.Random(seed)) | {
        "alpha": 10 ** rng.uniform(-3.3, -2),
        "total_room_area": 2000,
        "fire_room_area": rng.uniform(500, 1800),
        "exhaust_fire_room": rng.uniform(300, 900),
        "exhaust_start": "fire_room_smoke",
        "occupant_density": rng.uniform(0.2, 0.8),
        "sprinkler": rng.choice(["yes", "no", "no", "no"]),
        "room_door_closes": rng.choice(["yes", "no", "no"]),
    }
    verdicts = [run(**changes, t_max=length)["verdict"] for length in (600, 1800, 3600, 21600)]
    assert set(verdicts[verdicts.index("OK") :] if "OK" in verdicts else ["OK"]) == {"OK"}


@pytest.mark.parametrize("seed", range(20))
def test_nobody_drops_out_of_a_count_in_silence(seed):
    rng = random.Random(seed)
    share, rooms = rng.choice([rng.uniform(0, 0.75), rng.uniform(0.85, 1.5)]), rng.randint(1, 5)
    listed = [[f"r{n}", 187.5 * share / rooms, 1.6, 10, 20] for n in range(rooms)]
    for changes in ({"other_rooms": listed}, {"occupants_other": 187.5 * share}, {"occupants_fire_room": 62.5 * share}):
        assert ("left out" in said(run(**changes))) == (share < 0.8)


def test_a_short_count_is_named_even_where_it_leaves_nothing_to_verify():
    found = run("risk", occupants_fire_room=0, occupants_other=0)
    assert (found["risk_verdict"], "left out" in said(found)) == ("OK", True)


def test_a_warning_about_an_input_names_its_cell_on_the_sheet(new):
    found = run_workbook(path := new(), changes=BAD | {"other_rooms": [["a", 10, 0.8, 5, 5]], "t_start_other": 0})
    for expected in ("1 Other rooms!A7:E22 (other_rooms): this counts 10 people", address(path, "t_start_other")):
        assert all(expected in text for text in (said(found), *stored(path, "warnings", "rx_out_messages")))
    assert stored(path, "warning_count") == found["warning_count"] == len(found.warnings)


def test_every_warning_reaches_the_sheet(new):
    changes = {"alpha": 1, "t_start_other": 0, "t_start_fire_room": 0, "limit_height": 1, "occupants_fire_room": 5}
    changes["occupants_other"] = 5
    found = run_workbook(path := new("risk"), changes=changes | {"sprinkler": "no", "room_door_closes": "no"})
    listed = " ".join(row[1] for row in stored(path, "rx_out_all_messages") if row[1])
    assert len(found.warnings) > 6
    assert all(" ".join(warning.split()) in listed for warning in found.warnings)
    assert 'more: see the sheet "Messages"' in stored(path, "rx_out_messages")


def test_a_reliability_for_a_system_that_the_floor_lacks(new):
    of_the_example = said(run("risk"))
    assert "p_sprinkler" not in of_the_example and "p_door" not in of_the_example
    found = run_workbook(path := new("risk"), changes={"sprinkler": "no", "room_door_closes": "no"})
    assert all(f"{address(path, name)} ({name})" in said(found) for name in ("p_sprinkler", "p_door"))
    assert next(row[2] for row in stored(path, "rx_out_record") if row[0] == "Sprinklers") == "yes"
    assert "never fails" in said(run("risk", p_sprinkler=None))


def test_passes_follows_the_overall_verdict(new):
    changes = {"p_sprinkler": "", "p_door": "", "sprinkler": "no", "room_door_closes": "no"}
    found = run_workbook(path := new("risk"), changes=changes)
    assert stored(path, "verdict", "risk_verdict", "passes") == ["OK", "NG", found["passes"]] == ["OK", "NG", False]
    assert stored(path := new(), "passes") is False
    assert (run_workbook(path)["passes"], stored(path, "passes")) == (True, True)
    assert (run_workbook(path, changes=BAD)["passes"], stored(path, "passes")) == (False, False)


def test_functions_give_their_warnings():
    shut = [["room_door_open_count", 0]]
    assert [call("RB_FLOOR", "example", name) for name in ("warning_count", "warnings")] == [0, ""]
    assert call("RB_FLOOR", "example", "warning_count", shut) == len(run(room_door_open_count=0).warnings)
    assert "No door leaf is open" in call("RB_FLOOR", "example", "warnings", shut)
    assert "placeholders" in call("RB_TUNNEL_RESULT", "example", "warnings")


def test_a_hot_layer_over_people_is_a_warning():
    found = run(
        alpha=0.5, fire_room_area=100, corridor_area=20, exhaust_corridor=600, total_room_area=4000, room_door_count=4
    )
    assert (found["verdict"], "the corridor passes 200 °C" in said(found)) == ("OK", True)
    assert "200 °C" not in said(run())


@pytest.mark.parametrize(
    ("kind", "changes", "phrase"),
    [
        ("building", {"t_start_fire_room": 0}, "t_start_fire_room = 0"),
        ("building", {"t_start_other": 30}, "such as an alarm"),
        ("building", CLEAR, "never start"),
        ("building", {"q_max": 5}, "The unit is kW"),
        ("building", {"limit_height": 1.2}, "published 1.8 m"),
        ("plan", {"t_max": 150}, "after the run has ended: Office"),
        ("plan", {"q_max": 500}, "cuts off the curve"),
        ("plan", {"openings.West door.to": "outside", "openings.East door.to": "outside"}, "no smoke can reach"),
        ("tunnel", {"daily_traffic": 0}, "no fire and no risk"),
        ("tunnel", {"smoke_table": [["Car", None, 200, 600], ["Car", None, 400, 900]]}, "extend the table"),
        ("ship", {"evacuation_starts.2.latest": 1200, "evacuation_starts.2.earliest": 900}, "far outside"),
        ("ship", {"bands": [[0.1], [0.8], [0.1]]}, "Simulate them again"),
        ("ship", {"passengers": 800}, "Simulate them again"),
    ],
)
def test_what_flatters_a_result_is_said(kind, changes, phrase):
    assert phrase in said(run(kind, **changes))
    assert phrase not in said(run(kind))


def test_people_aboard_who_are_in_no_group_are_named():
    assert "in no group" in said(run("ship", "deck"))
    assert "in no group" not in said(run("ship", "deck", passengers=80, crew=10))


@pytest.mark.parametrize("is_old", [False, True])
def test_typed_deaths_for_other_times_are_named_until_they_are_typed_again(new, tmp_path, is_old):
    path = released("ship-en.xlsx", tmp_path) if is_old else new("ship")
    assert "Simulate" not in said(run_workbook(path, changes={} if is_old else {"simulation_plan.2.deaths": 1}))
    for changes in ({"events.Extinguisher.latest": 90}, {}):
        stale = [warning for warning in run_workbook(path, changes=changes).warnings if "Simulate" in warning]
        assert [warning.partition(" (")[0] for warning in stale] == ["4 Plan!F6:F8", "4 Plan!F10:F12"]
    retyped = {f"simulation_plan.{row}.deaths": 2 for row in (2, 3, 4)}
    assert said(run_workbook(path, changes=retyped)).count("Simulate") == 1
    assert "4 Plan!F10" not in said(run_workbook(path, changes={"events.Extinguisher.latest": 60}))


def test_the_door_unit_and_the_area_for_each_door():
    found = run(door_unit_width=1.2, area_per_door=100, t_start_other=200)
    assert found["t_egress_a"] == pytest.approx(200 + (40 + 20) / 1.3)
    assert found["t_egress_b"] == pytest.approx(200 + 40 / 1.3 + 187.5 / (1.5 * 1.2 * 15))
    assert run(area_per_door=400, t_start_other=200)["t_egress_a"] == pytest.approx(200 + (40 + 30) / 1.3)


def test_a_released_workbook_lacks_the_new_inputs_and_keeps_its_results(tmp_path):
    path = released("building-ja.xlsx", tmp_path)
    before = stored(path, "margin")
    assert (found := run_workbook(edit(path)))["margin"] == pytest.approx(before, rel=1e-3)
    assert (stored(path, "results_current"), found.warnings) == (True, ())


def test_the_bar_chart_splits_each_time_into_start_walk_and_queue(new):
    run_workbook(path := new(), changes={"t_start_fire_room": 60, "t_start_other": 130})
    *bars, smoke = stored(path, "rx_out_chart_times")
    assert [sum(bar[1:4]) for bar in bars] == pytest.approx([181.98, 180.56, 202.44, 113.85, 146.32], abs=0.005)
    assert bars[2][:4] == ["▶ C  202 s", pytest.approx(130), pytest.approx(40 / 1.3), pytest.approx(187.5 / 4.5)]
    assert smoke[4] == stored(path, "corridor_t_limit")


def test_each_sequence_of_the_deck_shows_its_fire(new):
    run_workbook(path := new("ship", example="deck"))
    fires = {row[1]: row for row in stored(path, "rx_out_fires")}
    put_out, capped = fires["Detection + Extinguisher"], fires["Detection + Sprinkler"]
    assert put_out[8] == pytest.approx(0.0125 * put_out[7] ** 2)
    assert (capped[8], fires["Detection"][8]) == pytest.approx((150 * 2.5**1.5, 1500 * 0.7 * 2**1.5))


@pytest.mark.parametrize("names", [("Room 1-1", "Room 11"), ("B-1", "B1"), ("1 A", "1A")])
def test_names_that_differ_are_two_names(names):
    rooms = [[names[0], 100, 2.8], [names[1], 50, 2.8]]
    plan = {"rooms": rooms, "openings": [["d", *names, 1, 0, 2]], "fans": [], "fire_room": names[1]}
    assert run("plan", **plan).results == pytest.approx(run("plan", **plan | {"rooms": rooms[::-1]}).results)
    assert run("plan", **plan)["fire_room_t10"] < run("plan", **plan | {"fire_room": names[0]})["fire_room_t10"]


def test_a_reference_may_differ_in_spacing_where_that_is_not_in_doubt():
    assert run("plan", **{"fans.1.room": "ＷＥＳＴ_corridor"}).results == run("plan").results
    with pytest.raises(InputError, match="nothing has this name"):
        run("plan", rooms=[["11", 100, 3]], openings=[], fans=[], fire_room="1-1")


def test_a_total_row_in_an_input_table_is_refused():
    with pytest.raises(InputError, match="total row"):
        run(other_rooms=[["a", 90, 1, 9, 9], ["b", 90, 1, 9, 9], ["合 計", 180, 2, 18, 18]])
