"""What Route B is given of a floor, read against Notification 510's tables and docs/route-b.md."""

import math

import pytest

from riskevac_xl import InputError
from riskevac_xl.methods.floor.reader import read_floor
from riskevac_xl.methods.floor.route_b.model import (
    GROUND,
    Leg,
    RouteBOpening,
    RouteBRoom,
    RouteBStair,
    Switches,
    Vent,
    Zone,
)
from riskevac_xl.methods.floor.route_b.reader import read_route_b
from tests.support.floor_parts import corridor, stair, values_of
from tests.support.floors import OUT, opening, room


def plan(rooms, doors=None, **more):
    """Route B is not asked for, so that a plan may lack what a test does not look at."""
    doors = doors or [opening(each["name"], OUT) for each in rooms]
    v = values_of(rooms, doors, **{"route_b_finish": "non_combustible"} | more)
    return read_route_b(v, read_floor(v))


def space(use=None, floor_use="office", **more):
    return plan([room("A", 60, 3, use, **more), room("Z", 20, occupants=1)], use=floor_use).spaces[0]


def test_a_plain_room():
    sizes = {"area": 60, "start_area": 60, "holds": 200, "height": 3, "low_height": 3, "top_height": 3}
    assert space() == RouteBRoom(
        name="A", people=7.5, is_habitable=True, burns=True, fire_load=560, finish="non_combustible", **sizes
    )


def test_what_is_typed_for_a_room_wins():
    typed = {"finish": "wood", "holds": 70, "fire_load": 900, "height_low": 3.2, "height_top": 3.5, "inlet_area": 2}
    found = space(in_start_area="no", habitable="no", **typed)
    assert (found.finish, found.holds, found.fire_load, found.start_area) == ("wood", 70, 900, 0)
    assert (found.height, found.low_height, found.top_height, found.inlet) == (3, 3.2, 3.5, 2)
    assert space(in_start_area="yes").start_area == 60


FIRE_LOADS = {
    2000: "storage",
    960: "furniture_sales",
    720: "dwelling apartment",
    560: "office",
    480: "sales dining assembly",
    400: "classroom fixed_seats",
    240: "bedroom light_dining stage",
    160: "meeting machine_room",
    80: "arena balcony lobby",
    32: "corridor toilet",
}


def test_the_fire_load_of_each_use():
    expected = {use: load for load, uses in FIRE_LOADS.items() for use in uses.split()}
    found = plan([room(use, 20, use=use, occupants=1) for use in expected]).spaces
    assert {each.name: each.fire_load for each in found} == expected
    assert [space("lobby", use).fire_load for use in ("theatre", "store")] == [160, 160]
    assert space("sales", "store").fire_load == 480


@pytest.mark.parametrize("use", ["hospital", "clinic", "welfare"])
def test_people_in_care_are_beyond_route_b(use):
    with pytest.raises(InputError) as caught:
        plan([room("A", 60, use=use, occupants=5, walk=9)], verify_route_b="yes")
    assert [(each.name, each.value) for each in caught.value.problems] == [("rooms", use)]


def test_what_a_space_holds():
    assert [space(use).holds for use in ("vestibule", "balcony", "corridor")] == pytest.approx([300, 300, 200])


@pytest.mark.parametrize(("width", "exit_width", "neck"), [(1.4, 0.9, 0.9), (1.1, 2, 1.1), (None, 2, 0), (2, None, 0)])
def test_a_stairs_neck_is_the_lesser_of_its_width_and_its_exits(width, exit_width, neck):
    assert space("stair", width=width, exit_width=exit_width) == RouteBStair(name="A", area=60, holds=240, neck=neck)


