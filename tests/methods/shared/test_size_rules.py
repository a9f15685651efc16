"""Each size rule at its limit, worked by hand, and which typed values of each kind are put to it."""

import functools
import math
from dataclasses import replace

import pytest

from riskevac_xl.methods.building import fitting as building
from riskevac_xl.methods.building.reader import read_building
from riskevac_xl.methods.floor import fitting as floor
from riskevac_xl.methods.registry import METHODS
from riskevac_xl.methods.shared import sizes
from riskevac_xl.methods.shared.rooms import fitting as plan
from riskevac_xl.methods.shared.sizes import Misfit, Rule, SizedOpening, SizedRoom, TypedSize
from riskevac_xl.methods.ship import fitting as ship
from tests.support.floors import OUT, inputs, opening, room

ROOM, PASSAGE, CLOSET = SizedRoom("room", 36), SizedRoom("passage", 36, True), SizedRoom("closet", 1)


def as_opening(kind, place=ROOM):
    return lambda typed: sizes.opening_misfits(place, [SizedOpening(kind, typed, typed.value, 0, 2)])


def of(rule, *first, **more):
    return lambda typed: rule(*first, typed, **more)


@pytest.mark.parametrize(
    ("rule", "limit", "ask"),
    [
        (Rule.DOORS_PAST_WALLS, 2 * (30 + 1.2), as_opening("door")),
        (Rule.DOORS_PAST_WALLS, 20, as_opening("door", CLOSET)),
        (Rule.OPENINGS_PAST_WALLS, 2 * (72 + 0.5), as_opening("window")),
        (Rule.MANY_OPENINGS, 6 * 6, as_opening("window")),
        (Rule.MANY_OPENINGS, 2 * (30 + 1.2), as_opening("window", PASSAGE)),
        (Rule.WIDE_GAP, 2 * 6, as_opening("gap")),
        (Rule.WIDE_GAP, 30, as_opening("gap", PASSAGE)),
        (Rule.WIDE_GAP, 4, as_opening("gap", CLOSET)),
        (Rule.LARGE_VENTS, 9, lambda typed: sizes.vent_misfits(ROOM, [(typed, typed.value)])),
        (Rule.AREA_PAST_SURFACES, 36 + 145 * 3, lambda typed: sizes.vent_misfits(ROOM, [(typed, typed.value)], 3)),
        (Rule.AREA_PAST_SURFACES, 145 * 3, of(sizes.wall_area_misfits, ROOM, height=3)),
        (Rule.WIDE_LEAF, 4, of(sizes.leaf_misfits, leaves=None)),
        (Rule.WIDE_LEAF, 4, of(sizes.wide_leaf_misfits, usual_leaves=1)),
        (Rule.ABSURD_LEAF, 20, of(sizes.leaf_misfits, leaves=1)),
        (Rule.WIDER_THAN_LONG, 1.2 * 6, of(sizes.width_misfits, ROOM)),
        (Rule.WIDTH_PAST_AREA, 72, of(sizes.width_misfits, ROOM)),
        (Rule.WIDTH_PAST_AREA, 4, of(sizes.width_misfits, CLOSET)),
        (Rule.DENSE_CROWD, 180, lambda typed: sizes.crowd_misfits(ROOM, typed, typed.value)),
        (Rule.CRUSH, 360, lambda typed: sizes.crowd_misfits(ROOM, typed, typed.value)),
        (Rule.HOLDS_TOO_MANY, 180, of(sizes.capacity_misfits, ROOM)),
        (Rule.HIGH_CEILING, 6, of(sizes.height_misfits, CLOSET)),
        (Rule.HIGH_CEILING, 10, of(sizes.height_misfits, SizedRoom("hall", 100))),
        (Rule.HIGH_CEILING, 15, of(sizes.height_misfits, SizedRoom("hall", 900))),
        (Rule.LONG_WALK, 45 + 0.8, of(sizes.long_walk_misfits, ROOM)),
    ],
)
def test_a_size_fits_up_to_its_limit(rule, limit, ask):
    assert rule not in {each.rule for each in ask(TypedSize("x", limit))}
    over = TypedSize("x", limit + 0.01)
    (found,) = (each for each in ask(over) if each.rule == rule)
    assert (found.typed, found.found, found.limit) == (over, over.value, pytest.approx(limit))
    assert (found.room is None) == rule.name.endswith("LEAF")
    assert found.is_impossible == any(word in rule.name for word in ("PAST", "ABSURD", "CRUSH"))


