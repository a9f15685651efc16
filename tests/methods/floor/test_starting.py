"""When people start: by smoke, by the alarm, after their response time, and together."""

import pytest

from tests.support.floors import OUT, calculate, opening, room, spaces

CORE = [room("C", 60, 2.6, "corridor", width=2), room("S", 20, 3, "stair", width=1.2)]
DOORS = [opening("F", "C"), opening("A", "C"), opening("C", "S")]


def run(other=(), fire=(), rooms=(), doors=(), **more):
    own = [room("F", 40, occupants=4) | dict(fire), room("A", 40, occupants=4, can_burn="no") | dict(other)]
    return calculate([*own, *CORE, *rooms], [*DOORS, *doors], **{"show_fire": "F"} | more)


def responses(result):
    """From smoke to the start: in the fire room F, and in A, which watches the corridor."""
    found = spaces(result)
    return found["F"]["t_start"] - found["F"]["t10"], found["A"]["t_start"] - found["C"]["t10"]


@pytest.mark.parametrize(
    "use", ["hotel", "apartment", "detached_house", "dwelling", "bedroom", "hospital", "clinic", "welfare"]
)
def test_sleepers_take_two_minutes_unless_their_own_room_burns(use):
    assert responses(run({"use": use}, {"use": use})) == pytest.approx((0, 120))


def test_the_floors_use_makes_sleepers_of_rooms_with_none_of_their_own():
    assert responses(run(use="hotel")) == pytest.approx((0, 120))
    assert responses(run({"use": "dining"}, use="hotel")) == pytest.approx((0, 0))
    assert responses(run()) == pytest.approx((0, 0))


def test_a_rooms_response_time_wins_over_the_floors_and_a_typed_start_over_both():
    assert responses(run(response_time=15, use="hotel")) == pytest.approx((15, 15))
    assert responses(run({"response_time": 0}, {"response_time": 7}, response_time=15)) == pytest.approx((7, 0))
    found = spaces(run({"start_time": 200, "response_time": 9}, {"start_time": 3}, response_time=15, alarm_delay=0))
    assert (found["F"]["t_start"], found["A"]["t_start"]) == (3, 200)


@pytest.mark.parametrize("fire", [{}, {"response_time": 6}, {"start_time": 4}])
def test_the_response_time_follows_the_alarm_which_follows_the_fire_rooms_start(fire):
    found = spaces(run({"use": "bedroom"}, fire, alarm_delay=10))
    assert found["A"]["t_start"] == pytest.approx(found["F"]["t_start"] + 10 + 120)
    assert responses(run({"use": "bedroom"}, fire, alarm_delay=600))[1] == pytest.approx(120)


def test_an_unprotected_hotel_fails_where_an_office_passes():
    assert [run(use=use, alpha=0.0125)["verdict"] for use in ("office", "hotel")] == ["OK", "NG"]


def test_a_closer_waits_for_the_fire_rooms_response():
    def corridor_drops(**fire):
        return spaces(run(fire=fire, **{"openings.F>C.type": "closing_door"}))["C"]["t10"]

    open_door = spaces(run())["C"]["t10"]
    assert corridor_drops() > open_door + 10
    assert corridor_drops(response_time=100) == pytest.approx(open_door, abs=0.1)


@pytest.mark.parametrize(
    ("changes", "warns"),
    [({"use": "hospital"}, True), ({"other": {"use": "clinic"}}, True), ({"other": {"use": "welfare"}}, True),
     ({"use": "hotel"}, False)],
)  # fmt: skip
def test_a_ward_warns_of_those_who_need_help(changes, warns):
    assert ("who need help to move are not modelled" in run(**changes)["warnings"]) == warns


def test_sleepers_who_are_typed_as_quick_are_warned_of():
    def warns(**more):
        return "respond sooner" in run(**more)["warnings"]

    assert warns(use="hotel", response_time=119)
    assert not any((warns(use="hotel", response_time=120), warns(use="hotel"), warns(response_time=10)))


