"""The plan that the smoke model is given for one fire, read against the rules of docs/floor.md."""

import math

import pytest

from riskevac_xl.engines.smoke.model import NEVER, OUTSIDE, Fire, Opening, Room, When
from riskevac_xl.methods.floor.fire import installed
from riskevac_xl.methods.floor.spread import Shutting
from tests.support.floor_parts import ALL_WORK, NONE_WORKS, corridor, fire_of, floor_of, named, number, stair
from tests.support.floors import OUT, opening, room

ROOMS = [room("F", 100), corridor(width=2), stair(width=1.2)]
DOORS = [opening("F", "C"), opening("C", "S")]
FIRE = Fire(alpha=0.05)
SHUTTING = Shutting(fire_room=30, neighbours=70)
NO_CLOSERS = ALL_WORK._replace(door=False)
NO_VENTS = ALL_WORK._replace(smoke_control=False)


def fire(rooms=(), doors=(), **more):
    return fire_of([*ROOMS, *rooms], [*DOORS, *doors], **more)


def plan(rooms=(), doors=(), working=ALL_WORK, **more):
    """The plan of the widest spread."""
    return fire(rooms, doors, **more).spreads(working)[-1].plan(working, FIRE, SHUTTING)


def openings(*given, **more):
    return {each.name: each for each in plan(*given, **more).openings}


def reaches(burning, working=ALL_WORK):
    """For each spread, the letters of its calculated spaces."""
    return ["".join(sorted(named(burning.floor, spread.calculated))) for spread in burning.spreads(working)]


def empty(name, area=30):
    return room(name, area, occupants=0, can_burn="no")


def test_the_plan_has_the_rooms_and_the_conditions_of_the_floor():
    given = {"air_temp": 24, "air_temp_outside": 5, "ceiling_krc": 0.9, "limit_height": 1.9}
    found = plan(smoke_model="both", leakage="none", **given)
    assert found.rooms == (Room("F", 100, 2.8, 24, 0.9), Room("C", 60, 2.6, 24, 0.9, 2))
    assert (found.fire, found.fans, found.outside_temp, found.limit_height, found.leaky) == (FIRE, (), 5, 1.9, False)
    assert plan(smoke_model="both", leakage="average").leaky is True


def test_an_opening_has_its_open_leaves_and_the_outside_on_its_second_side():
    found = openings(doors=[opening(OUT, "F", 2.4, name="D", bottom=0.1, leaves=3, open_leaves=2)])
    assert found["D"] == Opening("D", 0, OUTSIDE, pytest.approx(1.6), 0.1, 2.1, 2)
    assert [(found[name].a, found[name].b) for name in ("F>C", "C>S")] == [(0, 1), (1, OUTSIDE)]


def test_smoke_passes_no_opening_that_has_no_open_leaf_or_leads_to_a_room_that_is_left_out():
    rooms = [room("A", 30), corridor("D")]
    doors = [opening("A", "C"), opening("C", "A", name="back"), opening("C", "D", open_leaves=0), opening("D", OUT)]
    found = plan(rooms, [*doors, opening("F", OUT, open_leaves=0)])
    assert [each.name for each in found.rooms] == ["F", "C"]
    assert {each.name for each in found.openings} == {"F>C", "C>S"}


def test_the_parts_of_a_room_have_one_layer_under_the_lower_ceiling():
    found = plan([room("G", 60, 2.77)], [opening("G", "F", 8, "open", 2.77)])
    assert [(each.area, each.height) for each in found.rooms] == [(160, 2.77), (60, 2.6)]
    assert {each.name for each in found.openings} == {"F>C", "C>S"}


def test_smoke_reaches_every_corridor_in_a_row():
    doors = [opening("C", "D"), opening("C", "E"), opening("D", "G"), opening("D", "E")]
    assert [each.name for each in plan(map(corridor, "DEG"), doors).rooms] == list("FCDEG")


def test_times_by_layer_go_to_their_spaces():
    spread = fire(exit_choice="avoid_smoke").all_spreads[0]
    assert spread.by_space((7, 9)).tolist() == spread.avoided((7, 9)).tolist() == [9, 7, math.inf]
    assert fire().all_spreads[0].avoided((7, 9)) is None


