"""Each caution of a floor on both sides of its rule, with what it names and the cell that it points at."""

import math
from types import SimpleNamespace

import pytest

from riskevac_xl.methods.floor.calculation import run_fires
from riskevac_xl.methods.floor.cautions.caution import Caution, Concern
from riskevac_xl.methods.floor.cautions.of_inputs import input_cautions, system_cautions
from riskevac_xl.methods.floor.cautions.of_passes import passing_cautions
from riskevac_xl.methods.floor.cautions.of_runs import floor_cautions
from riskevac_xl.methods.floor.fire import RoomFire
from riskevac_xl.methods.floor.risk import RiskInputs
from tests.support.floor_parts import corridor, floor_of, routes_of, script_smoke, stair
from tests.support.floors import OUT, opening, room

ROOMS = [room("F", 100, occupants=30, walk=13), corridor(walk=13), stair(width=3)]
DOORS = [opening("F", "C", 1), opening("C", "S", 3, leaves=2)]


def of_inputs(rooms=(), doors=None, **more):
    """The names and the cell of each caution of the plain floor, with these rooms and doors added.

    Each of `rooms` opens on the corridor, unless there are `doors`. The first of either is in row 3 or 2.
    """
    doors = [opening(each["name"], "C") for each in rooms] if doors is None else doors
    routes = routes_of([*ROOMS, *rooms], [*DOORS, *doors], **more)
    fires = [RoomFire(routes, space) for space in routes.floor.burning]
    return {each.kind: (each.names, each.at) for each in (*input_cautions(routes, fires), *passing_cautions(routes))}


def test_a_plain_floor_has_none():
    assert of_inputs() == {}


@pytest.mark.parametrize(
    ("kind", "column", "warned", "spared"),
    [
        (Concern.NEED_HELP, "use", [{"use": "clinic", "occupants": 5}], [{"use": "bedroom"}]),
        (Concern.FEW_PEOPLE, "occupants", [{"occupants": 9.9}], [{"occupants": 10}, {"use": "stage", "occupants": 1}]),
        (
            Concern.CANNOT_BURN,
            "can_burn",
            [{"can_burn": "no"}, {"use": "storage", "can_burn": "no"}],
            [{"use": use, "can_burn": "no"} for use in ("toilet", "inert_storage", "balcony", "corridor")],
        ),
        (Concern.TYPED_START, "start_time", [{"start_time": 0}, {"start_time": 60}], [{}]),
        (
            Concern.SHORT_WALK,
            "walk",
            [{"area": 100, "walk": 2.6}],
            [{"area": 100, "walk": 3}, {"occupants": 0, "walk": 1}],
        ),
        (Concern.SHORT_WALK, "walk", [{"use": "corridor", "walk": 2.6}], [{"use": "corridor", "walk": 2.7}]),
        (
            Concern.LONG_SPACE,
            "area",
            [{"area": 2510}, {"walk": 50.5}, {"use": "corridor", "width": 1.5, "walk": 9}, {"use": "corridor"}],
            [
                {"area": 2500, "width": 2},
                {"area": 2600, "can_burn": "no"},
                {"use": "corridor", "width": 1.6},
                {"use": "corridor", "walk": 50},
            ],
        ),
        (
            Concern.LARGE_CORE,
            "use",
            [{"use": "stair", "area": 80.5}, {"use": "vestibule", "area": 80.5}],
            [{"use": "stair"}, {"area": 200}],
        ),
        (
            Concern.OCCUPIED_COMMON,
            "can_burn",
            [{"use": "corridor", "occupants": 3}],
            [{"use": "corridor", "occupants": 3, "can_burn": "yes"}, {"can_burn": "no"}],
        ),
    ],
)
def test_cautions_of_rooms(kind, column, warned, spared):
    area = 100 if kind == Concern.FEW_PEOPLE else 80
    rooms = [room(f"R{n}", area) | each for n, each in enumerate(warned + spared)]
    assert of_inputs(rooms)[kind] == (tuple(f"R{n}" for n in range(len(warned))), ("rooms", 3, column))