def test_a_walk_is_short_under_0_3_of_the_rooms_side():
    hall = SizedRoom("hall", 100)
    assert not list(sizes.short_walk_misfits(hall, TypedSize("x", 3)))
    assert list(sizes.short_walk_misfits(hall, TypedSize("x", 2.9))) == [
        Misfit(Rule.SHORT_WALK, TypedSize("x", 2.9), 2.9, 3, hall)
    ]


def summary(misfits):
    return [(each.rule.name, each.typed.name, pytest.approx(each.found)) for each in misfits]


def test_a_width_is_shared_between_its_leaves_and_only_counted_ones_can_be_absurd():
    assert summary(sizes.leaf_misfits(TypedSize("x", 63), 3)) == [("ABSURD_LEAF", "x", 21)]
    assert summary(sizes.leaf_misfits(TypedSize("x", 63), None)) == [("WIDE_LEAF", "x", 63)]
    assert summary(sizes.wide_leaf_misfits(TypedSize("x", 63), 3)) == [("WIDE_LEAF", "x", 21)]


def test_openings_add_up_only_side_by_side_and_the_largest_is_blamed():
    def found(kind, *sizes_):
        openings = [
            SizedOpening(kind, TypedSize(str(n), width), width, *span) for n, (width, *span) in enumerate(sizes_)
        ]
        return summary(sizes.opening_misfits(ROOM, openings))

    assert found("window", (20, 0, 2), (25, 2, 3)) == []
    assert found("window", (30, 0, 1), (20, 1, 2), (25, 1.5, 3)) == [("MANY_OPENINGS", "2", 45)]
    assert found("window", (20, 1, 2), (25, 1.5, 3), (30, 0, 1)) == [("MANY_OPENINGS", "1", 45)]
    assert found("vent", (4, 2, 3), (3, 1, 3), (5, 2.5, 3)) == [("LARGE_VENTS", "1", 12.5)]


def test_each_cell_keeps_its_gravest_misfit():
    a, b = TypedSize("a", 1), TypedSize("b", 1)
    misfits = [Misfit(Rule.WIDE_LEAF, a, 1, 1), Misfit(Rule.CRUSH, a, 1, 1), Misfit(Rule.LONG_WALK, b, 1, 1)]
    assert sizes.one_for_each_cell(misfits) == sizes.one_for_each_cell(misfits[::-1]) == misfits[1:]


@functools.cache
def unfitted(kind):
    """The kind's last form, with none of its rules, and its example."""
    form = list(METHODS[kind].examples.values())[-1]
    return replace(form, rules=(), late_rules=()), form.example()


def values(kind, changes):
    form, example = unfitted(kind)
    return form.check(form.merged(example, changes))


def cells(kind, misfits):
    """Each rule that is broken, with the cell, what that comes to, and the limit."""
    form, _ = unfitted(kind)

    def cell(typed):
        if typed.row is None:
            return typed.name
        return f"{typed.name}.{typed.row + 1}.{form.by_name[typed.name].columns[typed.column].name}"

    return {(each.rule.name, cell(each.typed), round(each.found, 2), round(each.limit, 2)) for each in misfits}


class TestPlan:
    def found(self, *rows, height=3):
        """An opening is its width, bottom, top, leaves, closing time and breaking temperature."""
        openings = [[f"O{n}", "Room", *row] for n, row in enumerate(rows)]
        given = {"rooms": [["Room", 36, height], ["Hall", 3600, 3]], "openings": openings, "fans": []}
        return values("plan", given)

    @pytest.mark.parametrize(
        ("row", "rule", "found", "limit"),
        [
            ((OUT, 13, 0.3, 2.5), "WIDE_LEAF", 13, 4),
            ((OUT, 13, 0, 2.6), "WIDE_GAP", 13, 12),
            ((OUT, 13, 0, 2.6, 2), "WIDE_LEAF", 6.5, 4),
            ((OUT, 13, 0, 2.6, None, 0), "WIDE_LEAF", 13, 4),
            ((OUT, 13, 0.5, 2), "LARGE_VENTS", 19.5, 9),
            (("Hall", 37, 0.5, 2), "MANY_OPENINGS", 37, 36),
            ((OUT, 37, 0, 2, None, None, 300), "MANY_OPENINGS", 37, 36),
        ],
    )
    def test_an_opening_is_taken_for_what_it_looks_like(self, row, rule, found, limit):
        assert cells("plan", plan.plan_misfits(self.found(row))) == {(rule, "openings.1.width", found, limit)}

    def test_a_ceiling(self):
        assert cells("plan", plan.plan_misfits(self.found(height=7))) == {("HIGH_CEILING", "rooms.1.height", 7, 6)}

    def test_what_is_impossible_is_an_error_that_names_the_room(self):
        (problem,) = plan.sizes_fit(self.found((OUT, 63, 0, 2)))
        assert "Room (36 m²)" in problem.text.en