class TestShutting:
    ROOMS = (room("N", 30, can_burn="no"), corridor("D"))
    DOORS = (
        opening("F", "C", kind="closing_door", name="own"),
        opening("C", "F", kind="closing_door", name="own, reversed"),
        opening("F", "N"),
        opening("N", "C", kind="closing_door", name="neighbour's"),
        opening("C", "D", kind="closing_door", name="far"),
        opening("D", OUT, close_time=200, name="timed"),
        opening("F", OUT, is_exit="no", name="locked"),
        opening("S", "C", is_exit="no", name="locked, reversed"),
        opening("F", "C", is_exit="no", name="inner"),
        opening("F", OUT, kind="open", is_exit="no", name="gap"),
    )

    def shutting(self, working, **more):
        found = openings(self.ROOMS, self.DOORS, working, **more)
        return {name: each.shuts for name, each in found.items() if each.shuts != NEVER}

    def test_only_the_closers_of_the_fire_room_and_its_neighbours_act(self):
        own = dict.fromkeys(("own", "own, reversed"), When(30, 0))
        locked = dict.fromkeys(("locked", "locked, reversed"), When(0))
        assert self.shutting(ALL_WORK) == own | locked | {"neighbour's": When(70, 0), "timed": When(200)}

    def test_where_doors_fail_neither_a_closer_nor_a_typed_time_shuts_one(self):
        assert set(self.shutting(NO_CLOSERS)) == {"locked", "locked, reversed"}

    def test_closers_count_from_the_fire_rooms_start(self):
        assert self.shutting(ALL_WORK, response_time=12)["own"] == When(42, 0)
        typed = fire_of([room("F", 100, start_time=45)], [opening("F", OUT, kind="closing_door")]).all_spreads[0]
        assert typed.plan(ALL_WORK, FIRE, SHUTTING).openings[0].shuts == When(75)
        assert typed.plan(ALL_WORK, FIRE, Shutting()).openings[0].shuts == NEVER

    def test_a_spread_waits_only_for_closers_that_it_has_and_that_work(self):
        def waits(spread, working):
            return spread.waits_for_the_fire_room(working), spread.waits_for_the_neighbours(working)

        usual, widest = fire(self.ROOMS, self.DOORS).spreads(ALL_WORK)
        assert [waits(usual, ALL_WORK), waits(widest, ALL_WORK)] == [(True, False), (True, True)]
        assert waits(widest, NO_CLOSERS) == waits(fire().all_spreads[0], ALL_WORK) == (False, False)


class TestOuterDoors:
    """N is empty, and has an outer door."""

    def shuts(self, rooms, doors):
        spreads = fire(rooms, [*doors, opening("N", OUT, name="door")]).spreads(ALL_WORK)
        plans = [each.plan(ALL_WORK, FIRE, SHUTTING) for each in spreads]
        (shuts,) = {door.shuts for each in plans for door in each.openings if door.name == "door"}
        return shuts

    def test_that_of_a_deserted_room_is_shut(self):
        assert self.shuts([empty("N")], [opening("F", "N", is_exit="no")]) == When(0)

    def test_but_not_if_people_pass_through_the_room(self):
        assert self.shuts([empty("N"), room("A", 30)], [opening("A", "N"), opening("F", "N", is_exit="no")]) == NEVER

    def test_or_are_in_another_part_of_it(self):
        assert self.shuts([empty("N") | {"walk": 999}], [opening("F", "N", 6, "open", 2.8)]) == NEVER

    def test_nor_that_of_an_empty_stair_that_burns(self):
        rooms = [stair("N", can_burn="yes")]
        assert openings(rooms, [opening("N", OUT, name="door")], burning="N")["door"].shuts == NEVER