class TestJoinedRooms:
    """B lies behind A, and D behind B."""

    def starts(self, kind="open", b=(), **more):
        rooms = [room("B", 30, occupants=3, can_burn="no") | dict(b), room("D", 30, occupants=3, can_burn="no")]
        doors = [opening("B", "A", 1.2, kind), opening("D", "B", 1.2, kind)]
        found = spaces(run(rooms=rooms, doors=doors, **more))
        return [found[name]["t_start"] for name in "ABD"], found["C"]["t10"]

    def test_they_start_together_at_the_earliest(self):
        starts, smoke = self.starts(b={"use": "bedroom"})
        assert starts == [smoke] * 3
        (a, b, d), _ = self.starts("door")
        assert a < b < d

    def test_a_fraction_of_a_person_starts_those_who_are_awake(self):
        starts, smoke = self.starts(other={"occupants": 0.4, "response_time": 0}, response_time=30)
        assert starts == [smoke] * 3

    def test_and_a_fraction_of_a_sleeper_starts_sleepers(self):
        starts, smoke = self.starts(other={"occupants": 0.4, "response_time": 10}, use="hotel")
        assert starts == [smoke + 10] * 3

    def test_through_an_empty_one_too(self):
        starts, smoke = self.starts(b={"occupants": 0})
        assert starts == [smoke, None, smoke]

    def test_a_typed_start_can_start_the_others_but_is_never_moved(self):
        assert self.starts(b={"start_time": 5})[0] == [5, 5, 5]
        starts, smoke = self.starts(b={"start_time": 500})
        assert starts == [smoke, 500, smoke]

    def test_by_the_alarm_too(self):
        starts, smoke = self.starts(b={"use": "bedroom"}, alarm_delay=0)
        assert starts[0] == starts[1] == starts[2]
        assert starts[0] < smoke

    @pytest.mark.parametrize("joint", [{"width": 0.4}, {"type": "vent"}])
    def test_a_hatch_joins_nothing(self, joint):
        sleeper = room("B", 30, use="bedroom", can_burn="no")
        found = spaces(run(rooms=[sleeper], doors=[opening("B", "C"), opening("B", "F", 1.2, "open") | joint]))
        assert found["B"]["t_start"] > found["F"]["t_start"] + 120

    def test_nor_does_a_corridor(self):
        found = spaces(run({"use": "bedroom"}, **{"openings.F>C.type": "open", "openings.A>C.type": "open"}))
        assert found["A"]["t_start"] == pytest.approx(found["F"]["t10"] + 120)


class TestARoomTypedAsTwo:
    def run(self, parts, cut=14, top=2.8, heights=(2.8, 2.8)):
        """A room of 200 m² with a closer, and a crowd next door that is slow to leave."""
        names = ["F", "Far"][:parts]
        rooms = [room(n, 200 / parts, h, walk=20 / parts) for n, h in zip(names, heights, strict=False)]
        doors = [opening(n, OUT, 10 / parts, "window", 2.3, bottom=0.9) for n in names]
        if parts > 1:
            doors.append(opening("Far", "F", cut, "open", top))
        rooms += [room("A", 100, occupants=40, can_burn="no"), *CORE]
        return calculate(rooms, [opening("F", "C", 1.6, "closing_door"), *DOORS[1:], *doors], show_fire=names[-1])

    def test_it_fares_as_the_whole(self):
        whole = self.run(1)
        halves = self.run(2)
        assert [row["margin"] for row in halves.tables["fires"]] == pytest.approx([whole["margin"]] * 2, abs=1)
        assert [row["q_max"] for row in halves.tables["fires"]] == pytest.approx([1500 * 10 * 1.4**1.5] * 2)
        for key in ("t_start", "t10", "t_limit"):
            times = [spaces(halves)[name][key] for name in ("F", "Far")]
            assert times == pytest.approx([spaces(whole)["F"][key]] * 2, abs=0.1)

    @pytest.mark.parametrize("joint", [{"cut": 6.9}, {"top": 2.5}, {"heights": (2.9, 2.8)}])
    def test_a_neck_a_downstand_or_a_step_in_the_ceiling_keeps_two_layers(self, joint):
        found = spaces(self.run(2, **joint))
        assert found["F"]["t_start"] == found["Far"]["t_start"] == found["Far"]["t10"]
        assert found["Far"]["t10"] < found["F"]["t10"]

    def test_only_a_part_of_the_fire_room_shuts_its_door(self):
        corridor = [spaces(self.run(2, **joint))["C"]["t10"] for joint in ({"heights": (2.9, 2.8)}, {"cut": 6.9})]
        assert corridor[0] > corridor[1] + 10

    @pytest.mark.parametrize(("area", "cut", "layers"), [(300, 12.2, 1), (310, 12.35, 2), (1300, 60, 2)])
    def test_a_room_over_50_m_long_keeps_a_layer_for_each_part(self, area, cut, layers):
        doors = [opening("F", OUT, 2), opening("Far", "F", cut, "open", 2.8)]
        found = calculate([room("F", area), room("Far", area)], doors).tables["spaces"]
        assert len({row["t10"] for row in found}) == layers
