import random

import pytest

from riskevac_xl.core.errors import worded
from riskevac_xl.methods.building.calculation import BuildingRuns
from riskevac_xl.methods.building.method import results_of, warnings_of
from riskevac_xl.methods.building.smoke_plan import build_plan
from riskevac_xl.methods.building.wording import reason
from tests.support.buildings import building, random_changes, results

CLEAR = {"sprinkler": "yes", "exhaust_fire_room": 900, "exhaust_start": "fire_room_smoke", "room_door_top": 2.0}


def warnings(**changes):
    return " ".join(worded(warning).en for warning in warnings_of(BuildingRuns(building(**changes))))


def test_ok_and_ng_with_their_margins():
    passing = results(smoke_model="published")
    assert (passing["verdict"], passing["margin"]) == ("OK", pytest.approx(302.9 - 260.6, abs=0.5))
    failing = results(alpha=0.2, exhaust_corridor=0, smoke_model="published")
    assert (failing["verdict"], failing["margin"]) == ("NG", pytest.approx(165.2 - 203.0, abs=0.5))


def test_the_fire_room_can_fail_alone():
    found = results(room_door_total_width=0.4, t_start_other=0)
    assert (found["fire_room_verdict"], found["corridor_verdict"], found["verdict"]) == ("NG", "OK", "NG")


def test_a_run_that_ends_before_egress_says_how_long_to_run():
    runs = BuildingRuns(building(t_max=250))
    assert runs.verdict == "UNDETERMINED"
    assert "300 s" in reason(runs).en
    assert results(t_max=300)["verdict"] == "OK"


@pytest.mark.parametrize("seed", range(40))
def test_a_short_run_never_contradicts_the_whole_one(seed):
    changes = random_changes(rng := random.Random(seed)) | {"alpha": rng.uniform(0.005, 0.2)}
    whole = results(**changes)["verdict"]
    assert {results(t_max=length, **changes)["verdict"] for length in (20, 100, 200, 300, 500)} <= {
        whole,
        "UNDETERMINED",
    }


def test_a_clear_corridor_passes_only_on_a_full_length_run():
    run = BuildingRuns(building(**CLEAR))
    assert (results_of(run)["verdict"], results_of(run)["corridor_t10"], results_of(run)["t_egress_floor"]) == (
        "OK",
        None,
        None,
    )
    assert "never start" in reason(run).en
    assert results(t_max=1799, **CLEAR)["verdict"] == "UNDETERMINED"


def test_a_fire_that_never_starts_the_evacuation_is_no_pass():
    assert results(**CLEAR | {"exhaust_start": "ignition", "exhaust_fire_room": 3000})["verdict"] == "UNDETERMINED"


def test_smoke_that_reaches_the_limit_before_anybody_starts_is_ng():
    found = results(limit_height=2.45, t_max=180)
    assert (found["corridor_t10"], found["verdict"]) == (None, "NG")


def test_without_a_window_the_open_doors_limit_the_fire():
    assert build_plan(building(window_width=0)).fire.q_max == pytest.approx(1500 * 1.6 * 2.4**1.5)
    assert "no window" in warnings(window_width=0)
    assert build_plan(building(window_width=0, q_max=900)).fire.q_max == 900


def test_typed_times_replace_the_triggers():
    assert results(exhaust_corridor_start_time=0) == results(exhaust_start="ignition")
    assert BuildingRuns(building(window_break_time=1000)).shown.smoke.break_times[0] == 1000


def test_the_door_shuts_when_the_fire_room_is_empty():
    run = (runs := BuildingRuns(building(room_door_closes="yes"))).shown
    assert run.smoke.t10[0] + run.plan.openings[1].shuts.delay == pytest.approx(results_of(runs)["t_egress_room"])
    assert results_of(runs)["corridor_t10"] > results()["corridor_t10"]


def test_the_parent_room_ratio_shrinks_the_room_for_smoke_only():
    half = results(parent_room_ratio="50%")
    assert half["fire_room_t_limit"] == results(fire_room_area=250)["fire_room_t_limit"]
    assert half["t_egress_room"] - half["fire_room_t10"] == pytest.approx(30 / 1.3)


def test_smoke_in_a_vestibule_where_people_wait_is_a_warning():
    assert "vestibule 1" in warnings(alpha=0.2, exhaust_corridor=0)
    assert warnings() == ""