class TestOpenStairs:
    @pytest.mark.parametrize(("width", "share"), [(1.5, 0.5), (None, 0.4), (3.5, 1)])
    def test_its_openings_share_its_width_and_are_no_higher_than_a_door(self, width, share):
        doors = [opening("T", "C", 1, "open", 2.0, "a"), opening("C", "T", 2, "open", 2.6, "b"), opening("C", "T")]
        found = openings([stair("T", width=width)], doors)
        sizes = [size for name in ("a", "b", "C>T") for size in (found[name].width, found[name].top)]
        assert sizes == pytest.approx([share, 2.0, 2 * share, 2.1, 0.9, 2.1])

    def test_a_gap_over_a_door_is_left_out(self):
        assert "gap" not in openings(doors=[opening("C", "S", 1, "vent", 2.6, "gap", bottom=2.1)])

    @pytest.mark.parametrize("sides", ["FS", "SF"])
    def test_that_of_the_fire_room_shuts_even_where_doors_fail(self, sides):
        assert openings(doors=[opening(*sides, 1, "open", name="a")], working=NO_CLOSERS)["a"].shuts == When(30, 0)

    def test_a_stair_that_burns_pours_smoke_through_the_whole_opening(self):
        found = openings([stair("T", can_burn="yes")], [opening("T", "C", 2, "open", 2.6)], burning="T")
        assert found["T>C"] == Opening("T>C", 0, 1, 2, 0, 2.6)


class TestVentsAndWindows:
    VENTS = (
        opening(OUT, "C", 1, "vent", 2.6, "outer", bottom=2),
        opening("F", OUT, 1, "vent", 2.6, "typed", bottom=2, open_time=90),
        opening("F", "C", 1, "vent", 2.6, "grille", bottom=2),
        opening("F", "C", 1, "vent", 2.6, "typed grille", bottom=2, open_time=40),
    )

    @pytest.mark.parametrize(("working", "outer"), [(ALL_WORK, [When(0, 1), When(90)]), (NO_VENTS, [NEVER, NEVER])])
    def test_only_outer_vents_fail_with_smoke_control(self, working, outer):
        found = openings(doors=self.VENTS, working=working)
        assert [found[vent["name"]].opens for vent in self.VENTS] == [*outer, When(0), When(40)]
        assert found["C>S"].opens == When(0)

    def test_only_outer_windows_can_be_kept_whole(self):
        windows = [opening("F", side, 2, "window", bottom=1, name=side, break_temp=250) for side in (OUT, "C")]
        spread = fire(doors=windows).all_spreads[0]

        def breaking(*windows_break):
            found = spread.plan(ALL_WORK, FIRE, SHUTTING, *windows_break).openings
            return {each.name: (each.break_temp, each.break_time) for each in found if each.is_window}

        assert breaking() == {OUT: (250, None), "C": (250, None)}
        assert breaking(False) == {OUT: (None, math.inf), "C": (250, None)}


class TestFans:
    FANS = (
        {"name": "own", "room": "C", "job": "exhaust", "flow": 100, "trigger": "C", "delay": 15},
        {"name": "timed", "room": "F", "job": "exhaust", "flow": 50, "delay": 5},
        {"name": "idle", "room": "C", "job": "exhaust", "flow": 0},
        {"name": "elsewhere", "room": "A", "job": "exhaust", "flow": 100},
        {"name": "started elsewhere", "room": "C", "job": "exhaust", "flow": 100, "trigger": "A"},
    )

    def running(self, working):
        found = plan([room("A", 30)], [opening("A", "C")], working, fans=list(self.FANS))
        return {fan.name: (fan.room, fan.flow, fan.starts) for fan in found.fans}

    def test_one_runs_only_if_smoke_is_calculated_in_its_room_and_in_the_one_that_starts_it(self):
        assert self.running(ALL_WORK) == {"own": (1, 100, When(15, 1)), "timed": (0, 50, When(5))}
        assert self.running(NO_VENTS) == {}

    def test_one_waits_for_the_smoke_of_its_trigger(self):
        (fan,) = plan(fans=[self.FANS[0] | {"trigger": "F"}]).fans
        assert (fan.room, fan.starts) == (1, When(15, 0))

    def test_one_with_no_path_to_the_outside_is_idle(self):
        """Its only path leads through A, in which smoke is not calculated."""
        doors = [opening("F", OUT, open_leaves=0), opening("A", "F", kind="closing_door"), opening("A", OUT)]
        burning = fire_of([room("F", 100), room("A", 30)], doors, fans=[self.FANS[1]])
        assert burning.all_spreads[0].plan(ALL_WORK, FIRE, SHUTTING).fans == ()