@pytest.mark.parametrize(
    ("kind", "column", "warned", "spared"),
    [
        (Concern.OPEN_STAIR, "type", [{"to": "S", "type": "open"}], [{"to": "S"}]),
        (Concern.NO_OPEN_LEAF, "open_leaves", [{"open_leaves": 0}], [{"leaves": 2, "open_leaves": 1}]),
        (Concern.NO_EXIT, "width", [{"width": 0.5}], [{"width": 0.5, "is_exit": "no"}, {"width": 0.5, "type": "open"}]),
        (Concern.TYPED_VENT, "open_time", [{"type": "vent", "open_time": 0}], [{"type": "vent"}]),
        (
            Concern.NO_DOOR,
            "type",
            [{"type": "open"}, *({"from": name, "type": "open"} for name in ("Store", "Waiting"))],
            [
                {"from": "Void", "type": "open"},
                {"to": "Void", "type": "open"},
                {"to": OUT, "type": "open"},
                {"from": "Busy", "type": "open"},
            ],
        ),
    ],
)
def test_cautions_of_openings(kind, column, warned, spared):
    rooms = [room("Store", 9, use="storage"), room("Void", 9, occupants=0, can_burn="no")]
    rooms += [room("Waiting", 9, can_burn="no"), corridor("Busy", occupants=1), corridor("Z")]
    doors = [opening("F", "C", name=f"D{n}") | each for n, each in enumerate(warned + spared)]
    doors += [opening(each["name"], "C") for each in rooms]
    assert of_inputs(rooms, doors)[kind] == (tuple(f"D{n}" for n in range(len(warned))), ("openings", 2, column))


def test_cautions_of_the_whole_floor():
    assert of_inputs(use="hospital") == {Concern.NEED_HELP: ((), ("use", None, None))}
    assert of_inputs(limit_height=1.79) == {Concern.LOW_LIMIT: ((), ("limit_height", None, None))}
    assert of_inputs(q_max=700) == {Concern.SMALL_Q_MAX: (("F",), ("q_max", None, None))}
    assert of_inputs(q_max=150 * 2.8**1.5) == {}


def test_only_sleepers_who_are_there_and_start_by_a_short_response_are_quick():
    typed = [{}, {"response_time": 120}, {"occupants": 0}, {"start_time": 5}, {"use": None}]
    rooms = [room(f"R{n}", 20, use="bedroom", response_time=119) | each for n, each in enumerate(typed)]
    found = of_inputs([*rooms, room("Slow", 20, use="bedroom")])
    assert found[Concern.QUICK_SLEEPERS] == (("R0",), ("response_time", None, None))


def test_starting_points_decide_whether_a_walk_is_short_or_a_space_long():
    def kinds(near, far):
        walks = [["A", "desk", "A>C", near], ["A", "desk", "far", far]]
        return set(of_inputs([room("A", 100)], [opening("A", "C"), opening("A", "C", name="far")], walks=walks))

    assert [kinds(2, 60), kinds(40, 60), kinds(51, 60)] == [{Concern.SHORT_WALK}, set(), {Concern.LONG_SPACE}]


def test_a_starting_point_is_stray_only_where_nobody_starts():
    rooms = [room("A", 9, occupants=0), corridor("D", occupants=1)]
    walks = [["A", "a", "A>C", 4], ["D", "b", "D>C", 9], ["C", "F>C", "C>S", 9]]
    walks += [["C", "drawn", "C>S", 9, None, None, 9], ["C", "typo", "C>S", 9], ["C", "typo", "F>C", 9]]
    assert of_inputs(rooms, walks=walks)[Concern.STRAY_POINT] == (("typo",), ("walks", 4, "from"))


def test_a_fan_that_runs_in_no_fire():
    fans = [["a", "A", "exhaust", 50], ["b", "A", "exhaust", 0], ["c", "C", "exhaust", 50]]
    assert of_inputs([room("A", 20, can_burn="no")], fans=fans)[Concern.UNUSED_FAN] == (("a",), ("fans", None, None))


def test_a_stair_with_no_width_whose_doors_pass_more_than_1_56_people_a_second():
    doors = [opening("C", "T", 0.6), opening("T", "F", 0.6), opening("C", "U", 1.03), opening("U", OUT, 2)]
    doors += [opening("F", "U", is_exit="no"), opening("U", "T")]
    assert of_inputs([stair("T"), stair("U")], doors) == {Concern.UNLIMITED_STAIR: (("T",), ("rooms", 3, "width"))}