class TestShip:
    """The burning cabin has 21 m², and the dining room 180 m²."""

    def found(self, **changes):
        return cells("ship", ship.deck_misfits(values("ship", changes)))

    def test_people_are_counted_with_those_of_their_own_case_and_of_every_case(self):
        cases = ("A mealtime", "B in cabins", None, "B in cabins")
        groups = [[f"G{n}", case, 0, "Others leave", "Burning cabin"] for n, case in enumerate(cases)]
        for group, people in zip(groups, (80, 30, 20, 60), strict=True):
            group[2] = people
        assert self.found(groups=groups) == {("DENSE_CROWD", "groups.4.people", 110, 105)}

    def test_any_walk_can_be_too_long_but_only_a_first_one_too_short(self):
        found = self.found(**{"routes.1.walk": 1, "routes.2.walk": 1, "routes.3.walk": 201})
        assert found == {("SHORT_WALK", "routes.1.walk", 1, 1.37), ("LONG_WALK", "routes.3.walk", 201, 200.8)}

    def test_an_opening_on_a_route_is_a_door_however_high(self):
        found = self.found(**{"openings.Stair door.width": 5, "openings.Stair door.top": 2.6})
        assert found == {("WIDE_LEAF", "openings.6.width", 5, 4)}

    def test_a_deck_that_is_not_calculated_is_not_checked(self):
        crush = {"groups.1.people": 300}
        assert len(ship.sizes_fit(values("ship", crush))) == 1
        assert self.found(deaths_source="typed", **crush) == set()