VENT = opening("C", OUT, 1, "vent", 2.6, bottom=2)


@pytest.mark.parametrize(
    ("doors", "more", "system"),
    [
        ([], {}, None),
        ([], {"sprinkler": "yes"}, "sprinkler"),
        ([], {"alarm_delay": 0}, "alarm"),
        ([], {"fans": [["a", "C", "exhaust", 0], ["b", "C", "exhaust", 90]]}, "smoke_control"),
        ([], {"fans": [["a", "C", "exhaust", 0]]}, None),
        ([VENT], {}, "smoke_control"),
        ([VENT | {"to": "F"}], {}, None),
        ([opening("F", OUT, kind="closing_door")], {}, "door"),
        ([opening("C", OUT, close_time=90)], {}, "door"),
    ],
)
def test_the_systems_that_a_floor_has_matter_to_its_fire(doors, more, system):
    burning = fire(doors=doors, **more)
    expected = NONE_WORKS._replace(**{system: True}) if system else NONE_WORKS
    assert installed(burning.floor) == expected
    assert burning.that_matter(ALL_WORK) == expected._replace(sprinkler=True, alarm=True)
    assert burning.that_matter(NONE_WORKS) == NONE_WORKS


def test_a_system_matters_if_any_spread_has_it():
    doors = [opening("F", "N"), opening("N", "C", kind="closing_door"), VENT | {"from": "N"}]
    assert fire([empty("N")], doors).that_matter(ALL_WORK) == ALL_WORK
    assert not fire(doors=[opening("C", OUT, kind="closing_door")]).that_matter(ALL_WORK).door


def test_q_max_is_the_largest_by_the_windows_the_open_doors_and_the_ceiling():
    windows = [opening("F", OUT, width, "window", 2.5, f"W{width}", bottom=1) for width in (2, 3)]
    burning = fire(doors=[*windows, opening("F", OUT, 2, leaves=2, open_leaves=1)], hrr_per_area=400)
    by_windows = 1500 * 5 * 1.5**1.5
    by_ceiling = 150 * 2.8**1.5
    assert burning.q_max_rules == pytest.approx((by_windows, 1500 * 1.9 * 2.1**1.5, by_ceiling))
    assert burning.design_fire(0.02, False) == Fire(0, 0.02, pytest.approx(by_windows), hrr_per_area=400)
    assert burning.design_fire(0.02, True).q_max == pytest.approx(by_ceiling)
    assert [fire(q_max=3000).q_max(sprinkler) for sprinkler in (True, False)] == [3000, 3000]


def test_the_cut_between_the_parts_of_a_room_feeds_no_fire():
    burning = fire([room("G", 100)], [opening("G", "F", 10, "open", 2.8)])
    assert burning.q_max(False) == pytest.approx(1500 * 0.9 * 2.1**1.5)


