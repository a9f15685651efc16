"""A floor on which no two figures are alike, worked by hand from appendix 3 of BRI Report No. 154."""

import math
import random
from dataclasses import astuple, fields, replace

import pytest

from riskevac_xl.engines.smoke.model import NEVER, OUTSIDE, Fan, Fire, Opening, Plan, Room, When
from riskevac_xl.engines.verification.acceptable import DEFAULT_ALPHA
from riskevac_xl.engines.verification.case import Criteria
from riskevac_xl.methods.building.egress import BuildingRoutes, RoomGroup
from riskevac_xl.methods.building.model import EgressFigures
from riskevac_xl.methods.building.routes import automatic_egress, routes_of
from riskevac_xl.methods.building.smoke_plan import after_fire_room_starts, after_others_start, build_plan
from riskevac_xl.methods.risk.protection import case_of, levers, system_cautions
from riskevac_xl.methods.shared.uses import USES
from tests.support.buildings import building
from tests.support.known_smoke import conditions

UNEVEN = {
    **{"use": "store", "total_room_area": 524, "fire_room_area": 144, "fire_room_height": 4, "corridor_area": 60},
    **{"corridor_width": 2.5, "corridor_vent_width": 0.4, "window_width": 6, "window_bottom": 1, "window_top": 3.25},
    **{"vestibule2_area": 10, "vestibule2_door_width": 1.1, "vestibule2_vent_width": 0, "stair2_door_width": 1.25},
    **{"vestibule1_door_smoke_width": 0.7, "parent_room_ratio": 0.5, "air_temp_corridor": 17},
    **{"exhaust_start": "fire_room_smoke", "supply_vestibule1": 40, "supply_corridor": 30},
    "supply_corridor_start_time": 45,
}


def uneven(**changes):
    return replace(building(**UNEVEN | changes), conditions=conditions("published"))


def figures(routes):
    fire_room, others, *rest = astuple(routes)
    return [*fire_room, *(figure for group in others for figure in group), *rest]


def test_the_uses_have_their_published_figures():
    """Table C.2, and Notification 1441."""
    assert {key: (use.risk_ratio, use.density, use.speed) for key, use in USES.items()} == {
        "detached_house": (1, 0.06, 1),
        "apartment": (1.5, 0.06, 1),
        "restaurant": (0.5, 0.7, 1),
        "store": (7, 0.5, 1),
        "office": (4, 0.125, 1.3),
        "hotel": (3, 0.16, 1),
        "hospital": (9, None, 1),
        "school": (10, 0.7, 1.3),
        "theatre": (1.2, 1.5, 1),
    }


def test_the_automatic_figures():
    others_walk = 2 * math.sqrt(190)
    automatic = (0.5, 1, 1.5, 72, 190, 2.4, 1.6, 2.6, 2.1, 18, others_walk, 18, 5, 125, 0.8, 190)
    assert astuple(automatic_egress(uneven())) == pytest.approx(automatic)
    expected = [72, 2.4, 18, 18, 190, 1.6, others_walk, 18, 1, 1.5, 2.6, 2.1, 0, 5, 125]
    assert figures(routes_of(uneven())) == pytest.approx(expected)
    large = automatic_egress(building(area_per_door=300, door_unit_width=1.2, occupant_density=0.2))
    assert (large.walk_fire_room, large.walk_other, large.walk_corridor) == (30, 30, 40)
    assert (large.other_door_total_width, large.occupants_other) == pytest.approx((6, 300))
    assert routes_of(uneven(total_room_area=144.5)).other_people == 0.25


def test_every_typed_figure_wins():
    values = (None, 0.9, 1.2, 31, 32, 3.3, 3.4, 3.5, 4.2, 37, 38, 39, 4, 41, None, None)
    typed = EgressFigures(**{field.name: value for field, value in zip(fields(EgressFigures), values, strict=True)})
    expected = [31, 3.3, 37, 39, 32, 3.4, 38, 39, 0.9, 1.2, 3.5, 4.2, 0, 4, 41]
    assert figures(routes_of(replace(uneven(), typed=typed))) == pytest.approx(expected)
    one, none = (
        routes_of(replace(uneven(**changes), typed=typed))
        for changes in ({"vestibule2_area": 0}, {"vestibule2_area": 0, "vestibule1_area": 0, "supply_vestibule1": 0})
    )
    assert (one.vestibule_door, one.stair_door, one.direct_door) == pytest.approx((3.5, 1.7, 2.5))
    assert (none.vestibule_door, none.stair_door, none.direct_door) == pytest.approx((0, 0, 4.2))