@pytest.mark.parametrize(
    ("use", "more", "is_habitable", "burns"),
    [
        *((use, {}, False, False) for use in ("machine_room", "inert_storage", "corridor", "vestibule", "toilet")),
        ("toilet", {"finish": "quasi_non_combustible"}, False, False),
        ("toilet", {"finish": "retardant"}, False, True),
        ("toilet", {"can_burn": "yes"}, False, True),
        ("toilet", {"occupants": 0.5}, True, True),
        ("toilet", {"low_risk": "no"}, False, True),
        ("corridor", {"occupants": 5}, False, False),
        ("corridor", {"habitable": "yes"}, True, True),
        ("storage", {}, False, True),
        ("storage", {"low_risk": "yes"}, False, False),
        ("office", {"occupants": 0}, True, True),
        ("office", {"habitable": "no"}, False, True),
    ],
)
def test_which_rooms_are_checked_and_which_burn(use, more, is_habitable, burns):
    found = space(use, **more)
    assert (found.is_habitable, found.burns) == (is_habitable, burns)


def test_each_room_has_its_own_vents_and_zones():
    vents = [["v", "A", "fan", 1, 2.5, 2.9, 40, "G", "East"], ["w", "B", "natural", 2, 2.2, 2.6]]
    zones = [["East", "A", 25, 2.4, 2.1, 3.1], ["West", "A", 35, 2.3]]
    a, b = plan([room("A", 60, 3, height_top=3.3), room("B", 20)], vents=vents, zones=zones).spaces
    assert a.vents == (Vent(name="v", zone="east", group="g", type="fan", area=1, bottom=2.5, top=2.9, rate=40),)
    assert b.vents == (Vent(name="w", zone="", group="", type="natural", area=2, bottom=2.2, top=2.6, rate=0),)
    assert a.zones == (
        Zone(name="east", area=25, top=3.1, highest_edge=2.4, lowest_edge=2.1),
        Zone(name="west", area=35, top=3.3, highest_edge=2.3, lowest_edge=2.3),
    )


class TestOpenings:
    def openings(self, *doors):
        rooms = [room("A", 60), corridor(width=2), stair(width=1.4)]
        return {each.name: each for each in plan(rooms, [opening("A", OUT), *doors]).openings}

    def test_a_plain_door_and_a_fire_door(self):
        typed = {"fire_class": 2, "smoke_area": 1.5, "load": 40}
        found = self.openings(
            opening("C", "S", 1, "closing_door", 2, **typed), opening("A", "C", 2, top=2.25, bottom=0.25)
        )
        plain = {"is_exit": True, "is_doorless": False}
        assert found["C>S"] == RouteBOpening(
            name="C>S", a=1, b=2, width=1, top=2, area=1.5, fire_class=2, closes=True, load=40, widest=1.4, **plain
        )
        assert found["A>C"] == RouteBOpening(
            name="A>C", a=0, b=1, width=2, top=2.25, area=4, fire_class=0, closes=False, load=None, widest=2, **plain
        )
        assert (found["A>outside"].b, found["A>outside"].widest) == (GROUND, math.inf)

    def test_an_exit_leads_out_of_a_room_and_can_be_passed(self):
        doors = [opening(OUT, "A"), opening("S", "C"), opening("A", "C", 0.5), opening("C", "A", kind="open")]
        found = self.openings(*doors, opening("C", OUT, is_exit="no"))
        assert {name for name, each in found.items() if each.is_exit} == {"A>outside", "C>A"}
        assert {name for name, each in found.items() if each.is_doorless} == {"C>A"}

    def test_a_door_from_the_outside_is_no_exit_whichever_room_is_listed_last(self):
        assert not plan([room("A", 60)], [opening(OUT, "A")]).openings[0].is_exit

    def test_only_outer_windows_and_vents_are_left_out(self):
        kinds = ("window", "vent")
        doors = [opening("A", side, kind=kind, name=f"{side} {kind}") for side in ("C", OUT) for kind in kinds]
        assert set(self.openings(*doors)) == {"A>outside", "C window", "C vent"}