class TestWhereSmokeIsCalculated:
    def test_behind_a_door_with_no_closer_or_one_that_fails(self):
        doors = [opening("F", "A"), opening("B", "F", kind="closing_door"), opening("F", "D", open_leaves=0)]
        doors += [opening("F", "E", kind="window", bottom=1), opening("A", "G", kind="open"), opening("F", "S")]
        burning = fire(map(empty, "ABDEG"), doors)
        assert reaches(burning) == ["CF", "ACFG"]
        assert reaches(burning, NO_CLOSERS) == ["CF", "ABCFG"]
        assert [named(burning.floor, each.neighbours) for each in burning.all_spreads] == [set(), {*"AG"}, {*"ABG"}]

    def test_behind_a_door_of_any_part_of_the_fire_room(self):
        doors = [opening("G", "F", 6, "open", 2.8), opening("G", "A")]
        assert reaches(fire(map(empty, "AG"), doors)) == ["CFG", "ACFG"]

    def test_along_a_chain_with_no_doors_but_not_into_a_stair(self):
        doors = [opening("C", "A", kind="open"), opening("B", "A", kind="vent"), opening("B", "D", kind="open")]
        assert reaches(fire(map(empty, "ABD"), [*doors, opening("D", "S", kind="open")])) == ["ABCDF"]

    def test_with_and_without_an_outer_room(self):
        assert reaches(fire([empty("A"), room("B", 20)], [opening("B", "A"), opening("A", "C")])) == ["ACF", "CF"]

    def test_always_in_the_rooms_beyond_a_corridor(self):
        rooms = [room("F", 50), room("A", 50), corridor(), empty("L"), empty("M")]
        doors = [opening("F", OUT), opening("A", "C"), opening("C", "L"), opening("L", "M"), opening("M", OUT)]
        assert reaches(fire_of(rooms, doors)) == ["CFLM"]

    def test_on_the_way_out_of_an_empty_fire_room(self):
        rooms = [room("F", 50, occupants=0), room("A", 50), empty("B"), empty("D"), room("E", 20), empty("G")]
        doors = [opening(*pair, kind="closing_door") for pair in ("FA", "AB", "FD", "EG", ("B", OUT), ("G", OUT))]
        assert reaches(fire_of(rooms, doors)) == ["ABFG", "ABF"]

    def test_in_all_that_a_fire_room_with_no_way_out_opens_on(self):
        rooms = [room("F", 50, occupants=0), room("A", 50), stair()]
        hatches = [opening("F", side, 0.5, "closing_door") for side in ("A", "S", OUT)]
        assert reaches(fire_of(rooms, [*hatches, opening("A", "S")])) == ["AF"]


class TestStarting:
    """B's people leave through A, then C. D is a corridor that is open to C, and N has a door to the outside."""

    ROOMS = (room("A", 40), room("B", 20), corridor("D"), room("N", 20))
    DOORS = (opening("A", "C"), opening("B", "A"), opening("C", "D", kind="open"), opening("N", OUT))

    def starts(self, t10, alarm=False, rooms=(), doors=(), **more):
        spread = fire([*self.ROOMS, *rooms], [*self.DOORS, *doors], **more).all_spreads[0]
        spaces = spread.floor.spaces
        found = spread.starting.starts([t10.get(spaces[layer[0]].name, math.inf) for layer in spread.layers], alarm)
        return {space.name: time for space, time in zip(spaces, found, strict=True) if time < math.inf}

    def test_each_room_watches_itself_the_first_space_of_its_way_and_those_open_to_that(self):
        assert self.starts({"F": 20, "C": 50, "D": 70, "A": 90}) == {"F": 20, "A": 50, "B": 90}
        assert self.starts({"F": 20, "C": 50, "D": 40}) == {"F": 20, "A": 40}
        assert self.starts({"F": 20, "C": 50, "A": 30}) == {"F": 20, "A": 30, "B": 30}

    def test_the_fire_room_watches_only_itself(self):
        assert self.starts({"F": 60, "C": 50}) == {"F": 60, "A": 50}

    def test_an_alarm_that_works_starts_those_who_have_not_started(self):
        t10 = {"F": 20, "C": 50}
        assert self.starts(t10, True, alarm_delay=45, response_time=5) == {"F": 25, "A": 55, "B": 75, "N": 75}
        assert self.starts(t10, False, alarm_delay=45) == self.starts(t10, True) == {"F": 20, "A": 50}

    def test_a_stair_that_burns_is_watched_as_any_space_is(self):
        burning = {"rooms": [stair("T", can_burn="yes")], "doors": [opening("T", "C", kind="open")], "burning": "T"}
        assert self.starts({"T": 20, "C": 50}, **burning)["A"] == 20

    def test_two_rooms_with_no_door_start_together(self):
        sleeper = room("G", 20, use="bedroom")
        assert self.starts({"F": 20}, rooms=[sleeper], doors=[opening("G", "F", kind="open")])["G"] == 20


def test_only_rooms_and_spaces_with_people_count_in_the_floors_area():
    floor = floor_of([*ROOMS, empty("A"), corridor("D", 7, occupants=2)], [*DOORS, opening("D", "C")])
    assert (floor.room_area, floor.people, floor.burning) == (137, 14.5, [number(floor, "F")])
