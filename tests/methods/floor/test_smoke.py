"""Where the smoke of a floor goes: doors, vents, open stairs and neighbours. Each is compared with a plainer floor."""

import pytest

from tests.support.believable import believable_floor
from tests.support.floors import OUT, calculate, opening, room, spaces

ROOMS = [
    room("F", 100, walk=13),
    room("A", 100, occupants=60, can_burn="no"),
    room("C", 60, 2.6, "corridor", width=2),
    room("S", 20, 3, "stair", width=1.2),
]
DOORS = [opening("F", "C"), opening("A", "C"), opening("C", "S", 1.2)]


def run(rooms=(), doors=(), **more):
    return calculate([*ROOMS, *rooms], [*DOORS, *doors], **{"show_fire": "F", "sprinkler": "yes"} | more)


def smoke(result, name="C"):
    """When a space's layer has dropped 10 %, and when it reaches the limit."""
    return spaces(result)[name]["t10"], spaces(result)[name]["t_limit"]


def like(times):
    return pytest.approx(times, abs=0.3)


class TestVents:
    def vent(self, space, **more):
        return opening(space, OUT, 1.5, "vent", 2.6, bottom=2.2) | more

    @pytest.mark.parametrize("space", ["F", "C"])
    def test_one_opens_when_its_own_layer_has_dropped(self, space):
        result = run(doors=[self.vent(space)])
        dropped, filled = smoke(result, space)
        assert dropped == pytest.approx(smoke(run(), space)[0], abs=0.5)
        assert (filled or 1e9) > smoke(run(), space)[1] + 1
        assert smoke(run(doors=[self.vent(space, open_time=dropped)])) == like(smoke(result))
        assert smoke(run(doors=[self.vent(OUT, to=space)])) == like(smoke(result))

    def test_a_typed_time_takes_the_place_of_the_smoke_and_is_warned_of(self):
        vents = (self.vent("C", open_time=time, width=6) for time in (0, None, 1000))
        early, automatic, late = (run(doors=[vent]) for vent in vents)
        assert smoke(early)[0] > smoke(automatic)[0] + 1
        assert smoke(late) == pytest.approx(smoke(run()), abs=2)
        assert ["opens these vents" in each["warnings"] for each in (early, automatic)] == [True, False]

    def test_one_in_an_inner_wall_is_a_grille(self):
        grille = self.vent("C", to="F")
        assert smoke(run(doors=[grille])) == like(smoke(run(doors=[grille | {"type": "open"}])))


class TestOpenStairs:
    def test_no_door_is_no_better_than_an_open_one_and_is_warned_of(self):
        result = run(**{"openings.C>S.type": "open", "openings.C>S.width": 2, "openings.C>S.top": 2.6})
        assert smoke(result) == like(smoke(run()))
        assert "smoke enters the stair" in result["warnings"]
        assert "smoke enters the stair" not in run()["warnings"]

    @pytest.mark.parametrize(("typed", "counts"), [(1.6, 1.6), (None, 1.2), (2.4, 2)])
    def test_its_openings_are_together_no_wider_than_the_stair(self, typed, counts):
        changes = {"openings.C>S.type": "open", "openings.C>S.width": 1, "rooms.S.width": typed}
        result = run(doors=[opening("S", "C", 1, "open")], **changes)
        assert smoke(result) == like(smoke(run(**{"openings.C>S.width": counts})))

    def test_a_gap_over_the_door_vents_nothing(self):
        result = run(doors=[opening("C", "S", 1.2, "vent", 2.6, "gap", bottom=2.2)])
        assert smoke(result) == like(smoke(run()))
        assert "smoke enters the stair" in result["warnings"]

    def test_it_vents_the_fire_room_no_longer_than_a_closer_would(self):
        found = {kind: smoke(run(doors=[opening("F", "S", 1.2, kind)])) for kind in ("open", "closing_door", "door")}
        assert found["open"] == like(found["closing_door"])
        assert found["open"][1] < found["door"][1] - 5

    def test_a_stair_that_is_open_to_the_sky_is_another_matter(self):
        assert "smoke enters the stair" not in run(doors=[opening("S", OUT, 2, "open")])["warnings"]