def random_routes(rng):
    def group():
        return RoomGroup(rng.uniform(1, 150), rng.uniform(0.8, 6), rng.uniform(5, 60), rng.uniform(5, 40))

    doors = rng.uniform(0.8, 4), rng.uniform(0.8, 2), 0
    others = tuple(group() for _ in range(rng.choice([0, 1, 3])))
    return BuildingRoutes(group(), others, 1.3, 1.5, *doors, rng.uniform(2, 30), rng.uniform(10, 200))


def test_times_a_to_e_are_those_of_equations_1_to_15():
    governing, backed_up = set(), set()
    for r in (random_routes(random.Random(seed)) for seed in range(200)):
        (p1, b1, l1, lc), p2 = r.fire_room, sum(group.people for group in r.others)
        terms = {
            p: (p / (1.5 * r.vestibule_door), r.vestibule_walk / 1.3 + max(p - r.capacity, 0) / (1.5 * r.stair_door))
            for p in (p1, p2, p1 + p2)
        }
        own = [l1 / 1.3, p1 / (1.5 * b1), max(terms[p1])]
        parts = {"D": (lc / 1.3 + max(own), 0) if own[0] == max(own) else (lc / 1.3, max(own))}
        if r.others:
            parts["A"] = max((g.corridor_walk + g.walk) / 1.3 for g in r.others), 0
            parts["B"] = max(((g.corridor_walk / 1.3, g.people / (1.5 * g.door_width)) for g in r.others), key=sum)
            parts["C"] = max(g.corridor_walk for g in r.others) / 1.3, max(terms[p2])
            parts["E"] = lc / 1.3, max(terms[p1 + p2])
        assert r.parts() == {key: pytest.approx(pair) for key, pair in parts.items()}
        times = {key: (60 if key in "DE" else 130) + sum(pair) for key, pair in parts.items()}
        assert r.times(60, 130) == pytest.approx(times)
        assert r.room_duration() == pytest.approx(max(own[:2]))
        assert r.backs_up() == any(p > r.capacity and queue > door for p, (door, queue) in terms.items())
        governing.add(own.index(max(own)))
        backed_up.add(r.backs_up())
    assert (governing, backed_up) == ({0, 1, 2}, {True, False})


def test_the_vestibules_are_empty_once_the_stair_doors_have_passed_everybody():
    routes = BuildingRoutes(RoomGroup(60, 9, 2, 10), (RoomGroup(90, 9, 2, 10),), 2, 1.5, 9, 0.6, 0.4, 4, 500)
    assert routes.vestibules_empty(60, 70) == pytest.approx(60 + 5 + 150 / 1.5 + 2)
    assert routes.vestibules_empty(60, 130) == pytest.approx(130 + 5 + 90 / 1.5 + 2)
    assert replace(routes, others=(RoomGroup(90, 0.1, 2, 10),)).vestibules_empty(0, 0) == pytest.approx(5 + 600 + 2)
    assert replace(routes, others=()).vestibules_empty(60, 900) == pytest.approx(60 + 5 + 60 / 1.5 + 2)
    assert not replace(routes, vestibule_door=0, capacity=0).backs_up()