def test_a_stair_is_shut_if_it_has_outer_doors_and_none_can_be_passed():
    doors = [opening(name, OUT, 0.5) for name in "TUF"] + [opening("U", OUT, name="wide")]
    doors += [opening("V", OUT, 2, "window", bottom=1)]
    assert of_inputs(list(map(stair, "TUV")), doors)[Concern.SHUT_STAIR] == (("T",), ("rooms", 3, "name"))


def test_only_a_tall_door_by_which_people_enter_a_stair_is_named():
    changes = [{}, {"to": OUT}, {"is_exit": "no"}, {"type": "open"}]
    doors = [opening("F", "S", top=2.3, name=f"D{n}") | each for n, each in enumerate(changes)]
    assert of_inputs([], doors)[Concern.TALL_STAIR_DOOR] == (("D0",), ("openings", 2, "top"))


def test_so_is_one_that_is_typed_from_the_stair():
    assert Concern.TALL_STAIR_DOOR in of_inputs([], [opening("S", "F", top=2.3)])


@pytest.mark.parametrize("sides", ["AB", "BA"])
def test_an_inner_rooms_only_door_is_needed_whichever_way_it_is_typed(sides):
    assert of_inputs([room("A", 20), room("B", 20)], [opening(*sides), opening("B", "C")]) == {}


def test_outer_doors_are_taken_as_apart_in_a_corridor_with_a_width_if_any_two_have_no_walk():
    rooms = [corridor("D", width=2), corridor("E"), room("G", 20, width=2)]
    doors = [opening(each["name"], OUT, name=f"{each['name']}{n}") for each in rooms for n in range(3)]
    assert of_inputs(rooms, doors, walks=[["D", "D0", "D1", 9]])[Concern.EXITS_APART] == (("D",), ("rooms", 3, "width"))


@pytest.mark.parametrize(
    ("bed", "beside", "is_told"),
    [
        ({}, {}, True),
        ({"occupants": 0}, {}, False),
        ({"start_time": 9}, {}, False),
        ({"use": "meeting", "response_time": 60}, {}, False),
        ({}, {"occupants": 0, "start_time": 9}, False),
    ],
)
def test_only_sleepers_who_are_there_are_roused_by_somebody_who_is(bed, beside, is_told):
    rooms = [room("Bed", 20, use="bedroom") | bed, room("N", 20) | beside]
    found = of_inputs(rooms, [opening("Bed", "N", kind="open"), opening("N", "C")])
    expected = (("Bed",), ("rooms", 3, "use")) if is_told else None
    assert found.get(Concern.ROUSED_SLEEPERS) == expected


def test_a_system_with_no_reliability_and_a_reliability_with_no_system():
    given = RiskInputs({"sprinkler": 0.9, "smoke_control": None, "door": 0.9, "alarm": None}, None)

    def found(**more):
        return {(each.kind, each.at) for each in system_cautions(floor_of(ROOMS, DOORS, **more), given)}

    no_door = Concern.NOT_INSTALLED, ("p_door", None, None)
    assert found(sprinkler="yes", alarm_delay=30) == {no_door, (Concern.NEVER_FAILS, ("p_alarm", None, None))}
    assert found(sprinkler="yes", q_max=900) == {no_door, (Concern.SAME_FIRE, ("q_max", None, None))}
    assert found(q_max=900) == {no_door, (Concern.NOT_INSTALLED, ("p_sprinkler", None, None))}