class TestDoors:
    def test_one_that_is_no_exit_stays_shut_and_vents_nothing(self):
        terrace = opening("F", OUT, 3, is_exit="no")
        assert smoke(run(doors=[terrace])) == pytest.approx(smoke(run()), abs=1.5)
        assert smoke(run(doors=[terrace | {"type": "open"}]))[0] > smoke(run())[0] + 3

    def test_an_inner_one_that_is_no_exit_still_lets_smoke_through(self):
        assert smoke(run(doors=[opening("F", "C", 2, name="more", is_exit="no")]))[1] < smoke(run())[1] - 5

    def test_only_the_fire_rooms_closers_shut(self):
        def far(kind):
            doors = [opening("C", "Far", 1.6, kind), opening("Far", OUT)]
            return smoke(run([room("Far", 40, 2.6, "corridor")], doors), "Far")

        assert far("closing_door") == far("door")
        assert smoke(run(**{"openings.F>C.type": "closing_door"}))[0] > smoke(run())[0] + 10

    @pytest.mark.parametrize(
        ("fire_room", "takes"), [({"occupants": 54}, 54 / 1.35), ({"occupants": 0, "walk": 39}, 30)]
    )
    def test_a_closer_shuts_as_the_last_person_leaves_and_an_empty_room_is_given_its_walk(self, fire_room, takes):
        changes = {f"rooms.F.{key}": value for key, value in fire_room.items()}
        result = run(**changes, **{"openings.F>C.type": "closing_door"})
        timed = run(**changes, **{"openings.F>C.close_time": smoke(result, "F")[0] + takes})
        assert smoke(result)[0] == pytest.approx(smoke(timed)[0], abs=2)

    def test_it_waits_for_a_queue_that_reaches_back_into_the_room(self):
        changes = {"rooms.F.occupants": 54, "rooms.C.area": 8, "rooms.A.start_time": 0, "rooms.A.occupants": 150}
        changes["openings.C>S.width"] = 0.7
        result = run(**changes, **{"openings.F>C.type": "closing_door"})
        assert spaces(result)["F"]["t_empty"] > smoke(result, "F")[0] + 54 / 1.35 + 30
        assert smoke(result) == like(smoke(run(**changes)))

    def test_only_open_leaves_pass_smoke(self):
        half = run(**{"openings.F>C.width": 1.8, "openings.F>C.leaves": 2, "openings.F>C.open_leaves": 1})
        assert smoke(half) == like(smoke(run()))


class TestNeighbours:
    """N adjoins the fire room, and has a door of its own."""

    def run(self, kind="door", people=5, own=(OUT, 0.9, "door"), joint=(), **more):
        doors = [opening("N", *own), opening("F", "N", 1.6, kind, is_exit="no") | dict(joint)]
        return run([room("N", 40, occupants=people, can_burn="no")], doors, **more)

    def test_one_behind_a_door_with_no_closer_can_fill(self):
        result = self.run(people=110, **{"rooms.A.occupants": 5})
        assert (result["verdict"], result.tables["fires"][0]["governing_space"]) == ("NG", "N")
        found = spaces(result)["N"]
        assert found["calculated"]
        assert found["t_start"] == found["t10"]
        assert found["t10"] < found["t_limit"] < found["t_empty"]

    def test_one_behind_a_closer_or_a_shut_leaf_is_left_out(self):
        assert not spaces(self.run("closing_door"))["N"]["calculated"]
        assert not spaces(self.run(joint={"open_leaves": 0}))["N"]["calculated"]

    def test_the_smoke_that_it_draws_does_not_help_the_corridor(self):
        result = self.run(people=0)
        assert (result["margin"], smoke(result)) == (run()["margin"], smoke(run()))
        assert spaces(result)["N"]["t_limit"] > 0

    def test_smoke_goes_on_through_it_until_its_own_closer_shuts(self):
        def corridor(kind, **more):
            return smoke(self.run(own=("C", 1.6, kind), **{"openings.F>C.type": "closing_door"}, **more))

        assert corridor("door")[0] < corridor("closing_door")[0] - 10
        assert corridor("closing_door", **{"rooms.N.start_time": 600}) == like(corridor("door"))

    def test_an_outer_room_does_not_help_the_corridor_by_drawing_its_smoke(self):
        inner = run([room("Inner", 10, occupants=0.01, can_burn="no", start_time=0)], [opening("Inner", "A")])
        assert smoke(inner) == smoke(run())
        assert spaces(inner)["A"]["calculated"]

    def test_a_room_that_people_pass_through_after_a_corridor_is_always_calculated(self):
        """The fire room has its own way out, so only the others' way makes the lobby part of every run."""
        rooms = [room("Lobby", 80, use="lobby", can_burn="no"), room("Inner", 10, start_time=0, can_burn="no")]
        doors = [opening("F", OUT), opening("C", "Lobby", 1.6), opening("Lobby", OUT), opening("Inner", "A")]
        with_inner, without = (run(rooms[:n], doors[: n + 2], **{"openings.C>S.is_exit": "no"}) for n in (2, 1))
        assert smoke(with_inner) == smoke(without)


