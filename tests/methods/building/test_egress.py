import random

import pytest
from scipy.optimize import brentq

from riskevac_xl import InputError
from riskevac_xl.methods.building.routes import routes_of
from tests.support.buildings import building, random_changes


def times(**changes):
    return routes_of(building(**changes)).times(60, 130)


def test_check_values():
    assert times() == pytest.approx({"A": 181.98, "B": 180.56, "C": 202.44, "D": 113.85, "E": 146.32}, abs=0.005)


def test_without_vestibules_the_stair_doors_govern():
    found = times(vestibule1_area=0, vestibule2_area=0, vestibule1_height=None)
    assert found["E"] == pytest.approx(60 + 40 / 1.3 + 250 / (1.5 * 1.7))


def test_one_stair_ignores_the_other_vestibule_and_backs_up():
    routes = routes_of(building(stair2_door_width=0))
    assert routes.off_corridor(250) == pytest.approx(3 / 1.3 + (250 - 75) / (1.5 * 0.85))
    assert routes.backs_up()
    assert not routes_of(building()).backs_up()


@pytest.mark.parametrize("people", [1, 8, 100, 400, 3000])
def test_with_one_vestibule_each_stair_takes_people_at_its_own_rate(people):
    def taken(t):
        by_vestibule = min(1.5 * 1.5 * t, 75 + 1.5 * 0.85 * (t - 3 / 1.3)) if t >= 3 / 1.3 else 0
        return by_vestibule + 1.5 * 1.2 * t

    expected = brentq(lambda t: taken(t) - people, 0, 1e4)
    assert routes_of(building(vestibule2_area=0, stair2_door_width=1.2)).off_corridor(people) == pytest.approx(expected)


def test_a_floor_that_is_one_room_has_time_d_alone():
    assert times(fire_room_area=2000) == pytest.approx({"D": 60 + 40 / 1.3 + 250 / (1.5 * 2.4)})


def test_a_table_of_rooms_replaces_the_estimates():
    found = times(other_rooms=[["a", 90, 0.8, 10, 13], ["b", 10, 1.6, 26, 39]], walk_corridor=26)
    assert found["A"] == pytest.approx(130 + 65 / 1.3)
    assert found["B"] == pytest.approx(130 + 10 + 90 / 1.2)
    assert found["C"] == pytest.approx(130 + 30 + 100 / 4.5)
    assert found["E"] == pytest.approx(60 + 20 + 162.5 / 4.5)


def test_typed_values_win():
    found = times(walking_speed=1, walk_corridor=10, occupants_other=90, other_door_total_width=1, flow_coefficient=1)
    assert found["B"] == pytest.approx(130 + 10 + 90)


@pytest.mark.parametrize("seed", range(30))
def test_more_people_or_narrower_stairs_are_never_quicker(seed):
    changes = random_changes(random.Random(seed))
    for worse in ({"occupant_density": 0.3}, {"stair1_door_width": 0.7}):
        assert all(time >= times(**changes)[key] - 1e-9 for key, time in times(**changes | worse).items())


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"use": "hospital"}, "occupant_density"),
        ({"stair1_door_width": 0, "stair2_door_width": 0}, "stair1_door_width"),
        ({"fire_room_area": 2001}, "fire_room_area"),
        ({"fire_room_area": 2000, "occupants_other": 5}, "fire_room_area"),
        ({"vestibule1_area": 0, "supply_vestibule1": 50}, "supply_vestibule1"),
        ({"vestibule1_height": None}, "vestibule1_height"),
        ({"window_bottom": 2.8}, "window_bottom"),
        ({"limit_height": 2.6}, "limit_height"),
        ({"output_interval": 0.1}, "output_interval"),
        ({"room_door_open_count": 0, "window_width": 0}, "q_max"),
        ({"room_door_open_count": 0, "exhaust_fire_room": 10}, "exhaust_fire_room"),
        ({"other_rooms": [["a", 1, 1, 1, 1]], "occupants_other": 5}, "occupants_other"),
    ],
)
def test_inputs_that_contradict_each_other(changes, name):
    with pytest.raises(InputError) as caught:
        building(**changes)
    assert [problem.name for problem in caught.value.problems] == [name]