def test_the_floor_as_smoke_sees_it():
    rooms = (
        Room("fire_room", 72, 4, 20, 0.3),
        Room("corridor", 60, 2.6, 17, 0.3, 2.5),
        Room("vestibule1", 15, 2.4, 20, 0.3),
        Room("vestibule2", 10, 2.4, 20, 0.3),
    )
    openings = (
        Opening("window", 0, OUTSIDE, 6, 1, 3.25, break_temp=300),
        Opening("room_door", 0, 1, 1.6, 0, 2.4, 2, NEVER),
        Opening("corridor_vent", 1, OUTSIDE, 0.4, 1.1, 2.3),
        Opening("vestibule1_door", 1, 2, 0.7, 0, 2.1),
        Opening("vestibule1_vent", 2, OUTSIDE, 0.9, 0, 0.9),
        Opening("stair1_door", 2, OUTSIDE, 0.85, 0, 2.1),
        Opening("vestibule2_door", 1, 3, 1.1, 0, 2.1),
        Opening("stair2_door", 3, OUTSIDE, 1.25, 0, 2.1),
    )
    fans = (
        Fan("exhaust_corridor", 1, 200, True, When(0, 0), 30),
        Fan("supply_corridor", 1, 30, False, When(45), 30),
        Fan("supply_vestibule1", 2, 40, False, When(0, 1), 30),
    )
    fire = Fire(0, 0.05, 1500 * 6 * 1.5**3, hrr_per_area=400)
    assert build_plan(uneven()) == Plan(rooms, openings, fans, fire, 5, 1.9, True)
    assert build_plan(uneven(sprinkler="yes")).fire.q_max == 1200
    assert build_plan(uneven(window_break_time=99)).openings[0] == replace(openings[0], break_temp=None, break_time=99)
    assert build_plan(uneven(room_door_closes="yes")).openings[1].shuts == When(pytest.approx(20), 0)
    assert build_plan(uneven(stair2_door_smoke_width=0)).openings == openings[:-1]
    direct = build_plan(uneven(vestibule2_area=0)).openings[-1]
    assert direct == replace(openings[-1], a=1)


def test_a_typed_start_replaces_its_own_trigger():
    def starts(building):
        return after_fire_room_starts(building, 3), after_others_start(building, 7)

    assert starts(uneven(t_start_fire_room=50)) == (When(53), When(7, 1))
    assert starts(uneven(t_start_other=90)) == (When(3, 0), When(97))


CRITERIA = Criteria(c0_h=2, fires=DEFAULT_ALPHA)
RELIABILITIES = {"sprinkler": 0.9, "smoke_control": 0.8, "door": 0.7}


def test_a_system_that_fails_is_gone_from_its_scenario():
    case = case_of(uneven(), RELIABILITIES, CRITERIA)
    assert (case.risk_ratio, case.area, case.occupants, case.criteria) == (7, 524, 262, CRITERIA)
    assert case.branching == RELIABILITIES
    for scenario in case.scenarios():
        each, works = scenario.subject, scenario.works
        assert (each.sprinkler, each.room_door.closes) == (works["sprinkler"], works["door"])
        assert sum(fan.flow for fan in each.fans) == (270 if works["smoke_control"] else 0)


def test_what_the_floor_and_its_reliabilities_disagree_on():
    bare = building(exhaust_corridor=0)
    protected, blank = uneven(sprinkler="yes", room_door_closes="yes"), dict.fromkeys(RELIABILITIES)

    def cautions(given, reliabilities):
        return [(each.kind, each.system.key) for each in system_cautions(case_of(given, reliabilities, CRITERIA))]

    assert cautions(bare, RELIABILITIES) == [("denied", "sprinkler"), ("denied", "door"), ("idle", "smoke_control")]
    assert cautions(protected, blank) == [("never_fails", key) for key in blank]
    assert cautions(protected, RELIABILITIES) == cautions(bare, blank) == []
    for given in (bare, protected):
        assert [scenario.subject for scenario in case_of(given, blank, CRITERIA).scenarios()] == [given]


@pytest.mark.parametrize(
    ("key", "present", "value", "typed"),
    [
        ("exhaust_corridor", 200, 300, "exhaust_corridor"),
        ("exhaust_fire_room", 0, 300, "exhaust_fire_room"),
        ("stair_door_width", 0.85, 1, "stair1_door_width"),
        ("vestibule_door_width", 1.1, 1.3, "vestibule2_door_width"),
        ("vestibule_area", 10, 12, "vestibule2_area"),
    ],
)
def test_a_remedy_is_tried_on_the_floor_that_a_user_would_type(key, present, value, typed):
    case = case_of(uneven(), RELIABILITIES, CRITERIA)
    found = {lever.key: lever for lever in levers(case)}
    assert found[key].applied(case, value) == case_of(uneven(**{typed: value}), RELIABILITIES, CRITERIA)
    assert (found[key].present, found["p_door"].present) == (present, 0.7)
    assert 0 < found[key].step < value < found[key].most


def test_a_stair_with_no_vestibule_gets_none_from_a_remedy():
    one, none = (
        case_of(building(vestibule1_area=area, vestibule2_area=0), RELIABILITIES, CRITERIA) for area in (15, 0)
    )
    for case, present in ((one, 15), (none, None)):
        (lever,) = (each for each in levers(case) if each.key == "vestibule_area")
        assert (lever.present, lever.applied(case, 12)) == (present, case)