class TestFloor:
    def values(self, first=(), door=(), **more):
        rooms = [room("A", 36, 3) | dict(first), room("C", 100, 3, "corridor"), room("S", 20, 3, "stair")]
        return values("floor", inputs(rooms, [opening("A", "C", top=2) | dict(door)], **more))

    def found(self, *given, **more):
        return cells("floor", floor.floor_misfits(self.values(*given, **more)))

    @pytest.mark.parametrize(
        ("typed", "expected"),
        [
            ({"occupants": 181}, ("DENSE_CROWD", "occupants", 181, 180)),
            ({"width": 8, "use": "stair"}, ("WIDER_THAN_LONG", "width", 8, 7.2)),
            ({"height": 7}, ("HIGH_CEILING", "height", 7, 6)),
            ({"walk": 46}, ("LONG_WALK", "walk", 46, 45.8)),
        ],
    )
    def test_a_rooms_own_sizes(self, typed, expected):
        rule, column, *figures = expected
        assert self.found(typed) == {(rule, f"rooms.1.{column}", *figures)}

    def test_a_rooms_width_and_a_stairs_height_and_walk_may_be_anything(self):
        assert self.found({"width": 8}) == self.found({"use": "stair", "height": 20, "walk": 99}) == set()

    @pytest.mark.parametrize(("use", "widest"), [("office", 12), ("vestibule", 30), ("balcony", 30), ("mall", 30)])
    def test_a_passage_may_be_long_and_thin(self, use, widest):
        assert self.found({"use": use}, {"type": "open", "width": 31}) == {("WIDE_GAP", "openings.1.width", 31, widest)}

    @pytest.mark.parametrize(
        ("door", "expected"),
        [
            ({"type": "closing_door", "width": 5}, ("WIDE_LEAF", 5, 4)),
            ({"type": "vent", "width": 5}, ("LARGE_VENTS", 10, 9)),
            ({"type": "window", "width": 37, "from": "C", "to": "A"}, ("MANY_OPENINGS", 37, 36)),
        ],
    )
    def test_each_type_of_opening(self, door, expected):
        assert self.found(door=door) == {(expected[0], "openings.1.width", *expected[1:])}

    def test_a_measured_walk(self):
        assert self.found(walks=[["A", "desk", "A>C", 46]]) == {("LONG_WALK", "walks.1.length", 46, 45.8)}

    @pytest.mark.parametrize(
        ("typed", "expected"),
        [
            ({"exit_width": 63}, {("DOORS_PAST_WALLS", 63, 62.4), ("MANY_OPENINGS", 63, 36), ("WIDE_LEAF", 63, 4)}),
            ({"inlet_area": 300}, {("AREA_PAST_SURFACES", 300, 36 + 145 * 1.8)}),
            ({"holds": 800}, {("HOLDS_TOO_MANY", 800, 5 * 156)}),
            ({"holds": 800, "use": "vestibule"}, {("HOLDS_TOO_MANY", 800, 5 * 156)}),
            ({"height_low": 7}, {("HIGH_CEILING", 7, 6)}),
            ({"height_top": 7}, {("HIGH_CEILING", 7, 6)}),
        ],
    )
    def test_route_bs_columns_count_only_if_it_is_asked_for(self, typed, expected):
        cell = f"rooms.1.{next(iter(typed))}"
        assert self.found(typed, verify_route_b="yes") == {(rule, cell, *figures) for rule, *figures in expected}
        assert self.found(typed) == set()

    @pytest.mark.parametrize(("top", "limit"), [(None, 36 + 145 * 3), (4, 36 + 145 * 4)])
    def test_route_bs_vents_lie_in_the_ceiling_or_the_walls(self, top, limit):
        vents = [[name, "A", "natural", area, 2, 2.6] for name, area in (("a", 300), ("b", 400))]
        found = self.found({"height_top": top}, vents=vents, verify_route_b="yes")
        assert found == {("AREA_PAST_SURFACES", "vents.2.area", 700, limit)}

    def test_a_smoke_area_lies_in_the_walls_of_both_sides(self):
        found = self.found(door={"smoke_area": 900}, verify_route_b="yes")
        assert found == {("AREA_PAST_SURFACES", "openings.1.smoke_area", 900, limit) for limit in (290, 802)}

    def test_what_is_impossible_is_an_error_and_the_rest_a_warning(self):
        (error,) = floor.sizes_fit(self.values({"occupants": 361, "holds": 800}, verify_route_b="yes"))
        (warning,) = floor.unlikely_sizes(self.values({"holds": 800}, verify_route_b="yes"))
        assert "A (36 m²)" in error.text.en
        assert "A + … (156 m²)" in warning.text.en