@pytest.mark.parametrize(
    ("changes", "warns"),
    [
        ({"rooms.C.area": 102}, True),
        ({"rooms.C.area": 100}, False),
        ({"rooms.C.area": 62, "rooms.C.width": None}, True),
        ({"rooms.C.area": 62, "rooms.C.width": None, "rooms.C.walk": 30}, False),
        ({"rooms.F.area": 2600}, True),
        ({"rooms.F.walk": 51}, True),
        ({"walks": [["F", "desk", "F>C", 51]]}, True),
        ({"rooms.A.area": 2600}, False),
    ],
)
def test_one_layer_over_50_m_is_warned_of(changes, warns):
    assert ("rough guess" in run(**changes)["warnings"]) == warns


@pytest.mark.parametrize(
    ("width", "changes", "warns"),
    [(0.5, {}, True), (8, {}, False), (0.5, {"sprinkler": "yes"}, False), (0.5, {"q_max": 5000}, False)],
)
def test_a_q_max_that_is_not_the_windows_is_warned_of(width, changes, warns):
    result = run(doors=[opening("F", OUT, width, "window", 2.3, bottom=1)], **{"sprinkler": "no"} | changes)
    assert ("Qmax comes from the open doors" in result["warnings"]) == warns


def test_an_ok_whose_layer_lingers_just_over_the_limit_is_warned_of():
    """Under a steady exhaust the layer settles, and a limit is put just under it, well under it, and over it."""
    given = {"fans": [["Fan", "C", "exhaust", 120]], "rooms.A.start_time": 900}
    limits = [1.5 + n / 20 for n in range(18)]
    results = [run(limit_height=limit, **given) for limit in limits]
    first_ng = [result["verdict"] for result in results].index("NG")
    warned = [n for n, result in enumerate(results) if "lingers within 0.1 m" in result["warnings"]]
    assert warned == [first_ng - 2, first_ng - 1]
    assert spaces(results[first_ng - 1])["C"]["t_limit"] is None


@pytest.mark.parametrize(("share", "verdict", "warns"), [(0.88, "OK", False), (0.92, "OK", True), (1.02, "NG", False)])
def test_an_ok_with_a_thin_margin_in_the_corridor_is_warned_of(share, verdict, warns):
    found = spaces(run(**{"rooms.A.start_time": 50}))["C"]
    result = run(**{"rooms.A.start_time": 50 + share * found["t_limit"] - found["t_empty"]})
    assert (result["verdict"], "even a wider door" in result["warnings"]) == (verdict, warns)


def test_an_ok_with_a_room_that_is_open_to_the_corridor_is_warned_of():
    def warns(**changes):
        result = run(alpha=0.002, **{"rooms.A.occupants": 5} | changes)
        assert result["verdict"] == "OK"
        return "before fitting one" in result["warnings"]

    assert warns(**{"openings.A>C.type": "open"}) and warns(**{"openings.F>C.type": "open"})
    assert not warns()
    assert not warns(**{"openings.A>C.type": "open", "rooms.A.occupants": 0})


def test_the_spaces_shown_agree_with_the_verdict():
    decided_by = set()
    for seed in range(24):
        floor = believable_floor(seed)
        result = calculate(floor.pop("rooms"), floor.pop("openings"), **floor)
        fire, found = result.tables["fires"][0], spaces(result)
        space = found[fire["governing_space"]]
        assert {row["smoke_model"] for row in found.values()} == {fire["smoke_model"]}
        if None not in (space["t_limit"], space["t_empty"]):
            assert space["t_limit"] - space["t_empty"] == pytest.approx(result["margin"])
            decided_by.add((fire["smoke_model"], fire["verdict"]))
    assert decided_by >= {("published", "OK"), ("published", "NG"), ("expansion", "NG")}