class TestRuns:
    """The cautions that runs show, with scripted smoke.

    F is empty at 60 s, and the corridor at 70 s. Only one of F's spreads has N.
    """

    ROOMS = (*ROOMS, room("N", 30, use="toilet", can_burn="no"))
    DOORS = (*DOORS, opening("F", "N", is_exit="no"), opening("F", OUT, 9, "window", name="W", bottom=1))
    PLAIN = {"t10": {"F": 40}, "t_limit": {"F": 200, "C": 300}}  # noqa: RUF012
    FAILS = {"t_limit": {"F": 50}}  # noqa: RUF012

    def fires(self, monkeypatch, smoke, where=lambda tried: tried.has("N"), rooms=(), doors=(), **more):
        script_smoke(monkeypatch, lambda tried: self.PLAIN | (smoke if where(tried) else {}))
        return run_fires(floor_of([*self.ROOMS, *rooms], [*self.DOORS, *doors], **more))

    def kinds(self, *given, **more):
        found = list(floor_cautions(self.fires(*given, **more)))
        assert all(each.names == ("F",) for each in found if each.at is None)
        return {each.kind for each in found}

    @pytest.mark.parametrize(
        ("smoke", "kind"),
        [
            ({}, None),
            ({"t_hot": {"C": 69.9}}, Concern.HOT_LAYER),
            ({"t_hot": {"C": 70, "N": 1}}, None),
            ({"t_near": {"C": 69}, "t_limit": {"C": 99.5}}, Concern.NEAR_LIMIT),
            ({"t_near": {"C": 69}, "t_limit": {"C": 99}}, None),
            ({"t_near": {"C": 70}}, None),
            ({"t_near": {"C": 69}, "t_limit": {"F": 50}}, None),
            ({"t_limit": {"C": 77.7}}, Concern.THIN_MARGIN),
            ({"t_limit": {"C": 77.8, "F": 61}}, None),
            ({"t_limit": {"C": 69}}, None),
        ],
    )
    def test_what_one_spread_shows_is_enough(self, monkeypatch, smoke, kind):
        assert self.kinds(monkeypatch, smoke) == {kind} - {None}

    def test_a_thin_margin_in_one_corridor_is_enough(self, monkeypatch):
        further = {"rooms": [corridor("D")], "doors": [opening("D", OUT)], "openings.C>S.to": "D"}
        assert self.kinds(monkeypatch, {"t_limit": {"C": 77}}, **further) == {Concern.THIN_MARGIN}

    def test_fires_are_named_in_the_order_of_their_names(self, monkeypatch):
        smoke = {"t10": {"A": 9, "F": 40}, "t_limit": {"F": 50}}
        fires = self.fires(monkeypatch, smoke, lambda _: True, [room("A", 20)], [opening("A", OUT)], q_max=100)
        assert next(iter(floor_cautions(fires)))[:2] == (Concern.SMALL_Q_MAX, ("A", "F"))

    def test_people_who_never_start_in_a_run_that_passes(self, monkeypatch):
        """A starts when the corridor's layer drops, which it does in the spread with N only, or in both."""
        floor = floor_of([*self.ROOMS, room("A", 20, can_burn="no")], [*self.DOORS, opening("A", "C")])

        def is_told(limit, where):
            script_smoke(monkeypatch, lambda t: {"t10": {"F": 40, "C": 50 if where(t) else math.inf}, "t_limit": limit})
            return Concern.NEVER_START in {each.kind for each in floor_cautions(run_fires(floor))}

        assert is_told({}, lambda tried: tried.has("N"))
        assert not is_told({}, lambda _: True)
        assert not is_told({"F": 50}, lambda tried: tried.has("N"))

    @pytest.mark.parametrize(("time", "kinds"), [(59, {Concern.SHUT_IN_USE}), (60, set())])
    def test_a_door_that_is_in_use_after_it_shuts(self, monkeypatch, time, kinds):
        assert self.kinds(monkeypatch, {}, **{"openings.F>C.close_time": time}) == kinds

    def test_a_door_that_is_in_use_after_it_shuts_in_one_spread_only(self, monkeypatch):
        assert self.kinds(monkeypatch, {"t10": {"F": 50}}, **{"openings.F>C.close_time": 65}) == {Concern.SHUT_IN_USE}

    @pytest.mark.parametrize(("pressure", "kinds"), [(100.5, {Concern.FAN_PRESSURE}), (100, set())])
    def test_a_fan_that_needs_over_100_pa_by_the_published_model(self, monkeypatch, pressure, kinds):
        def where(tried):
            return tried.has("N") and tried.model == "published"

        smoke, fans = {"peak_dp": pressure}, [["a", "N", "exhaust", 50]]
        assert self.kinds(monkeypatch, smoke, where, fans=fans, smoke_model="expansion") == kinds
        assert self.kinds(monkeypatch, smoke, where) == set()

    def test_a_q_max_that_is_not_the_windows(self, monkeypatch):
        small = {"openings.W.width": 1}
        assert self.kinds(monkeypatch, {}, **small) == {Concern.RAISED_Q_MAX}
        assert self.kinds(monkeypatch, {}, sprinkler="yes", **small) == self.kinds(monkeypatch, {}, q_max=900, **small)
        assert self.kinds(monkeypatch, {}, q_max=900, **small) == set()

    @pytest.mark.parametrize(
        ("failing", "kinds"),
        [
            ({"expansion"}, {Concern.OTHER_MODEL}),
            ({"published"}, {Concern.OTHER_MODEL}),
            ({"displaced_air"}, {Concern.DISPLACED_AIR}),
            ({"published", "expansion", "displaced_air"}, set()),
        ],
    )
    def test_another_model_disagrees(self, monkeypatch, failing, kinds):
        assert self.kinds(monkeypatch, self.FAILS, lambda tried: tried.model in failing) == kinds

    @pytest.mark.parametrize(
        ("breaks", "whole", "broken", "kinds"),
        [(30, 50, 200, {Concern.WINDOW}), (30, 200, 200, set()), (math.inf, 50, 200, set()), (30, 50, 50, set())],
    )
    def test_an_ok_needs_a_window_to_break_under_one_model(self, monkeypatch, breaks, whole, broken, kinds):
        def script(tried):
            limit = whole if tried.opening("W").break_time and tried.model == "expansion" else broken
            return self.PLAIN | {"t_limit": {"F": limit}, "break_times": (math.inf, breaks)}

        script_smoke(monkeypatch, script)
        fires = run_fires(floor_of(self.ROOMS, self.DOORS, smoke_model="both"))
        assert {each.kind for each in floor_cautions(fires)} == kinds

    def test_a_window_that_breaks_in_one_spread_only_is_enough(self, monkeypatch):
        def script(tried):
            if not tried.has("N"):
                return self.PLAIN
            is_kept_whole = tried.opening("W").break_time
            return self.PLAIN | (self.FAILS if is_kept_whole else {"break_times": (math.inf, 30)})

        script_smoke(monkeypatch, script)
        fires = run_fires(floor_of(self.ROOMS, self.DOORS))
        assert {each.kind for each in floor_cautions(fires)} == {Concern.WINDOW}

    def test_only_an_ok_is_told_of_an_unlimited_stair(self, monkeypatch):
        unlimited = {"rooms.S.width": None}
        assert self.kinds(monkeypatch, {}, **unlimited) == {Concern.UNLIMITED_STAIR}
        assert self.kinds(monkeypatch, self.FAILS, **unlimited) == set()

    def of_risk(self, fires, design_run, verdict, slower_fails):
        """The cautions of a verification that is made up. Only its second scenario has a run."""
        rows = [SimpleNamespace(run=None, slower_fire_fails=False)]
        rows.append(SimpleNamespace(run=design_run, slower_fire_fails=slower_fails))
        verified = SimpleNamespace(fire=design_run.fire, verification=SimpleNamespace(rows=rows, verdict=verdict))
        given = RiskInputs({"sprinkler": None, "smoke_control": None, "door": None, "alarm": 0.9}, None)
        found = list(floor_cautions(fires, SimpleNamespace(ranked=[verified], verdict=verdict), given))
        found.remove(Caution(Concern.NOT_INSTALLED, at=("p_alarm", None, None)))
        return found

    def test_a_risk_that_passes_is_told_what_an_ok_is_though_the_typed_fire_fails(self, monkeypatch):
        fires = self.fires(monkeypatch, self.FAILS, **{"rooms.S.width": None})
        assert self.of_risk(fires, fires.ranked[0], "OK", False)[0].kind == Concern.UNLIMITED_STAIR

    def test_with_a_risk_they_are_of_its_design_fires(self, monkeypatch):
        failing = self.fires(monkeypatch, self.FAILS)
        near = self.fires(monkeypatch, {"t_near": {"C": 60}, "t_limit": {"F": 200}})
        (run,) = near.ranked
        kinds = (Concern.NEAR_LIMIT, Concern.SLOWER_FAILS, Concern.TYPED_FIRE_FAILS)
        assert self.of_risk(failing, run, "OK", True) == [Caution(kind, ("F",)) for kind in kinds]
        assert self.of_risk(near, run, "OK", False) == [Caution(Concern.NEAR_LIMIT, ("F",))]
        assert self.of_risk(failing, run, "NG", True) == []