class TestBuilding:
    """The fire room has 500 m², the other rooms 1,500, the corridor 200 and each vestibule 15."""

    def misfits(self, changes):
        return building.misfits(read_building(values("building", changes)))

    @pytest.mark.parametrize(
        ("name", "value", "rule", "found", "limit"),
        [
            ("room_door_width", 21, "ABSURD_LEAF", 21, 20),
            ("room_door_total_width", 15, "WIDE_LEAF", 5, 4),
            ("room_door_total_width", 340, "DOORS_PAST_WALLS", 343, 335.73),
            ("window_width", 140, "MANY_OPENINGS", 142.4, 6 * math.sqrt(500)),
            ("other_door_total_width", 340, "DOORS_PAST_WALLS", 345.4, 335.73),
            ("vestibule2_door_width", 5, "WIDE_LEAF", 5, 4),
            ("vestibule2_door_smoke_width", 27, "DOORS_PAST_WALLS", 27.85, 27.4),
            ("stair2_door_width", 21, "WIDE_LEAF", 21, 4),
            ("vestibule1_vent_width", 5, "LARGE_VENTS", 4.5, 3.75),
            ("corridor_vent_width", 50, "LARGE_VENTS", 60, 50),
            ("vestibule_door_total_width", 10, "WIDE_LEAF", 5, 4),
            ("stair_door_total_width", 340, "DOORS_PAST_WALLS", 340, 335.73),
            ("door_unit_width", 4.5, "WIDE_LEAF", 4.5, 4),
            ("occupants_fire_room", 2501, "DENSE_CROWD", 2501, 2500),
            ("occupants_other", 7501, "DENSE_CROWD", 7501, 7500),
            ("vestibule_capacity", 151, "HOLDS_TOO_MANY", 151, 150),
            ("walk_fire_room", 6, "SHORT_WALK", 6, 0.3 * math.sqrt(500)),
            ("walk_corridor", 251, "LONG_WALK", 251, 250.8),
            ("walk_vestibule", 39, "LONG_WALK", 39, 38.3),
            ("corridor_width", 17, "WIDER_THAN_LONG", 17, 1.2 * math.sqrt(200)),
            ("fire_room_height", 16, "HIGH_CEILING", 16, 15),
            ("corridor_height", 15, "HIGH_CEILING", 15, math.sqrt(200)),
            ("vestibule2_height", 7, "HIGH_CEILING", 7, 6),
        ],
    )
    def test_each_input_is_put_to_its_own_room(self, name, value, rule, found, limit):
        misfits = self.misfits({name: value})
        assert cells("building", misfits) == {(rule, name, found, round(limit, 2))}
        assert misfits[0].typed.value == value

    @pytest.mark.parametrize("total", [None, 3])
    def test_a_low_window_shares_the_wall_with_the_doors(self, total):
        low = {"window_width": 133, "window_bottom": 0.2, "window_top": 0.9, "room_door_total_width": total}
        assert [each.rule for each in self.misfits(low)] == [Rule.MANY_OPENINGS]

    def test_a_window_above_2_m_does_not_and_is_no_vent(self):
        assert self.misfits({"window_width": 133, "window_bottom": 2, "room_door_total_width": 3}) == []
        assert self.misfits({"window_width": 100}) == []

    def test_a_corridor_may_be_long_and_thin(self):
        assert self.misfits({"other_door_total_width": 300}) == []

    def test_the_other_rooms_are_put_to_their_area_together(self):
        small = {"total_room_area": 516, "other_rooms": [["a", 60, 1, 5, 9], [], ["b", 30, 9, 21, 251]]}
        assert cells("building", self.misfits(small)) == {
            ("DENSE_CROWD", "other_rooms.1.occupants", 90, 80),
            ("WIDE_LEAF", "other_rooms.3.door_width", 4.5, 4),
            ("LONG_WALK", "other_rooms.3.walk", 21, 20.8),
            ("LONG_WALK", "other_rooms.3.corridor_walk", 251, 250.8),
        }
        found = cells("building", self.misfits({"total_room_area": 516, "walk_other": 21}))
        assert found == {("LONG_WALK", "walk_other", 21, 20.8)}

    def test_a_crowd_in_the_other_rooms_is_put_to_the_largest_count(self):
        small = {"total_room_area": 516, "occupants_other": 30, "other_rooms": [["a", 60, 1, 5, 9]]}
        assert cells("building", self.misfits(small)) == {("DENSE_CROWD", "other_rooms.1.occupants", 90, 80)}
        small |= {"occupants_other": 60, "other_rooms": [["a", 30, 1, 5, 9]]}
        assert cells("building", self.misfits(small)) == {("DENSE_CROWD", "occupants_other", 90, 80)}

    def test_a_door_goes_by_the_wider_of_its_widths(self):
        found = self.misfits({"stair1_door_width": 5, "stair1_door_smoke_width": 1})
        assert cells("building", found) == {("WIDE_LEAF", "stair1_door_width", 5, 4)}

    def test_the_fire_rooms_doors_are_all_their_leaves_or_their_typed_total_if_that_is_more(self):
        given = {"fire_room_area": 9, "window_width": 0, "room_door_width": 3, "room_door_total_width": 1}
        for count, open_count in ((7, 1), (1, 7)):
            found = self.misfits(given | {"room_door_count": count, "room_door_open_count": open_count})
            assert cells("building", found) == {("DOORS_PAST_WALLS", "room_door_width", 21, 20)}

    def test_figures_of_rooms_that_there_are_not_are_not_checked(self):
        none = {"vestibule1_area": 0, "vestibule2_area": 0, "vestibule_capacity": 99, "walk_vestibule": 99}
        assert self.misfits(none) == []

    def test_a_misfit_names_the_inputs_of_its_rooms_area(self):
        found = self.misfits({"occupants_other": 9000, "vestibule_capacity": 999, "corridor_width": 17})
        names = {"total_room_area − fire_room_area", "vestibule1_area + vestibule2_area", "corridor_area"}
        assert {each.room.name for each in found} == names