class TestLegs:
    """Once the window is left out, a is opening 0, b is 1, c is 2, d is 3, and n, which is no exit, is 4."""

    DOORS = (
        opening("A", OUT, 2, "window", name="0", bottom=1),
        *(opening(a, b, name=name) for a, b, name in (("A", "C", "a"), ("C", OUT, "b"), ("C", OUT, "c"), "BCd")),
        opening("B", "C", name="n", is_exit="no"),
    )

    def legs(self, *rows, walks=(None, None), **more):
        rooms = [room("A", 60, walk=walks[0]), room("B", 60), corridor(walk=walks[1])]
        return set(plan(rooms, self.DOORS, walks=list(rows), **more).legs)

    def test_a_walk_goes_from_a_point_or_a_way_in_to_a_way_out(self):
        rows = [["A", "desk", "a", 9, None, 11], ["C", "b", "a", 20], ["C", "c", "d", 7]]
        assert self.legs(*rows) == {Leg(0, "desk", 0, ((11, 78),)), Leg(2, 0, 1, ((20, 78),)), Leg(2, 3, 2, ((7, 78),))}

    @pytest.mark.parametrize("ends", ["Cbc", "Cad", "Cnb", "Cpa", "Bpn", "Ap0", "A0a"])
    def test_no_other_walk_counts(self, ends):
        assert self.legs([*ends, 5]) == set()

    @pytest.mark.parametrize(("use", "up", "down", "level"), [("office", 35, 47, 78), ("store", 27, 36, 60)])
    def test_each_kind_has_its_speed_and_stairs_that_are_typed_backwards_are_turned(self, use, up, down, level):
        for ends, speeds in (("ab", (up, down)), ("ba", (down, up))):
            rows = [["C", *ends, n, kind] for n, kind in enumerate(("up", "down", "level", "seating"), 1)]
            (leg,) = self.legs(*rows, use=use)
            assert sorted(leg.parts) == [(1, speeds[0]), (2, speeds[1]), (3, level), (4, 30)]

    def test_a_typed_walk_stands_in_for_those_who_pass_and_in_a_room_with_one_exit(self):
        passing = {Leg(2, entry, exit, ((30, 78),)) for entry in (0, 3) for exit in (1, 2)}
        assert self.legs(walks=(12, 30)) == {Leg(0, "walk", 0, ((12, 78),)), *passing}

    def test_but_not_where_a_walk_is_measured(self):
        found = self.legs(["A", "desk", "a", 9], ["C", "a", "b", 20], walks=(12, 30))
        assert {(*leg[:3], leg.parts[0][0]) for leg in found} == {
            (0, "desk", 0, 9),
            (2, 0, 1, 20),
            (2, 3, 1, 30),
            (2, 3, 2, 30),
        }

    def test_a_measured_walk_of_those_who_pass_leaves_the_rooms_own_people_their_typed_one(self):
        doors = [opening("A", "C", name="a"), opening("C", OUT, name="b")]
        found = plan([room("A", 60), corridor(walk=30)], doors, walks=[["C", "a", "b", 20]]).legs
        assert set(found) == {Leg(1, 0, 1, ((20, 78),)), Leg(1, "walk", 1, ((30, 78),))}


def test_sleepers_anywhere_on_the_floor_make_it_start_later():
    def delay(use, room_use):
        return plan([room("A", 60, use="meeting"), room("B", 20, use=room_use)], use=use).delay

    assert [delay("office", "dining"), delay("hotel", "dining"), delay("office", "bedroom")] == [3, 5, 5]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({}, {}),
        ({"route_b_doorless": "both"}, {}),
        ({"route_b_path": "next"}, {"continues_past_own_exit": True}),
        ({"route_b_height": "next"}, {"height_by_next_room": True}),
        ({"route_b_comparison": "strict"}, {"is_strict": True}),
        ({"route_b_doorless": "merged"}, {"readings": ("merged",)}),
    ],
)
def test_each_switch_is_on_the_safe_side_unless_it_is_typed(typed, expected):
    assert plan([room("A", 60)], **typed).switches == Switches(False, False, False, ("separate", "merged"))._replace(
        **expected
    )


def test_only_a_room_that_is_not_habitable_is_left_out_of_start_areas_and_only_if_typed():
    found = [space(use, in_start_area=typed).start_area for use in ("storage", "meeting") for typed in ("no", None)]
    assert found == [0, 60, 60, 60]
